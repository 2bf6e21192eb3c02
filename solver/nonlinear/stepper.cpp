#include "solver/nonlinear/stepper.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"

namespace kingpost {

Stepper::Stepper(const Body& body, const Equations& equations, Vector loads, const StepSettings& settings, bool drains,
                 Reporter& reporter, const SymmetricMatrix& dampers)
    : equations_(equations),
      loads_(std::move(loads)),
      leastSteps_(settings.steps),
      conditions_{drains},
      reporter_(reporter),
      equilibrium_(body, equations, conditions_, settings.tolerance, dampers),
      lastMotion_(Vector::Zero(equations.count())),
      travelled_(lastMotion_) {}

Vector reactionsOf(const Body& body, const Equations& equations, const Vector& loads, const Conditions& conditions) {
  return equations.gatherForces(body.internalForces(conditions)) - loads;
}

/// At the fraction t of the stage the loads are p + (1 - t) (f0 - p), with the final loads p and the internal forces f0
/// at the start. The path therefore starts in equilibrium.
double Stepper::load(Body& body, const Vector& imposed) {
  const Vector initialImbalance = reactionsOf(body, equations_, loads_, conditions_);
  const double smallestStep = std::min(0.002, 0.02 / leastSteps_);
  return follow(body, {"fraction", 0, 1, 1.0 / leastSteps_, smallestStep, imposed,
                       [&](double fraction) { return Vector(loads_ + (1 - fraction) * initialImbalance); }});
}

void Stepper::refine(Body& body) {
  constexpr double stricter = 10;
  equilibrium_.tighten(stricter);
  Vector step = Vector::Zero(loads_.size());
  equilibrium_.advance(body, loads_, conditions_, travelled_, true, step);
  equilibrium_.tighten(1 / stricter);
}

double Stepper::push(Body& body, const Leg& leg) {
  equilibrium_.turnToUsualMethod();
  equilibrium_.unload(body, conditions_);
  return follow(body, {"fraction of the leg", 0, 1, 1.0 / leg.steps, 0.002 / leg.steps, leg.imposed,
                       [&](double) { return loads_; }, &leg});
}

double Stepper::follow(Body& body, const Path& path) {
  // A step may be this much longer to reach the end, so that no tiny last step is left.
  constexpr double lastStepAllowance = 1.05;
  double at = path.start;
  double size = path.largestStep;
  double failedAt = unlimited;
  Vector rate = equilibrium_.linearResponse(path.imposed);
  travelled_ = Vector::Zero(rate.size());
  bool hasConverged = false;
  while (at < path.end) {
    const double next = at + lastStepAllowance * size >= path.end ? path.end : at + size;
    Vector step = (next - at) * rate;

    const double damping =
        path.leg != nullptr ? path.leg->drag() / ((next - at) * path.imposed.lpNorm<Eigen::Infinity>()) : 0;
    equilibrium_.scaleDynamicStiffness(damping);
    const bool converged =
        equilibrium_.advance(body, path.loads(next), conditions_, travelled_, next == path.end, step);
    equilibrium_.announceStall(reporter_);
    reporter_.progress(fmt::format("{} {:.3f}, {} iterations", path.name, next, iterations()),
                       (at - path.start) / (path.end - path.start));

    // Where Newton's method fails, one loose node can hide the mechanism.
    if (step.allFinite() && (converged || (!hasConverged && !equilibrium_.usesNewton()))) lastMotion_ = step;
    if (!converged) {
      if (next - at <= path.smallestStep) {
        if (equilibrium_.turnToNextMethod()) continue;
        break;
      }
      size = (next - at) / 2;
      failedAt = next;
      continue;
    }
    hasConverged = true;
    ++steps_;
    rate = step / (next - at);
    travelled_ += step;
    at = next;
    if (path.leg != nullptr) path.leg->onStep(at, step, damping);
    // The steps bisect towards the point of the last failure, and grow again once that point is passed.
    if (at < failedAt - 0.01 * path.smallestStep && failedAt < unlimited) {
      size = failedAt - at > path.smallestStep ? (failedAt - at) / 2 : failedAt - at;
    } else {
      failedAt = unlimited;
      size = std::min(2 * size, path.largestStep);
    }
  }
  if (equilibrium_.failedReturns() > 0)
    reporter_.warn(fmt::format("analysis '{}': in some steps {}, so those steps were cut", reporter_.subject,
                               StressReturnError().what()));
  return at;
}

}  // namespace kingpost
