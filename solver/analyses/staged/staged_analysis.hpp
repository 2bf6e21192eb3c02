#pragma once

#include "solver/analyses/imperfection.hpp"
#include "solver/nonlinear/stepper.hpp"

namespace kingpost {

/// Builds and digs the model stage by stage, and stops with a failure at a stage that cannot stand.
struct StagedAnalysis final : Procedure {
  void solve(AnalysisContext& context, AnalysisResult& result) const override;
  Names assumptions() const override;
  std::vector<LoadFactor> otherLoads() const override { return imperfection.loads; }
  bool isNonlinear() const override { return true; }
  const StageSequence* sequence() const override { return &construction; }
  int memoryInModes() const override { return nonlinearMemoryInModes; }
  void check(const Analysis& analysis, const Model& model, Reporter& reporter) const override;

  StageSequence construction;
  StepSettings stepping;
  std::optional<double> deflectionLimit;
  bool hasLargeDisplacements = false;
  Imperfection imperfection;
};

}  // namespace kingpost
