#include "app/slurm.hpp"

#include <algorithm>
#include <cmath>
#include <thread>

#include "app/slurm_commands.hpp"
#include "base/errors.hpp"

namespace kingpost {
namespace {

std::optional<std::string> variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr && *value != '\0' ? std::optional<std::string>(value) : std::nullopt;
}

std::optional<std::string> namedClusters(const Names& options) {
  if (auto named = sbatchOption(options, "--clusters", 'M', std::string_view("--cluster").size())) return named;
  if (auto named = variable("SBATCH_CLUSTERS")) return named;
  return variable("SLURM_CLUSTERS");
}

/// sbatch refuses two ways of asking for memory at once.
bool asksForMemory(const Names& options) {
  return sbatchOption(options, "--mem") ||
         sbatchOption(options, "--mem-per-cpu", 0, std::string_view("--mem-per-c").size()) ||
         sbatchOption(options, "--mem-per-gpu", 0, std::string_view("--mem-per-g").size()) ||
         variable("SBATCH_MEM_PER_NODE") || variable("SBATCH_MEM_PER_CPU") || variable("SBATCH_MEM_PER_GPU");
}

/// The accounts' limits on submitted jobs count those that are queued already, so only a try shows what is left.
bool isRefusedForSize(const std::string& answer) {
  const Names causes = {"MaxSubmit", "GrpSubmit", "Invalid job array"};
  return std::any_of(causes.begin(), causes.end(),
                     [&](const std::string& cause) { return answer.find(cause) != std::string::npos; });
}

}  // namespace

void checkSlurmOptions(const Names& options) {
  if (sbatchOption(options, "--array", 'a', std::string_view("--ar").size()))
    reject("--slurm-option", "Kingpost sets --array itself; --jobs limits the tasks that run at a time");
  for (const char* name : {"--wrap", "--test-only"}) {
    if (sbatchOption(options, name)) reject("--slurm-option", "a sweep cannot be submitted with {}", name);
  }
}

void SlurmArray::writeScript(const CaseOptions& options, int tasks) const {
  Names sweep = {std::filesystem::read_symlink("/proc/self/exe").string(),
                 "sweep",
                 std::filesystem::absolute(options.file).string(),
                 "--output",
                 folder_.parent_path().string(),
                 "--jobs",
                 "1",
                 "--threads",
                 std::to_string(std::max(1, options.threads))};
  for (const std::string& setting : options.settings) sweep.push_back("--set=" + setting);
  if (options.reusesEarlier) sweep.emplace_back("--reuse-earlier");
  std::filesystem::create_directories(folder_);
  writeFile(folder_ / "task.sh",
            fmt::format("#!/bin/sh\nexec {} --shard \"$((SLURM_ARRAY_TASK_ID + 1))/{}\"\n", commandLine(sweep), tasks));
}

std::string SlurmArray::submit(const CaseOptions& options, int tasks, double bytes) const {
  const int threads = std::max(1, options.threads);
  // Runs differ in size from the case as written, hence the margin.
  const auto megabytes = static_cast<long>(std::ceil(1.5 * bytes / 1e6)) + 200;
  const bool setsMemory = !options.slurmOmitsMemory && !asksForMemory(options.slurmOptions);
  for (tasks = std::min(tasks, largestSlurmArray(namedClusters(options.slurmOptions)));; tasks /= 2) {
    writeScript(options, tasks);
    // If sbatch itself waited, the job's number would not be stored until the job had ended.
    Names sbatch = {"env",
                    "-u",
                    "SBATCH_WAIT",
                    "sbatch",
                    "--parsable",
                    "--job-name=kingpost",
                    "--chdir=" + folder_.string(),
                    "--output=" + join(split(folder_.string(), '%'), "%%") + "/%A_%a.log",
                    fmt::format("--array=0-{}{}", tasks - 1, options.jobs > 0 ? fmt::format("%{}", options.jobs) : ""),
                    fmt::format("--cpus-per-task={}", threads)};
    if (setsMemory) sbatch.push_back(fmt::format("--mem={}M", megabytes));
    std::copy_if(options.slurmOptions.begin(), options.slurmOptions.end(), std::back_inserter(sbatch),
                 [](const std::string& option) { return option != "--wait" && option != "-W"; });
    sbatch.push_back((folder_ / "task.sh").string());
    const SlurmAnswer answer = askSlurm(sbatch);
    if (!answer.isSuccess && tasks > 1 && isRefusedForSize(answer.text)) continue;
    const auto job = SlurmJob::in(answer.text);
    if (!answer.isSuccess || !job) {
      const bool isAboutMemory = setsMemory && lowerCase(answer.text).find("mem") != std::string::npos;
      throw std::runtime_error("sbatch failed: " + answer.text +
                               (isAboutMemory ? "; --slurm-no-mem leaves out --mem" : ""));
    }
    writeFile(folder_ / "job", job->text());
    return fmt::format("submitted Slurm job {}{}: {} tasks of {} threads{} {} MB", job->number,
                       job->cluster.empty() ? "" : " to " + job->cluster, tasks, threads,
                       setsMemory ? " and" : "; each may need", megabytes);
  }
}

void SlurmArray::wait(const std::function<void()>& meanwhile) const {
  if (!std::filesystem::exists(folder_ / "job")) return;
  const auto job = SlurmJob::in(readFile(folder_ / "job", "the sweep's folder"));
  if (!job) reject((folder_ / "job").string(), "expected the number of a Slurm job; delete it if no job is queued");
  int silences = 0;
  for (double pause = 0.5;; pause = std::min(1.2 * pause, 30.0)) {
    std::string problem;
    const JobState state = stateOfJob(*job, problem);
    if (state == JobState::Ended) break;
    silences = state == JobState::Unknown ? silences + 1 : 0;
    if (silences == 10) throw std::runtime_error("squeue failed: " + problem + "; the same command resumes");
    meanwhile();
    std::this_thread::sleep_for(std::chrono::duration<double>(pause));
  }
  std::filesystem::remove(folder_ / "job");
}

}  // namespace kingpost
