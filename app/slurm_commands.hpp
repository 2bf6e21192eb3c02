#pragma once

#include "base/text.hpp"

// Slurm's own programs, and what they answer.
namespace kingpost {

struct SlurmJob {
  /// From the line "NUMBER" or "NUMBER;CLUSTER" that `sbatch --parsable` prints among any notices.
  static std::optional<SlurmJob> in(const std::string& text);
  std::string text() const { return cluster.empty() ? number : number + ";" + cluster; }

  std::string number;
  std::string cluster;  ///< Empty for the local one.
};

struct SlurmAnswer {
  bool isSuccess = false;
  std::string text;  ///< With the errors.
};

/// Quoted for the shell.
std::string commandLine(const Names& words);

SlurmAnswer askSlurm(const Names& words);

/// The value that sbatch would take from these options. Like sbatch, it knows "--name=value", "--name value" and a
/// `letter`. A name may be cut short down to `shortest` characters.
std::optional<std::string> sbatchOption(const Names& options, std::string_view name, char letter = 0,
                                        std::size_t shortest = std::string::npos);

/// The most tasks that each of these clusters allows in an array. Without a name, it is the local cluster.
int largestSlurmArray(const std::optional<std::string>& clusters);

enum class JobState { Queued, Ended, Unknown };

/// Where the state is unknown, `problem` says why.
JobState stateOfJob(const SlurmJob& job, std::string& problem);

}  // namespace kingpost
