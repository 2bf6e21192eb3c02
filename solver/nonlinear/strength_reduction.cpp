#include "solver/nonlinear/strength_reduction.hpp"

#include <fmt/core.h>

#include "solver/groups/solid_group.hpp"
#include "solver/model/locator.hpp"

namespace kingpost {
namespace {

/// The curve has levelled off when a doubling of the movement changes the factor by less than this share.
constexpr double levelRise = 0.005;
/// On the level part, each step adds this share to the movement so far.
constexpr double growth = 0.5;
/// Of ln F in one step. Loose soil at a surface can move whatever the factor is, and would drag it down.
constexpr double largestFall = 0.02;
constexpr double smallestRise = 0.02;
constexpr int mostHalvings = 6;
constexpr int mostSteps = 600;

/// The movement beyond which a theory of small strains no longer describes a model.
double absurdMovement(const Model& model) {
  const Box& bounds = model.solidBounds.isEmpty() ? model.bounds : model.solidBounds;
  return 0.05 * bounds.sizes()[model.definition.up];
}

/// The mean translation of each element. Single nodes of a surface without stress can move erratically.
Points elementMovements(const Model& model, const Vector& displacements) {
  Points movements = Points::Zero(3, sizeOf(model.elements));
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const std::vector<int>& nodes = model.elements[e].cell.nodes;
    for (const int node : nodes) movements.col(e) += displacements.segment<3>(model.dof(node, 0)) / sizeOf(nodes);
  }
  return movements;
}

/// The share by which the factor has risen while the movement doubled to this size.
double riseUpTo(const SafetyCurve& curve, double displacement) {
  return curve.factorAt(displacement) / curve.factorAt(displacement / 2) - 1;
}

/// Soil that is not associated can go on softening slowly on the level part.
bool hasLevelledOff(const SafetyCurve& curve) {
  const double moved = curve.displacements.back();
  const auto firstMove = std::upper_bound(curve.displacements.begin(), curve.displacements.end(), 0.0);
  if (firstMove == curve.displacements.end() || moved < 8 * *firstMove) return false;
  const double last = riseUpTo(curve, moved);
  const double before = riseUpTo(curve, moved / 2);
  // At its start the curve also rises little in a doubling, but there each doubling gives more than the last.
  return last > -2 * levelRise && last < levelRise && std::abs(before) < 2 * levelRise &&
         last <= std::max(before, levelRise / 5);
}

/// An arc-length method (Riks 1979) for the factor F. A step du of the length |du| has
///   ln F = ln F_old + rise (1 - |du| / reach)
/// A stiff body therefore takes the whole rise, and a mechanism moves by the reach at a constant factor. Each step has
/// a solution, so the result does not depend on how long the iterations go on.
class Reduction {
 public:
  Reduction(Body& body, const Equations& equations, Vector loads, const StepSettings& settings, bool drains)
      : body_(body),
        equations_(equations),
        loads_(std::move(loads)),
        drains_(drains),
        largestRise_(std::max(0.5 / settings.steps, smallestRise)),
        weights_(sizeOf(body.model().elements)),
        equilibrium_(body, equations, {drains}, settings.tolerance),
        travelled_(Vector::Zero(loads_.size())),
        lastStep_(travelled_) {
    for (Index e = 0; e < weights_.size(); ++e) weights_[e] = extentOf(body.model().pointsOf(static_cast<int>(e)));
  }

  SafetyCurve run(Reporter& reporter) {
    using enum SafetyCurve::End;
    if (!findStart()) return finish(Stalls);
    const double farthest = absurdMovement(body_.model());
    for (int halvings = 0, steps = 0; halvings <= mostHalvings && steps < mostSteps; ++steps) {
      halvings = takeStep(std::ldexp(1, -halvings)) ? std::max(0, halvings - 1) : halvings + 1;
      equilibrium_.announceStall(reporter);
      reporter.progress(fmt::format("factor {:.3f} at {:.3g} mm, {} iterations", curve_.factors.back(),
                                    1000 * curve_.displacements.back(), equilibrium_.iterations()),
                        std::nullopt);
      if (curve_.displacements.back() > farthest) {
        curve_.factors.back() = curve_.factorAt(farthest);
        curve_.displacements.back() = farthest;
        return finish(std::abs(riseUpTo(curve_, farthest)) < 4 * levelRise ? LevelsOff : MovesTooFar);
      }
      if (curve_.factors.back() >= SafetyCurve::greatestFactor) return finish(Stands);
      if (hasLevelledOff(curve_)) return finish(LevelsOff);
    }
    return finish(Stalls);
  }

 private:
  Conditions conditionsAt(double factor) const { return {drains_, std::min(factor, SafetyCurve::greatestFactor)}; }
  Points movementsIn(const Vector& step) const { return elementMovements(body_.model(), equilibrium_.expand(step)); }
  /// Elements count by their size, so that the smallest ones at a corner do not decide it.
  double lengthOf(const Vector& step) const { return (movementsIn(step) * weights_.asDiagonal()).norm(); }

  /// Elements that no longer lock give up the forces that locking carried. If the ground cannot take those, the curve
  /// starts below a factor of one.
  bool findStart() {
    constexpr int steps = 4;
    const Vector imbalance = reactionsOf(body_, equations_, loads_, {drains_});
    if (imbalance.norm() <= 1e-12 * loads_.norm()) return true;
    const Body start = body_;
    for (double& factor = curve_.factors[0]; factor > 0.1; factor /= 2) {
      int done = 0;
      for (Vector moved = travelled_; done < steps; ++done) {
        Vector step = Vector::Zero(loads_.size());
        if (!equilibrium_.advance(body_, loads_ + (1 - (done + 1.0) / steps) * imbalance, conditionsAt(factor), moved,
                                  false, step))
          break;
        moved += step;
      }
      if (done == steps) return true;
      body_ = start;
    }
    return false;
  }

  /// `share` is that of a full step.
  bool takeStep(double share) {
    const double factor = curve_.factors.back();
    const double reach = share * fullReach();
    const auto useOf = [&](const Vector& step) { return reach > 0 ? lengthOf(step) / reach : 0; };
    const auto conditionsOf = [&](const Vector& step) {
      return conditionsAt(factor * std::exp(std::max(share * largestRise_ * (1 - useOf(step)), -largestFall)));
    };
    Vector step = Vector::Zero(loads_.size());
    if (lastUse_ > 0) step = lastUse_ * reach / lengthOf(lastStep_) * lastStep_;
    if (!equilibrium_.advance(body_, loads_, conditionsOf, travelled_, false, step)) return false;
    lastStep_ = step;
    lastUse_ = std::min(1.0, useOf(step));
    travelled_ += step;
    curve_.factors.push_back(conditionsOf(step).strengthReduction.value());
    curve_.displacements.push_back(
        std::max(curve_.displacements.back(), movementsIn(travelled_).colwise().norm().maxCoeff()));
    return true;
  }

  /// At first it is a multiple of the elastic response to a full rise. That response comes only from what yields, so a
  /// small mechanism in a large model is followed as closely as it is alone.
  double fullReach() const {
    constexpr double elasticMultiple = 3;
    const Vector released =
        reactionsOf(body_, equations_, loads_, conditionsAt(curve_.factors.back() * std::exp(largestRise_)));
    return std::max(elasticMultiple * lengthOf(equilibrium_.stepUnder(released)), growth * lengthOf(travelled_));
  }

  SafetyCurve finish(SafetyCurve::End end) {
    curve_.end = end;
    curve_.mechanism = equilibrium_.expand(lastStep_);
    return curve_;
  }

  Body& body_;
  const Equations& equations_;
  Vector loads_;
  bool drains_;
  double largestRise_;  ///< Of ln F in one step.
  Vector weights_;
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
  return factors.back();
}

double SafetyCurve::factor() const {
  return end == End::LevelsOff ? factors.back() : *std::max_element(factors.begin(), factors.end());
}

SafetyCurve reduceStrength(Body body, const Equations& equations, const StepSettings& settings, bool drains,
                           Reporter& reporter) {
  body.lockOffJacks();
  // What the stage has left out of balance stays so, and is not taken for a movement that the reduction causes.
  Vector loads = body.internalForces({drains});
  for (SolidGroup* solids : body.groups<SolidGroup>()) solids->averageVolumeChanges(drains, loads);
  return Reduction(body, equations, equations.gatherForces(loads), settings, drains).run(reporter);
}

}  // namespace kingpost
