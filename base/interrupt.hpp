#pragma once

#include "base/files.hpp"

namespace kingpost {

/// From now on Ctrl-C, or a request to end, prints this message before it ends the process. The text must outlive it.
void announceInterrupts(const char* message);

/// A half-written file that an interrupt should not leave behind. There is one at a time.
class RemovedOnInterrupt {
 public:
  explicit RemovedOnInterrupt(const Path& file);
  ~RemovedOnInterrupt();
  RemovedOnInterrupt(const RemovedOnInterrupt&) = delete;
  RemovedOnInterrupt& operator=(const RemovedOnInterrupt&) = delete;
};

}  // namespace kingpost
