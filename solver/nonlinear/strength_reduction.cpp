#include "solver/nonlinear/strength_reduction.hpp"

#include <fmt/core.h>

#include "base/errors.hpp"

namespace kingpost {
namespace {

/// The curve has levelled off when a doubling of the movement raises the factor by less than this share.
constexpr double levelRise = 0.005;
/// On the level part, each step adds this share to the movement so far.
constexpr double growth = 0.5;
constexpr int mostHalvings = 6;
constexpr int mostSteps = 400;

/// The movement beyond which a theory of small strains no longer describes a model.
double absurdMovement(const Model& model) {
  const Box& bounds = model.solidBounds.isEmpty() ? model.bounds : model.solidBounds;
  return 0.05 * bounds.sizes()[model.definition.up];
}

/// The largest mean translation of an element. Single nodes of a surface without stress can move erratically.
double largestMovement(const Model& model, const Vector& displacements) {
  double largest = 0;
  for (const ModelElement& element : model.elements) {
    Vec3 sum = Vec3::Zero();
    for (const int node : element.cell.nodes) sum += displacements.segment<3>(model.dof(node, 0));
    largest = std::max(largest, sum.norm() / sizeOf(element.cell.nodes));
  }
  return largest;
}

bool hasLevelledOff(const SafetyCurve& curve) {
  const double moved = curve.displacements.back();
  const double lastRise = curve.factor() / curve.factorAt(moved / 2) - 1;
  const double riseBefore = curve.factorAt(moved / 2) / curve.factorAt(moved / 4) - 1;
  // At its very start the curve also rises little in a doubling, but there each doubling gives more than the last.
  return moved > 0 && lastRise < levelRise && lastRise <= std::max(riseBefore, levelRise / 10) &&
         riseBefore < 4 * levelRise;
}

/// An arc-length method (Riks 1979) for the factor F. A step du of the length |du| has
///   ln F = ln F_old + rise (1 - |du| / reach)
/// A stiff body therefore takes the whole rise, and a mechanism moves by the reach at a constant factor. Each step has
/// a solution, so the result does not depend on how long the iterations go on.
class Reduction {
 public:
  Reduction(Body& body, const Equations& equations, const Vector& loads, const StepSettings& settings, bool drains)
      : body_(body),
        equations_(equations),
        loads_(loads),
        drains_(drains),
        largestRise_(0.5 / settings.steps),
        equilibrium_(body, equations, {drains}, settings.tolerance),
        travelled_(Vector::Zero(loads.size())),
        lastStep_(travelled_) {}

  SafetyCurve run(Reporter& reporter) {
    const double farthestMovement = absurdMovement(body_.model());
    for (int halvings = 0, steps = 0; halvings <= mostHalvings && steps < mostSteps; ++steps) {
      const bool converged = takeStep(std::ldexp(1, -halvings));
      halvings = converged ? std::max(0, halvings - 1) : halvings + 1;
      reporter.progress(fmt::format("factor {:.3f} at {:.3g} mm, {} iterations", curve_.factor(),
                                    1000 * curve_.displacements.back(), equilibrium_.iterations()));
      if (curve_.factor() >= SafetyCurve::greatestFactor) return finish(SafetyCurve::End::Stands);
      if (hasLevelledOff(curve_)) return finish(SafetyCurve::End::LevelsOff);
      if (curve_.displacements.back() > farthestMovement) {
        curve_.factors.back() = curve_.factorAt(farthestMovement);
        curve_.displacements.back() = farthestMovement;
        return finish(SafetyCurve::End::MovesTooFar);
      }
    }
    return finish(SafetyCurve::End::Stalls);
  }

 private:
  Conditions conditionsAt(double factor) const { return {drains_, std::min(factor, SafetyCurve::greatestFactor)}; }

  /// `share` is that of a full step.
  bool takeStep(double share) {
    const double factor = curve_.factor();
    const double rise = share * largestRise_;
    const double reach = share * fullReach();
    const auto conditionsOf = [&](const Vector& step) {
      const double used = reach > 0 ? equilibrium_.lengthOfStep(step) / reach : 0;
      return conditionsAt(factor * std::exp(rise * (1 - std::min(used, 3.0))));
    };
    Vector step = lastStep_;
    if (lastUse_ > 0) step *= lastUse_ * reach / equilibrium_.lengthOfStep(lastStep_);
    if (!equilibrium_.advance(body_, loads_, conditionsOf, travelled_, false, step)) return false;
    lastStep_ = step;
    lastUse_ = reach > 0 ? std::min(1.0, equilibrium_.lengthOfStep(step) / reach) : 0;
    travelled_ += step;
    curve_.factors.push_back(*conditionsOf(step).strengthReduction);
    curve_.displacements.push_back(
        std::max(curve_.displacements.back(), largestMovement(body_.model(), equilibrium_.expand(travelled_))));
    return true;
  }

  /// At first it is a multiple of the elastic response to a full rise. That response comes only from what yields, so a
  /// small mechanism in a large model is followed as closely as it is alone.
  double fullReach() const {
    constexpr double elasticMultiple = 3;
    const Vector released =
        reactionsOf(body_, equations_, loads_, conditionsAt(curve_.factor() * std::exp(largestRise_))) -
        reactionsOf(body_, equations_, loads_, conditionsAt(curve_.factor()));
    return std::max(elasticMultiple * equilibrium_.lengthOfStep(equilibrium_.stepUnder(released)),
                    growth * equilibrium_.lengthOfStep(travelled_));
  }

  SafetyCurve finish(SafetyCurve::End end) {
    curve_.end = end;
    curve_.mechanism = equilibrium_.expand(lastStep_);
    return curve_;
  }

  Body& body_;
  const Equations& equations_;
  const Vector& loads_;
  bool drains_;
  double largestRise_;  ///< Of ln F in one step.
  Equilibrium equilibrium_;
  Vector travelled_;
  Vector lastStep_;
  double lastUse_ = 0;  ///< The share of its reach that the last step moved.
  SafetyCurve curve_;
};

}  // namespace

double SafetyCurve::factorAt(double displacement) const {
  for (std::size_t i = 1; i < factors.size(); ++i) {
    if (displacements[i] < displacement) continue;
    const double span = displacements[i] - displacements[i - 1];
    return std::lerp(factors[i - 1], factors[i], span > 0 ? (displacement - displacements[i - 1]) / span : 0);
  }
  return factor();
}

SafetyCurve reduceStrength(Body body, const Equations& equations, const Vector& loads, const StepSettings& settings,
                           bool drains, Reporter& reporter) {
  body.lockOffBars();
  return Reduction(body, equations, loads, settings, drains).run(reporter);
}

}  // namespace kingpost
