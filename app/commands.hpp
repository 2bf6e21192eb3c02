#pragma once

#include "base/files.hpp"
#include "base/input/value.hpp"
#include "base/text.hpp"
#include "materials/soil_test.hpp"

// Each command is in the file of its name, and returns its exit code.
namespace kingpost {

enum ExitCode { Done = 0, OtherFailure = 1, WrongInput = 2, AnalysisFailed = 3 };

struct CaseOptions {
  std::string file;
  std::string output;
  Names settings;
  int threads = 0;  ///< Zero leaves the choice to the program.
  int jobs = 0;
  int shard = 0;  ///< From 1 to `shards`, where that is not zero.
  int shards = 0;
  bool slurm = false;
  Names slurmOptions;
  bool slurmOmitsMemory = false;
  double checkpointInterval = 60;
  bool reusesEarlier = false;
  bool isQuick = false;
  bool isVerbose = false;

  Path outputFolder() const { return output.empty() ? Path(file).stem().string() + ".results" : output; }
};

/// Of the commands whose options are the keys of a table in a case.
struct MotionOptions {
  Value keys;
  std::string output;
  bool asJson = false;
  Names versus;
  std::vector<double> periods;
  double damping = 0.05;
};

ExitCode runCommand(const CaseOptions& options);
ExitCode checkCommand(const CaseOptions& options);
ExitCode sweepCommand(const CaseOptions& options);

struct ConvergeOptions {
  Names outputs;  ///< Without any, the governing values.
  double tolerancePercent = 1;
  int mostMeshes = 6;
  double minutes = 30;
  double gigabytes = 0;  ///< Zero stands for what the machine has free.
};

ExitCode convergeCommand(const CaseOptions& options, const ConvergeOptions& converge);

struct SoilTestOptions {
  std::string material;
  SoilTest test;
  int cycles = 0;  ///< Between plus and minus the test's one target.
  Path laboratory;
};

ExitCode soiltestCommand(const CaseOptions& options, const SoilTestOptions& soil);
ExitCode newCommand(const std::string& name, const Path& folder);
ExitCode spectrumCommand(const MotionOptions& options);
ExitCode recordCommand(const MotionOptions& options);

}  // namespace kingpost
