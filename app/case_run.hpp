#pragma once

#include "app/commands.hpp"
#include "app/workspace.hpp"
#include "io/case/case_file.hpp"

namespace kingpost {

struct CaseOutcome {
  ExitCode code = Done;
  std::string failure;
  std::string json;
};

/// Runs a case's analyses in order, up to the first that fails. With a `folder`, all results go there as they come, and
/// its checkpoints are used.
/// `show` is given each summary.
CaseOutcome runAnalyses(const CaseFile& file, const Case& job, const Model& model, SolutionCache& cache,
                        const std::optional<Path>& folder, Reporter& reporter,
                        const std::function<void(const std::string&)>& show, double checkpointInterval = 60);

/// The case's title, or else the name of its file.
std::string titleOf(const CaseFile& file, const Case& job);

}  // namespace kingpost
