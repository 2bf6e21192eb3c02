#include <numeric>
#include <sstream>

#include "app/case_run.hpp"
#include "app/console.hpp"
#include "app/slurm.hpp"
#include "app/stage_store.hpp"
#include "app/sweep_plan.hpp"
#include "app/worker_pool.hpp"
#include "base/errors.hpp"
#include "base/memory.hpp"
#include "base/parallel.hpp"
#include "io/case/fingerprint.hpp"
#include "io/output/results_folder.hpp"
#include "io/report/front_page.hpp"
#include "io/report/model_pages.hpp"
#include "io/report/sweep_report.hpp"
#include "io/report/trust_pages.hpp"

namespace kingpost {
namespace {

/// Starts a worker's reply when the sweep cannot go on.
constexpr char fatal = '!';

/// The meshes, orderings, factorisations and sets of modes that were made, and the stages that were shared.
using Counts = Eigen::Matrix<int, 5, 1>;

int countOf(const Batches& batches) {
  return std::accumulate(batches.begin(), batches.end(), 0,
                         [](int sum, const auto& batch) { return sum + sizeOf(batch); });
}

/// What Slurm has given the job that this is part of. Not every cluster enforces it with a control group.
double allocatedMemory() {
  const auto number = [](const char* name) {
    const char* text = std::getenv(name);
    return parseNumber(text == nullptr ? "" : text).value_or(0);
  };
  const double mebibytes =
      std::max(number("SLURM_MEM_PER_NODE"), number("SLURM_MEM_PER_CPU") * number("SLURM_CPUS_ON_NODE"));
  return mebibytes > 0 ? 1024 * 1024 * mebibytes : unlimited;
}

class SweepRun {
 public:
  SweepRun(const CaseOptions& options, int threads)
      : options_(options),
        threads_(threads),
        folder_(options.outputFolder()),
        file_(options.file, options.settings),
        base_(file_.read(console_)),
        sweep_(readSweep(file_, base_)),
        plan_(file_, sweep_, folder_, options.reusesEarlier, console_),
        model_(workspace_.build(base_.model, console_)) {
    warnOfCodePages(file_.inputs(), console_);
    if (const Value* table = file_.root().find("sweep")->find("file"))
      warnOfCodePages({file_.folder() / table->text}, console_);
    checkAnalyses(model_, base_.analyses, console_);
    makeOutputFolder(folder_ / "runs");
  }

  /// Stored runs are written whole and named by their inputs, so only the tables need the lock.
  ExitCode runShard() {
    const Batches own = plan_.batches(options_.shard - 1, options_.shards);
    runHere(toDo(own));
    int left = countOf(plan_.unfinished(plan_.batches()));
    if (const FileLock lock(folder_ / ".lock"); left == 0 && lock.isHeld()) {
      checkMeshes(plan_.batches());
      left = countOf(plan_.unfinished(plan_.batches()));
      if (left == 0) {
        clearTables();
        return report();
      }
    }
    printResult(fmt::format(
        "shard {}/{} has ended, and {} runs are left; the same command without --shard gathers the tables\n",
        options_.shard, options_.shards, left));
    return plan_.unfinished(own).empty() ? Done : AnalysisFailed;
  }

  ExitCode runAll() {
    const FileLock lock(folder_ / ".lock");
    if (!lock.isHeld())
      reject(folder_.string(), "another sweep is using this folder; wait for it, or choose another with -o");
    clearTables();
    if (options_.slurm) {
      runOnSlurm();
    } else {
      runHere(toDo(plan_.batches()));
    }
    return report();
  }

 private:
  /// Removes those of an earlier sweep of this case, and keeps those of another.
  void clearTables() const {
    StoredResults tables{"sweep.json", "runs", {"sweep.csv", "sensitivity.csv", "sweep.html"}};
    if (!hasReportOfRun(folder_)) tables.files.emplace_back("report.html");
    if (const auto notice = setAsideOtherCase(folder_, tables, file_.path())) printWarning(*notice);
    std::filesystem::remove(folder_ / tables.index);
    for (const std::string& name : tables.files) std::filesystem::remove(folder_ / name);
  }

  double memoryOfRun() {
    Reporter quiet;
    return estimateMemory(model_, plan_.read(file_, quiet).analyses);
  }

  int workersFor(int tasks) {
    const int wanted = std::min(tasks, options_.jobs > 0 ? options_.jobs : threads_);
    if (wanted == 1 || (options_.jobs > 0 && !options_.slurm)) return wanted;
    return static_cast<int>(std::clamp(std::min(availableMemory(), allocatedMemory()) / memoryOfRun(), 1.0,
                                       1.0 * std::min(wanted, threads_)));
  }

  /// Meshes each script that has stored runs, since only its mesh shows all that a script reads.
  void checkMeshes(const Batches& batches) {
    const Batches doubted = plan_.inDoubt(batches);
    if (doubted.empty()) return;
    console_.step("checking the meshes of the stored runs");
    Batches tasks(1, std::vector<int>(doubted.size()));
    std::iota(tasks[0].begin(), tasks[0].end(), 0);
    const auto hashOfMesh = [&](int task) {
      try {
        Reporter quiet;
        const Job& job = plan_.jobs()[doubted[task][0]];
        workspace_.mesh(sweep_.caseOf(file_, sweep_.trials[job.trials[0]]).read(quiet).model, quiet);
        return workspace_.hashOfMesh();
      } catch (const std::exception&) {
        // The runs are tried again, and then give the cause.
        return std::string();
      }
    };
    const auto settle = [&](int task, const std::string& hash) {
      for (const int job : doubted[task]) plan_.settle(job, hash);
    };
    runInWorkers(tasks, workersFor(sizeOf(doubted)), hashOfMesh, settle,
                 [&](int task, const std::string&) { settle(task, {}); });
  }

  /// The unfinished jobs among these. It says why any that are stored are solved again.
  Batches toDo(const Batches& batches) {
    checkMeshes(batches);
    Batches left = plan_.unfinished(batches);
    int stale = 0;
    int earlier = 0;
    for (const std::vector<int>& batch : left) {
      for (const int job : batch) {
        stale += plan_.jobs()[job].staleInput.empty() ? 0 : 1;
        earlier += plan_.jobs()[job].earlier ? 1 : 0;
      }
    }
    if (stale > 0)
      console_.announce(fmt::format("{} stored runs are solved again, because their mesh has changed", stale));
    if (earlier > 0 && !options_.reusesEarlier)
      console_.announce(
          fmt::format("{} stored runs are from an earlier release, whose results may differ; they are kept "
                      "and solved again, unless you give --reuse-earlier",
                      earlier));
    return left;
  }

  /// Fields that an earlier sweep kept must not lie beside the results of another mesh.
  void dropStaleFields(const Job& task) const {
    const Path results = plan_.fieldsFolder(task) / "results.json";
    if (task.staleInput.empty() || !std::filesystem::exists(results)) return;
    const ResultsFolder emptied(results.parent_path(), false);
    std::filesystem::remove(results);
  }

  /// Runs in a worker. Returns its Counts.
  std::string solve(const Job& task) {
    const SolutionCache& cache = workspace_.solutions();
    const auto counts = [&] {
      return (Counts() << workspace_.meshings(), cache.orderings, cache.factorisations, cache.modeSolutions,
              stages_.restored())
          .finished();
    };
    const Counts before = counts();
    std::filesystem::remove(plan_.accidentFile(task));
    try {
      Reporter quiet;
      const CaseFile changed = sweep_.caseOf(file_, sweep_.trials[task.trials[0]]);
      const Case job = plan_.read(changed, quiet);
      RunSettings settings{{changed, job}, std::nullopt, options_.reusesEarlier};
      const Model model = workspace_.build(job.model, quiet);
      if (settings.stamp.fingerprint != task.fingerprint || caseFingerprint(changed, job) != task.fingerprint)
        throw InputError("a file that it reads changed while the sweep was running");
      checkAnalyses(model, job.analyses, quiet);
      stages_.startRun(startFingerprint(changed) + workspace_.hashOfMesh());
      workspace_.expectInputs(linearFingerprint(changed, job));
      settings.sharedStages = &stages_;
      if (task.keepsFields) {
        settings.folder = plan_.fieldsFolder(task);
      } else {
        dropStaleFields(task);
      }
      const CaseOutcome outcome = runAnalyses(changed, job, model, workspace_, settings, quiet);
      if (outcome.code == OtherFailure) throw std::runtime_error(outcome.failure);
      writeFile(plan_.resultsFile(task), outcome.json);
    } catch (const WriteError&) {
      throw;
    } catch (const std::exception& error) {
      writeFile(plan_.accidentFile(task), describeFailure(error));
    }
    const Counts made = counts() - before;
    return fmt::format("{} {} {} {} {}", made[0], made[1], made[2], made[3], made[4]);
  }

  void runHere(const Batches& batches) {
    const int count = countOf(batches);
    if (count == 0) return;
    const int workers = workersFor(count);
    console_.announce(fmt::format("{} of {} runs to do, {} at a time", count, sweep_.trials.size(), workers));
    const double start = console_.seconds();
    int done = 0;
    int lackingOutputs = 0;
    const auto work = [&](int j) {
      setThreadCount(std::max(1, threads_ / workers));
      try {
        return solve(plan_.jobs()[j]);
      } catch (const WriteError& error) {
        return fatal + std::string(error.what());
      }
    };
    const auto finished = [&](int j, const std::string& reply) {
      if (reply.starts_with(fatal)) throw WriteError(reply.substr(1) + "; the same command resumes");
      std::istringstream counts(reply);
      for (int made = 0, i = 0; counts >> made; ++i) made_[i] += made;
      console_.bar(++done, count, start);
      try {
        if (lackingOutputs == done - 1) plan_.checkOutputs(plan_.jobs()[j]);
      } catch (const InputError&) {
        // A slip in an output's name should not cost a night.
        if (++lackingOutputs == 3) throw;
      }
    };
    runInWorkers(batches, workers, work, finished, [&](int j, const std::string& ending) {
      writeFile(plan_.accidentFile(plan_.jobs()[j]), "the run ended with " + ending);
      console_.bar(++done, count, start);
    });
  }

  void runOnSlurm() {
    const auto left = [&] { return countOf(plan_.unfinished(plan_.batches())); };
    const SlurmArray array(folder_ / "slurm");
    const auto wait = [&] {
      const int count = left();
      const double start = console_.seconds();
      array.wait([&] { console_.bar(count - left(), count, start); });
    };
    wait();
    // An array that was submitted before may have read other files.
    plan_.doubtStoredRuns();
    if (toDo(plan_.batches()).empty()) return;
    // Enough tasks to keep each batch whole, and at least a few to share a single batch.
    const int tasks = std::max(sizeOf(plan_.batches()), std::min(sizeOf(plan_.jobs()), 8));
    console_.announce(array.submit(options_, tasks, memoryOfRun()));
    wait();
    for (const Job& job : plan_.jobs()) {
      if (!plan_.isFinished(job) && !std::filesystem::exists(plan_.accidentFile(job)))
        writeFile(plan_.accidentFile(job),
                  "its Slurm task ended without results; see the logs in " + (folder_ / "slurm").string());
    }
  }

  ExitCode report() {
    const SweepResults results = plan_.gather(console_);
    writeFile(folder_ / "sweep.csv", results.runsCsv());
    writeFile(folder_ / "sensitivity.csv", results.sensitivityCsv());
    Html html = describeOrigin(file_.describe(), caseFingerprint(file_, base_));
    html.append(describeSweep(results, base_, folder_, console_.warnings()))
        .append(describeModel(base_, model_, {}, inputHashes(file_, base_)))
        .heading(2, "How far to trust it")
        .append(describeLimits(base_.analyses, console_.warnings()));
    const std::string page = html.page(titleOf(file_, base_));
    writeFile(folder_ / "sweep.html", page);
    if (!hasReportOfRun(folder_)) writeFile(folder_ / "report.html", page);
    writeFile(folder_ / "sweep.json", results.json(caseAsSeenFrom(folder_, file_.path())));
    const auto failures = std::count_if(results.trials.begin(), results.trials.end(),
                                        [](const TrialResult& r) { return r.failure.has_value(); });
    printResult(results.summary() + "\n");
    if (made_[4] > 0) printResult(fmt::format("{} stages were taken from other runs\n", made_[4]));
    if (made_.head<4>().any())
      printResult(fmt::format("made {} more meshes, {} orderings, {} factorisations and {} eigen solutions\n", made_[0],
                              made_[1], made_[2], made_[3]));
    printResult(fmt::format("{} runs, {} failed; results are in {} ({:.1f} s)\n", results.trials.size(), failures,
                            folder_.string(), console_.seconds()));
    return failures > 0 ? AnalysisFailed : Done;
  }

  const CaseOptions& options_;
  int threads_;
  Path folder_;
  Console console_;
  CaseFile file_;
  Case base_;
  Sweep sweep_;
  SweepPlan plan_;
  Workspace workspace_;
  StageStore stages_;
  Model model_;
  Counts made_ = Counts::Zero();
};

}  // namespace

ExitCode sweepCommand(const CaseOptions& options) {
  checkSlurmOptions(options.slurmOptions);
  // Workers are forked, and OpenMP does not survive that, so this process keeps to one thread.
  const int threads = threadCount();
  setThreadCount(1);
  SweepRun run(options, threads);
  return options.shards > 0 ? run.runShard() : run.runAll();
}

}  // namespace kingpost
