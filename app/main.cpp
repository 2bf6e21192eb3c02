#include <CLI/CLI.hpp>
#include <csignal>

#include "app/commands.hpp"
#include "app/console.hpp"
#include "app/mpi_run.hpp"
#include "app/process_tuning.hpp"
#include "base/errors.hpp"
#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "io/case/fingerprint.hpp"
#include "io/case/readers.hpp"
#include "solver/model/solver_choice.hpp"

namespace kingpost {
namespace {

CLI::App* addCaseCommand(CLI::App& app, const char* name, const char* description, CaseOptions& options) {
  CLI::App* command = app.add_subcommand(name, description);
  command->add_option("CASE", options.file, "The case file (TOML)")->required();
  command->add_option("--set", options.settings, "Change a key of the case, such as materials.clay.E=8000")
      ->type_name("PATH=VALUE")
      ->expected(1)
      ->allow_extra_args(false)
      ->take_all();
  return command;
}

void addMachineOptions(CLI::App& command, CaseOptions& options) {
  command.add_option("--threads", options.threads, "Threads in all (default: one for each core that may be used)")
      ->check(CLI::Range(1, 1024));
  command
      .add_option_function<std::string>(
          "--solver", [](const std::string& name) { setenv(solverVariable, name.c_str(), 1); },
          "How the equations are solved (default: auto)")
      ->check(CLI::IsMember(solverNames));
}

void addSweepOptions(CLI::App& command, CaseOptions& options) {
  command.add_option("--jobs", options.jobs, "Runs at a time (default: what the cores and memory allow)")
      ->check(CLI::Range(1, 1024));
  CLI::Option* slurm = command.add_flag("--slurm", options.slurm, "Run as a Slurm job array, and wait for it");
  command.add_option("--slurm-option", options.slurmOptions, "Passed to sbatch, as in --slurm-option=--time=60")
      ->expected(1)
      ->allow_extra_args(false)
      ->take_all()
      ->needs(slurm);
  command.add_flag("--slurm-no-mem", options.slurmOmitsMemory, "Give sbatch no --mem")->needs(slurm);
  const auto readShard = [&](const std::string& text) {
    char rest = 0;
    if (std::sscanf(text.c_str(), "%9d/%9d%c", &options.shard, &options.shards, &rest) != 2 || options.shard < 1 ||
        options.shard > options.shards)
      reject("--shard " + text, "expected I/N with I from 1 to N, such as 2/8");
  };
  command.add_option_function<std::string>("--shard", readShard, "Do only this share of the runs")
      ->type_name("I/N")
      ->excludes(slurm);
}

/// Here --output names a result, so the folder has another long name.
CLI::App* addConvergeCommand(CLI::App& app, CaseOptions& options, ConvergeOptions& converge) {
  CLI::App* command =
      addCaseCommand(app, "converge", "Solve a case on finer and finer meshes, and estimate its errors", options);
  command->add_option("--output", converge.outputs, "Results to follow (default: the governing values)")
      ->type_name("PATH");
  command->add_option("-o,--folder", options.output, "Folder for the results (default: <case name>.results)")
      ->type_name("DIR");
  command->add_option("--tolerance", converge.tolerancePercent, "Stop when each error is below this, in percent (1)")
      ->check(CLI::Range(0.0, 100.0));
  command->add_option("--meshes", converge.mostMeshes, "The most meshes to solve (6)")->check(CLI::Range(3, 20));
  command->add_option("--minutes", converge.minutes, "The most time to take (30)")->check(CLI::PositiveNumber);
  command->add_option("--memory", converge.gigabytes, "The most memory to take, in GB (default: what is free)")
      ->check(CLI::PositiveNumber);
  return command;
}

void addSoilTestOptions(CLI::App& command, SoilTestOptions& soil) {
  SoilTest& test = soil.test;
  static const Names kinds = {"triaxial", "oedometer", "simple-shear"};
  command.add_option("--material", soil.material, "Its name; needed where the case has several");
  command
      .add_option_function<std::string>(
          "--test",
          [&](const std::string& kind) {
            test.kind = static_cast<SoilTestKind>(std::find(kinds.begin(), kinds.end(), kind) - kinds.begin());
          },
          "The default is triaxial")
      ->check(CLI::IsMember(kinds));
  command.add_flag("--undrained", test.undrained, "Keep the volume");
  command.add_option("--pressure", test.pressure, "The cell's, or the vertical stress at the start, in kPa (100)")
      ->check(CLI::Range(1e-3, 1e7));
  CLI::Option* strain = command
                            .add_option("--strain", test.targets,
                                        "Where the test ends (0.1), or where each leg ends, as in 0.02,0.015,0.1")
                            ->delimiter(',')
                            ->allow_extra_args(false)
                            ->check(CLI::Range(-1.0, 1.0));
  command.add_option("--stress", test.targets, "The same as a deviator, vertical or shear stress, in kPa")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::Range(-1e7, 1e7))
      ->excludes(strain)
      ->each([&test](const std::string& /*value*/) { test.isStressDriven = true; });
  command
      .add_option("--cycles", soil.cycles, "Go on with this many cycles between minus and plus that strain or stress")
      ->check(CLI::Range(1, 1000));
  command.add_option("--steps", test.steps, "How many equal steps in each leg (200)")->check(CLI::Range(1, 1000000));
  command.add_option("--lab", soil.laboratory, "A table of a laboratory's readings, to draw beside the curves")
      ->type_name("FILE");
}

/// An option that gives the key of its name. `form` puts its text into the TOML that a case would have.
void addKeyOption(CLI::App& command, Value& keys, const std::string& key, const std::string& description,
                  const char* form = nullptr) {
  const std::string flag = key == "file" ? "FILE" : "--" + join(split(key, '_'), "-");
  const auto take = [&keys, key, flag, form](const std::string& text) {
    keys.items.push_back(form == nullptr ? Value{Value::Kind::Text, flag, {}, 0, text}
                                         : parseLooseValue(fmt::format(fmt::runtime(form), text), flag));
    keys.items.back().name = key;
  };
  command.add_option_function<std::string>(flag, take, description);
}

CLI::App* addMotionCommand(CLI::App& app, const char* name, const char* description, MotionOptions& options) {
  CLI::App* command = app.add_subcommand(name, description);
  command->callback([&options, name] { options.keys.origin = std::string("kingpost ") + name; });
  command->add_flag("--json", options.asJson, "Print JSON");
  command->add_option("-o,--output", options.output, "Folder for tables and plots")->type_name("DIR");
  command->add_option("--periods", options.periods, "Those to list, in s, such as 0.2,1")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::Range(0.0, 1000.0));
  return command;
}

CLI::App* addSpectrumCommand(CLI::App& app, MotionOptions& options) {
  CLI::App* command = addMotionCommand(app, "spectrum", "Work out a design spectrum", options);
  for (const auto& [key, description] : std::vector<std::pair<std::string, std::string>>{
           {"code", join(spectrumCodes())},
           {"site_class", "SA to SE, or Eurocode 8's ground type A to E"},
           {"borehole", "A table of Vs, N or su, which gives the site class"},
           {"ss", "Mapped acceleration at 0.2 s, in g"},
           {"s1", "Mapped acceleration at 1 s, in g"},
           {"grid", "A table of longitude, latitude, Ss and S1"},
           {"longitude", "Of the site in the grid"},
           {"latitude", "Of the site in the grid"},
           {"tl", "Long-period corner, in s"},
           {"risk_category", "I to IV, for the importance factor and the design category"},
           {"sds", "For ASCE 7, in g"},
           {"sd1", "For ASCE 7, in g"},
           {"ag", "Eurocode 8's design ground acceleration, in g"},
           {"type", "Eurocode 8's type of spectrum, 1 or 2"}})
    addKeyOption(*command, options.keys, key, description);
  command->get_option("--code")->required();
  command->add_option("--versus", options.versus, "Compare with the same inputs but for this change")
      ->type_name("KEY=VALUE");
  return command;
}

void addRecordCommand(CLI::App& app, MotionOptions& options) {
  CLI::App* command = addMotionCommand(app, "record", "Measure, scale, match or make a ground motion", options);
  for (const auto& [key, description] : std::vector<std::pair<std::string, std::string>>{
           {"file", "A PEER, K-NET, ESM, CESMD V2 or USGS SMC file, or a table"},
           {"dt", "The step in s, where the file has none"},
           {"unit", "Such as g or cm/s2, where the file has none"},
           {"scale", "A factor on the result"},
           {"pga", "Scale it to this peak, in g"},
           {"scale_to", "Scale it to the spectrum in this file"},
           {"match", "Match it to the spectrum in this file"},
           {"synthetic", "Make a record that fits the spectrum in this file"},
           {"duration", "Of a synthetic record, in s (30)"}})
    addKeyOption(*command, options.keys, key, description);

  addKeyOption(*command, options.keys, "channel", "Which of those in a CESMD V2 file", "{}");
  addKeyOption(*command, options.keys, "seed", "Of a synthetic record (1)", "{}");
  addKeyOption(*command, options.keys, "period_range", "The periods to fit, in s (0.1,4)", "[{}]");
  command->add_flag_callback(
      "--baseline",
      [&] {
        options.keys.items.push_back({Value::Kind::Flag, "--baseline", "baseline", 1});
      },
      "Correct its baseline");
  command->add_option("--damping", options.damping, "The spectrum's ratio (0.05)")->check(CLI::Range(0.0, 0.999));
}

ExitCode dispatch(int argc, char** argv) {
  CLI::App app("Finite-element analysis of structures in the ground", "kingpost");
  app.set_version_flag("--version", std::string("kingpost ") + programVersion());
  app.require_subcommand(1);

  CaseOptions options;
  CLI::App* run = addCaseCommand(app, "run", "Run a case's analyses", options);
  CLI::App* check = addCaseCommand(app, "check", "Read, mesh, validate and draw a case without solving it", options);
  CLI::App* sweep = addCaseCommand(app, "sweep", "Run a case's parameter study, or resume it", options);
  CLI::App* soiltest = addCaseCommand(app, "soiltest", "Test one of a case's materials without a mesh", options);
  ConvergeOptions convergence;
  CLI::App* converge = addConvergeCommand(app, options, convergence);
  for (CLI::App* command : {run, check, sweep, soiltest}) {
    command->add_option("-o,--output", options.output, "Folder for the results (default: <case name>.results)")
        ->type_name("DIR");
  }
  for (CLI::App* command : {run, check, sweep, converge}) {
    addMachineOptions(*command, options);
  }
  for (CLI::App* command : {run, sweep}) {
    command->add_flag("--reuse-earlier", options.reusesEarlier,
                      "Take the stored runs and checkpoints of an earlier release as they are");
  }
  run->add_option("--checkpoint-interval", options.checkpointInterval,
                  "Seconds between a time history's checkpoints (60)")
      ->check(CLI::NonNegativeNumber);
  run->add_flag("--verbose", options.isVerbose, "Print each step, and all extremes of each stage");
  check->add_flag("--quick", options.isQuick, "Do not factorise the stages to find a mechanism, or draw them");
  addSweepOptions(*sweep, options);

  SoilTestOptions soil;
  addSoilTestOptions(*soiltest, soil);

  std::string templateName;
  CLI::App* create = app.add_subcommand("new", "Write a starting case");
  create->add_option("TEMPLATE", templateName, "excavation, basement, building or gmsh")->required();
  create->add_option("DIR", options.output, "The folder to write it in")->required();

  MotionOptions motion;
  CLI::App* spectrum = addSpectrumCommand(app, motion);
  addRecordCommand(app, motion);

  Names commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  if (argc > 1 && argv[1][0] != '-' && !contains(commands, argv[1])) {
    throw InputError(fmt::format("unknown command '{}'{}", argv[1], suggest(argv[1], commands)));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? Done : WrongInput;
  }
  if (options.threads > 0) setThreadCount(options.threads);
  const bool solves = run->parsed() || check->parsed() || sweep->parsed() || converge->parsed();
  if (solves && namedSolver() == "mumps") {
    if (run->parsed()) return runOnRanks(options);
    if (app.get_subcommands()[0]->count("--solver") > 0)
      throw InputError("only kingpost run takes the solver mumps; give --solver auto");
    // A variable that is set for the runs in a shell must not stop its other commands.
    printWarning(fmt::format("only kingpost run takes {}=mumps, so this command takes auto", solverVariable));
    unsetenv(solverVariable);
  }
  if (run->parsed()) warnOfIdleRanks();
  announceInterrupts(run->parsed() || sweep->parsed()
                         ? "\nerror: interrupted; the same command goes on from what has been saved\n"
                         : "\nerror: interrupted\n");
  if (run->parsed()) return runCommand(options);
  if (check->parsed()) return checkCommand(options);
  if (sweep->parsed()) return sweepCommand(options);
  if (converge->parsed()) return convergeCommand(options, convergence);
  if (soiltest->parsed()) return soiltestCommand(options, soil);
  if (create->parsed()) return newCommand(templateName, options.output);
  return spectrum->parsed() ? spectrumCommand(motion) : recordCommand(motion);
}

}  // namespace
}  // namespace kingpost

int main(int argc, char** argv) {
  using namespace kingpost;
  // A closed pipe or a limit on file size then shows as a failed write instead of ending the run unannounced.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  keepFreedMemory();
  useVectorInstructions();
  try {
    return dispatch(argc, argv);
  } catch (const InputError& error) {
    printError(error.what());
    return WrongInput;
  } catch (const AnalysisError& error) {
    printError(error.what());
    return AnalysisFailed;
  } catch (const std::exception& error) {
    printError(describeFailure(error));
    return OtherFailure;
  }
}
