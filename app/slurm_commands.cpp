#include "app/slurm_commands.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <regex>

#include "base/errors.hpp"

namespace kingpost {
namespace {

/// Each SQUEUE_ variable is a filter or a format that could hide the job.
Names withoutQueueVariables() {
  Names words = {"env", "-u", "SLURM_CLUSTERS"};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (std::string_view(*entry).starts_with("SQUEUE_")) words.insert(words.end(), {"-u", split(*entry, '=')[0]});
  }
  return words;
}

int largestArrayOf(const Names& scontrol) {
  static const std::regex limit(R"((?:^MaxArraySize *= *|\bmax_array_tasks=)(\d{1,9}))", std::regex::icase);
  const SlurmAnswer answer = askSlurm(scontrol);
  if (!answer.isSuccess) throw std::runtime_error("scontrol failed: " + answer.text);
  std::optional<int> largest;
  for (const std::string& line : split(answer.text, '\n')) {
    if (std::smatch match; std::regex_search(line, match, limit))
      largest = std::min(std::stoi(match.str(1)), largest.value_or(1 << 30));
  }
  if (largest.value_or(0) < 1) throw std::runtime_error("this cluster allows no job arrays; use --shard");
  return *largest;
}

}  // namespace

std::optional<SlurmJob> SlurmJob::in(const std::string& text) {
  static const std::regex pattern(R"((\d+)(?:;(\S+))?)");
  std::optional<SlurmJob> job;
  for (const std::string& raw : split(text, '\n')) {
    const std::string line = trim(raw).substr(0, 200);
    if (std::smatch match; std::regex_match(line, match, pattern)) job = {match.str(1), match.str(2)};
  }
  return job;
}

std::string commandLine(const Names& words) {
  Names quoted;
  for (const std::string& word : words) quoted.push_back("'" + join(split(word, '\''), R"('\'')") + "'");
  return join(quoted, " ");
}

SlurmAnswer askSlurm(const Names& words) {
  constexpr int notFound = 127;
  std::FILE* stream = popen((commandLine(words) + " 2>&1").c_str(), "r");
  if (stream == nullptr) throw std::runtime_error("cannot start " + words[0]);
  std::string text;
  for (int c = std::fgetc(stream); c != EOF; c = std::fgetc(stream)) text += static_cast<char>(c);
  const int status = pclose(stream);
  if (WEXITSTATUS(status) == notFound)
    reject("--slurm", "Slurm's commands are not on the search path; run this where jobs are submitted ({})",
           trim(text));
  return {status == 0, trim(text)};
}

std::optional<std::string> sbatchOption(const Names& options, std::string_view name, char letter,
                                        std::size_t shortest) {
  std::optional<std::string> value;
  for (std::size_t i = 0; i < options.size(); ++i) {
    const std::string& word = options[i];
    const std::string next = i + 1 < options.size() ? options[i + 1] : "";
    const std::string typed = word.substr(0, word.find('='));
    if (name.starts_with(typed) && typed.size() >= std::min(shortest, name.size())) {
      value = typed.size() < word.size() ? word.substr(typed.size() + 1) : next;
    } else if (letter != 0 && word.starts_with(std::string{'-', letter})) {
      value = word.size() > 2 ? word.substr(2) : next;
    }
  }
  return value;
}

int largestSlurmArray(const std::optional<std::string>& clusters) {
  // scontrol takes one cluster at a time. With "all", sbatch itself refuses an array that is too large.
  if (!clusters || *clusters == "all")
    return largestArrayOf({"env", "-u", "SLURM_CLUSTERS", "scontrol", "show", "config"});
  int largest = 1 << 30;
  for (const std::string& cluster : split(*clusters, ','))
    largest = std::min(largest, largestArrayOf({"scontrol", "--clusters=" + cluster, "show", "config"}));
  return largest;
}

JobState stateOfJob(const SlurmJob& job, std::string& problem) {
  // A preempted job that is requeued goes on as REQUEUED or PENDING.
  static const Names ends = {"BOOT_FAIL", "CANCELLED",     "COMPLETED", "DEADLINE", "FAILED",
                             "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"};
  Names squeue = withoutQueueVariables();
  squeue.insert(squeue.end(),
                {"squeue", "--noheader", "--all", "--states=all", "--format=%i %T", "--jobs=" + job.number});
  if (!job.cluster.empty()) squeue.push_back("--clusters=" + job.cluster);
  const SlurmAnswer answer = askSlurm(squeue);
  // Slurm soon forgets a job that has ended.
  if (answer.text.find("Invalid job id") != std::string::npos) return JobState::Ended;
  bool isListed = false;
  for (const std::string& line : split(answer.text, '\n')) {
    const Names words = split(trim(line), ' ');
    if (split(words[0], '_')[0] != job.number) continue;
    if (!contains(ends, words.back())) return JobState::Queued;
    isListed = true;
  }
  problem = answer.text;
  // With --clusters, squeue reports a controller that does not answer, and still ends well.
  const bool hasError = !answer.isSuccess || answer.text.find("error") != std::string::npos;
  return hasError && !isListed ? JobState::Unknown : JobState::Ended;
}

}  // namespace kingpost
