#pragma once

#include "solver/flow/steady_flow.hpp"
#include "solver/results/recovery_points.hpp"
#include "solver/results/results.hpp"

namespace kingpost {

/// The water of one stage.
struct StageWater {
  /// Finds where water stands and where it can leave, and numbers the model's pore nodes if any flows. It throws an
  /// InputError if that flow could not be solved.
  StageWater(Model& model, const Plan& plan, const Stage& stage, const OpenFaceFinder& finder,
             const std::vector<AxisPlane>& farSides, Reporter& reporter);

  /// Solves the steady flow, starting from any of the stage before. If nothing has changed, it keeps that one.
  void solveFlow(const Model& model, const StageWater* previous, bool isUnchanged, Reporter& reporter);
  /// The links beyond which consolidation has no excess pore pressure.
  std::vector<FlowLink> drains() const;

  Water water;
  std::vector<OpenFace> faces;
  std::vector<FlowLink> links;
  std::optional<SteadyFlow> flow;
};

/// Adds the flows, the heads, the drawdown since `initial`, and the checks of uplift. It returns their warnings.
Names addWaterResults(const Model& model, const Plan& plan, const StageWater& own, const Water& initial,
                      const std::vector<RecoveryPoints>& points, StageResult& stage);

}  // namespace kingpost
