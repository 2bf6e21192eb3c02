#pragma once

#include <vector>

#include "base/files.hpp"

namespace kingpost {

/// What the Linux control groups of this process allow, in either version. A container or a batch scheduler sets such
/// limits on the process's own group or on any above it.
class ControlGroups {
 public:
  /// `root` stands for the root of the file system.
  explicit ControlGroups(const Path& root = "/");

  /// The bytes that can still be taken: each limit, less what its group holds and cannot give back. Infinite without
  /// one.
  double freeMemory() const;
  /// The processor time that a second may take. Infinite without a quota.
  double cores() const;

 private:
  std::vector<Path> folders_;
};

}  // namespace kingpost
