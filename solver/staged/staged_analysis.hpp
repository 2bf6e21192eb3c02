#pragma once

#include "solver/analysis/journal.hpp"
#include "solver/analysis/stations.hpp"
#include "solver/staged/body.hpp"

namespace kingpost {

/// Called when a stage has ended, well or badly, as the last of the result's stages. Its fields are dropped afterwards.
using StageObserver = std::function<void(const Body&, const LoadCase&, const std::vector<Stations>&)>;

/// The end of a stage, from which a later analysis starts.
struct KeptStage {
  Model model;  ///< With the stiffness in unloading and the densities that its solids have.
  Body body;
  LoadCase load;
};

/// The model without stress or load.
Body bodyAtRest(const Model& model);

/// Runs the stages in order, and stops with a failure in the result at one that cannot stand.
/// `offsets` are those of its imperfection.
void solveStaged(const StagedAnalysis& analysis, const Model& whole, const Points& offsets, Journal& journal,
                 Reporter& reporter, const StageObserver& observer, AnalysisResult& result);

}  // namespace kingpost
