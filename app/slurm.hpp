#pragma once

#include <functional>

#include "app/commands.hpp"

namespace kingpost {

/// Refuses those options of sbatch with which a sweep cannot work.
void checkSlurmOptions(const Names& options);

/// A job array whose tasks are the shards of a sweep. Its script, logs and number are kept in a folder.
class SlurmArray {
 public:
  explicit SlurmArray(const Path& folder) : folder_(std::filesystem::absolute(folder)) {}

  /// Submits up to `tasks` shards, as many as Slurm allows, and says what it did.
  std::string submit(const CaseOptions& options, int tasks, double bytes) const;
  /// Waits until the folder's last array, if any, has left the queue.
  void wait(const std::function<void()>& meanwhile) const;

 private:
  void writeScript(const CaseOptions& options, int tasks) const;

  Path folder_;
};

}  // namespace kingpost
