#pragma once

#include "solver/nonlinear/pore_flow.hpp"
#include "solver/nonlinear/stepper.hpp"

namespace kingpost {

/// Takes a body through time while its pore water flows, in steps that choose themselves.
class Consolidation {
 public:
  struct Setup {
    Vector loads;     ///< The final forces on all equations.
    Vector imposed;   ///< The whole movement of the fixed equations.
    double duration;  ///< Over which those two come on. If it is zero, the body has them already.
    double age;       ///< For how long the drains have been at work on the pressures that the body has.
    StepSettings stepping;
    std::function<void(double)> onStep;  ///< Is given the time when the body has taken a step.
  };

  Consolidation(Body& body, const Equations& equations, const std::vector<FlowLink>& drains, Setup setup,
                Reporter& reporter);

  /// Goes through the duration. This and the next return false if equilibrium is lost.
  bool load();
  /// Locks off any bars, and goes on until no excess pressure is larger than this. Throws an AnalysisError if that
  /// never happens.
  bool waitFor(double limit);
  /// Iterates on with a tenth of the tolerance, while next to no time passes.
  void refine();

  double time() const { return time_; }
  int steps() const { return steps_; }
  int iterations() const { return equilibrium_ ? equilibrium_->iterations() : 0; }
  Vector lastMotion() const { return equations_.expansion() * lastStep_; }

 private:
  double fractionAt(double time) const { return time < setup_.duration ? time / setup_.duration : 1; }
  double largestPressure() const { return flow_.pressures().lpNorm<Eigen::Infinity>(); }
  double firstStep(double longest);
  bool follow(double end, std::optional<double> limit);
  bool takeStep(double end, bool isLast);
  double growth(const Vector& change, const Vector& lastChange, double ratio);

  Body& body_;
  const Equations& equations_;
  Setup setup_;
  Reporter& reporter_;
  PoreFlow flow_;
  std::optional<Equilibrium> equilibrium_;
  Vector initialImbalance_;
  double time_ = 0;
  int steps_ = 0;
  double lastSize_ = 0;  ///< Of the last step in time. It is zero where the next step must not build on that one.
  double factorisedWeight_ = 0;
  double greatestNorm_ = 0;  ///< Of the pressures so far.
  double trialNorm_ = 0;     ///< Of the pressures of the latest iterate.
  Vector lastStep_;
  Vector travelled_;
};

/// In the unit that suits it, such as "30 d".
std::string formatDuration(double seconds);

}  // namespace kingpost
