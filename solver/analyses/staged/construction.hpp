#pragma once

#include "solver/analyses/context.hpp"
#include "solver/analyses/staged/stage_water.hpp"
#include "solver/analyses/staged/staged_analysis.hpp"
#include "solver/nonlinear/strength_reduction.hpp"

namespace kingpost {

/// How the solution of a stage went.
struct StageOutcome {
  double loadFraction = 0;
  int steps = 0;
  int iterations = 0;
  double duration = 0;  ///< The time that has passed in it.
  bool failsInTime = false;
  std::vector<Curve> histories;  ///< Of the probes, if it consolidates.
  Vector mechanism;              ///< The motion at collapse, if the stage fails.
  /// A checkpoint of release 0.4.0 or before holds the factor of safety without a curve, and its motion as `mechanism`.
  std::optional<double> earlierFactorOfSafety;
};

/// Takes a body through the stages of one analysis.
class Construction {
 public:
  Construction(const StagedAnalysis& analysis, AnalysisContext& context);

  /// Factorises each stage without solving it, and throws an AnalysisError for the first that is a mechanism.
  /// `inspect` is called while the body is that of the stage.
  void checkStability(const std::function<void(const Stage&)>& inspect);
  /// Finds the initial stress, and lets the neighbours settle.
  void start();
  /// Solves the next stage, or takes it from a checkpoint. `outcome` is filled in as far as the stage gets.
  void run(const Stage& stage, StageOutcome& outcome);
  /// The results at the end of that stage, with its balance.
  Results summarise(const std::vector<RecoveryPoints>& points) const;
  /// Reduces the strength at the end of that stage, or takes the result from a checkpoint.
  SafetyCurve findSafety(const Stage& stage);

  const Body& body() const { return *body_; }
  const LoadCase& load() const { return load_; }
  const StageWater& water() const { return *water_; }
  const Water& initialWater() const { return *initialWater_; }
  /// Since the start of the analysis.
  double time() const { return time_; }
  /// Adds what the water of that stage does, and returns the warnings about it.
  Names addWater(const std::vector<RecoveryPoints>& points, StageResult& stage) const {
    return addWaterResults(body_->model(), plan_, *water_, *initialWater_, points, stage);
  }

 private:
  void findInitialStress();
  bool isInEquilibrium() const;
  void bringToEquilibrium(bool hasTooWeakMaterial);
  void settleExisting(const Stage& existing);
  /// From a checkpoint, or else from another run that had the same stages so far.
  bool restore(int checkpoint, const Journal::Description& state);
  void save(int checkpoint, const Journal::Description& state);
  void rebuild(const Stage& stage, bool isAtRest, bool drains);
  void solve(const Stage& stage, StageOutcome& outcome);
  void consolidate(const Stage& stage, const Vector& steadyBefore, StageOutcome& outcome);
  Vector unbalancedForces() const { return body_->internalForces(conditions_) - load_.forces; }
  Balance balanceOf(const Vector& unbalanced) const;
  Balance settle(Stepper& stepper);
  bool isUnchanged() const;
  bool isOutOfBalanceAwayFromWater(const Stepper& stepper) const;
  double noticeableMovement() const { return 1e-5 * plan_.whole.bounds.sizes().maxCoeff(); }

  const StagedAnalysis& analysis_;
  Journal& journal_;
  Reporter& reporter_;
  Points offsets_;  ///< Of the imperfection.
  Plan plan_;
  OpenFaceFinder finder_;
  std::vector<bool> everYielding_;
  std::vector<AxisPlane> farSides_;
  std::optional<Water> initialWater_;
  int stagesBegun_ = 0;
  Hash key_;  ///< Of all that the stages so far depend on, where runs share them.
  double time_ = 0;
  double drainageAge_ = 0;  ///< The time since the last change that made excess pore pressure.
  // Of the present stage.
  std::unique_ptr<Body> body_;
  std::optional<StageWater> water_;
  LoadCase load_;
  Conditions conditions_;
  std::optional<Equations> equations_;
  // Of the end of the last stage.
  Vector leftOver_;  ///< The unbalanced forces.
  Balance balance_;
  double leastScale_ = 0;  ///< Of the balance: the most that the model has carried.
};

}  // namespace kingpost
