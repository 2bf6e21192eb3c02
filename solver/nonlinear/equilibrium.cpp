#include "solver/nonlinear/equilibrium.hpp"

#include <utility>

#include "base/errors.hpp"
#include "base/memory.hpp"
#include "solver/model/locator.hpp"
#include "solver/model/solver_choice.hpp"
#include "solver/model/stability.hpp"
#include "solver/nonlinear/anderson.hpp"
#include "solver/nonlinear/line_search.hpp"
#include "solver/nonlinear/node_patch.hpp"

namespace kingpost {
namespace {

constexpr int mostIterations = 30;
/// A factorisation costs some tens of iterations.
constexpr int refreshInterval = 30;
/// From this iteration on, every second one may end with a NodePatch.
constexpr int firstPatch = 5;
/// The fraction of the elastic stiffness that the preconditioner keeps at a yielding point. With a smaller fraction,
/// points that unload make the iterations overshoot.
constexpr double tangentFloor = 0.2;
/// That fraction in Newton's method, whose next factor corrects an overshoot.
constexpr double newtonFloor = 0.003;
/// One node may be out of balance by this many times the tolerance.
constexpr double nodalAllowance = 25;
/// A static state with a larger error is not committed, because it would leave strains that the loads never caused.
constexpr double largestUnsettledError = 0.1;
/// Strength is only a part of the forces in the yielding elements, so a collapse load needs a stricter tolerance.
constexpr double workErrorWeight = 5;
constexpr double roundOff = 1e-9;

/// The length that turns each degree of freedom into a displacement. An end rotation deflects an element by up to about
/// a quarter of its length for each radian. A single beam element on two supports has no other motion.
Vector leversOf(const Model& model) {
  Vector levers = model.translation(Vec3::Ones());
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.kindOf(e) == PartKind::Solid || model.partOf(e).isAxial()) continue;
    const double lever = extentOf(model.pointsOf(e)) / 4;
    for (const int node : model.elements[e].cell.nodes) {
      auto rotations = levers.segment<3>(model.dof(node, 3));
      rotations = rotations.cwiseMax(lever);
    }
  }
  return levers;
}

}  // namespace

Equilibrium::Equilibrium(const Body& body, const Equations& equations, const Conditions& conditions, double tolerance,
                         const SymmetricMatrix& dynamicStiffness, const std::optional<PoreCoupling>& water)
    : equations_(equations),
      tolerance_(tolerance),
      referenceLength_(0.25 * body.model().bounds.diagonal().norm()),
      isTranslation_(equations.pick(body.model().translation(Vec3::Ones()))),
      levers_(equations.pick(leversOf(body.model()))),
      dynamicStiffness_(dynamicStiffness),
      usesBfgs_(body.isFramework()) {
  const Vector none = Vector::Zero(body.model().dofCount());
  const Blocks elastic = body.tangent(none, conditions, 1);
  makePattern(equations.expansion(), elastic).swap(matrix_);
  solver_ = addBlocksAndChooseSolver(
      matrix_, elastic, body.model(), equations,
      {SolverWork::Kind::Equilibrium, 0, conditions.drains, water, body.model().hasLargeDisplacements});
  requireMemory(solver_->bytes());
  addWithinPattern(matrix_, 1, dynamicStiffness_);
  // With large displacements, the factor also tells whether a state is stable.
  if (!usesBfgs_ && !body.model().hasLargeDisplacements) solver_->serveEstimatesOnly();
  prepareOrExplain(*solver_, matrix_, body.model(), equations);
}

void Equilibrium::announceStall(Reporter& reporter) {
  if (solver_->hasStalled() && !std::exchange(hasAnnouncedStall_, true))
    reporter.announce("the iterative solver has stalled, so the direct one goes on");
  if (!solverError_.empty())
    reporter.warn(fmt::format("analysis '{}': a step that had failed could not be tried by Newton's method: {}",
                              reporter.subject, std::exchange(solverError_, {})));
}

double Equilibrium::sizeOfStep(const Vector& step) const {
  return step.size() == 0 ? 0 : step.cwiseProduct(levers_.head(step.size())).lpNorm<Eigen::Infinity>();
}

Vector Equilibrium::linearResponse(const Vector& imposed) const {
  Vector step = imposed;
  if (imposed.isZero(0)) return step;
  step.head(equations_.unknowns()) -= solver_->estimate(multiply(matrix_, imposed).topRows(equations_.unknowns()));
  return step;
}

Vector Equilibrium::stepUnder(const Vector& forces) const {
  Vector step = Vector::Zero(forces.size());
  step.head(equations_.unknowns()) = solver_->estimate(forces.head(equations_.unknowns()));
  return step;
}

Vector Equilibrium::residual(const Body& body, const Vector& loads, const Conditions& conditions, const Vector& step,
                             YieldingZone& zone) const {
  const NodalForces nodal = body.forces(expand(step), conditions);
  zone.area = zone.area.cwiseMax(equations_.pick(nodal.yieldingArea).head(equations_.unknowns()));
  zone.force = zone.force.cwiseMax(equations_.pick(nodal.yieldingForce).head(equations_.unknowns()));
  zone.energy = std::max(zone.energy, nodal.yieldingEnergy);
  Vector remaining = loads - equations_.gatherForces(nodal.internal);
  if (dynamicStiffness_.size() > 0) remaining -= dynamicFactor_ * multiply(dynamicStiffness_, step);
  zone.memberEnergy = nodal.memberEnergy;
  return remaining.head(equations_.unknowns());
}

void Equilibrium::assembleAt(const Body& body, const Conditions& conditions, const Vector& step, double floor) {
  const Vector nodal = expand(step);
  matrix_.coeffs().setZero();
  addBlocks(matrix_, equations_.expansion(), body.tangent(nodal, conditions, floor));
  addWithinPattern(matrix_, dynamicFactor_, dynamicStiffness_);
}

void Equilibrium::refresh(const Body& body, const Conditions& conditions, const Vector& step) {
  refreshedAt_ = iterations_;
  if (usesNewton()) {
    assembleAt(body, conditions, step, newtonFloor);
    if (solver_->prepare(matrix_)) return;
  }
  assembleAt(body, conditions, step, tangentFloor);
  if (solver_->prepare(matrix_)) return;
  assembleAt(body, conditions, step, 1);
  factoriseShifted();
}

bool Equilibrium::isRefreshDue(int iteration) const {
  return usesNewton() ? iteration % 2 == 1 : iteration == 3 && iterations_ >= refreshedAt_ + refreshInterval;
}

bool Equilibrium::turnToNextMethod() {
  constexpr int methods = 3;
  if (usesBfgs_ || ++failedMethods_ >= methods) return false;
  method_ = static_cast<Method>((static_cast<int>(method_) + 1) % methods);
  expireFactor();
  return true;
}

void Equilibrium::turnToUsualMethod() {
  failedMethods_ = 0;
  method_ = Method::Usual;
}

void Equilibrium::unload(const Body& body, const Conditions& conditions) {
  assembleAt(body, conditions, Vector::Zero(equations_.count()), 1);
  factoriseShifted();
}

/// A straight column is in equilibrium beyond its buckling load, but is not stable. A stable state has a positive
/// definite tangent stiffness.
bool Equilibrium::isStable(const Body& body, const Conditions& conditions, const Vector& step) {
  if (!body.model().hasLargeDisplacements || dynamicStiffness_.size() > 0) return true;
  constexpr double memberTangentFloor = 1e-3;
  assembleAt(body, conditions, step, usesBfgs_ ? memberTangentFloor : tangentFloor);
  if (solver_->prepare(matrix_)) return true;
  unload(body, conditions);
  return false;
}

/// The largest of three errors, with the residual r and the preconditioner P:
///   stress        sqrt(r' P^-1 r / W), where W is twice the elastic energy of distortion at the points that yield
///   nodal force   the largest |r_i| / (nodalAllowance * the force of the stresses on node i), in yielding elements
///   displacement  the largest correction that is still to come, divided by the largest displacement so far
/// Elastic regions add nothing to the first two denominators, so a large elastic region cannot hide a local collapse.
double Equilibrium::errorOf(const YieldingZone& zone, const Vector& residual, const Vector& correction,
                            const Vector& direction, double travelled) const {
  const double energy = std::abs(correction.dot(residual));
  if (!std::isfinite(energy)) return unlimited;
  return std::max(
      {zone.energy > 0 ? std::sqrt(energy / zone.energy) : 0, nodalErrorsOf(zone, residual).lpNorm<Eigen::Infinity>(),
       std::max(sizeOfStep(correction), sizeOfStep(direction)) / (travelled + roundOff * referenceLength_)});
}

Vector Equilibrium::nodalErrorsOf(const YieldingZone& zone, const Vector& residual) {
  // Where soil has almost no stress, as at the surface, the mean stress of the yielding zone is the measure.
  const double meanStress = zone.area.sum() > 0 ? zone.force.sum() / zone.area.sum() : 0;
  return (zone.force.array() > 0)
      .select(residual.array().abs() / (nodalAllowance * (zone.force + meanStress * zone.area).array()), 0);
}

std::optional<NodePatch> Equilibrium::patchOfLaggards(const YieldingZone& zone, const Vector& residual,
                                                      const Vector& correction, const Vector& direction,
                                                      double travelled) const {
  // An iteration of a smaller model costs less than a patch does, and so does one that is thirty times its size.
  constexpr Index fewestUnknowns = 10000;
  const Index unknowns = residual.size();
  const Index largestPatch = unknowns / 30;
  // In consolidation the pore pressures tie all nodes together, and in a step in time inertia holds each node.
  if (unknowns < fewestUnknowns || furtherError_ || dynamicStiffness_.size() > 0) return std::nullopt;
  // Near collapse, slow nodes belong to the mechanism.
  if (hasFailed_) return std::nullopt;
  const Vector toCome = correction.cwiseAbs().cwiseMax(direction.cwiseAbs()).cwiseProduct(levers_.head(unknowns));
  const Vector errors = nodalErrorsOf(zone, residual).cwiseMax(toCome / travelled);
  // The next iteration will probably remove a smaller error.
  if (!(errors.maxCoeff() > 2 * tolerance_)) return std::nullopt;
  std::vector<bool> isLate(unknowns);
  for (Index i = 0; i < unknowns; ++i) isLate[i] = errors[i] > tolerance_;
  return NodePatch::around(isLate, matrix_, equations_, largestPatch);
}

/// The work error r . du / (f . |du|), with the forces f in the yielding elements. Near collapse the step du is the
/// mechanism, so this ratio is the error in the collapse load, whatever stiffness the iterations assume.
double Equilibrium::workErrorOf(const YieldingZone& zone, const Vector& residual, const Vector& step) const {
  const double resisting = zone.force.dot(step.head(residual.size()).cwiseAbs());
  return resisting > 0 && sizeOfStep(step) > roundOff * referenceLength_
             ? residual.dot(step.head(residual.size())) / resisting
             : 0;
}

Equilibrium::Outcome Equilibrium::solve(const Body& body, const Vector& loads, const ConditionsOfStep& conditionsOf,
                                        double travelled, bool isLast, Vector& step) {
  const Index unknowns = equations_.unknowns();
  Anderson history(unknowns);
  YieldingZone zone{Vector::Zero(unknowns), Vector::Zero(unknowns)};
  Vector unbalanced = residual(body, loads, conditionsOf(step), step, zone);
  Vector correction = solver_->estimate(unbalanced);
  double lastError = unlimited;
  // Only forces can take a body past its collapse: not an imposed displacement, nor a step in time.
  const bool mayCollapse = dynamicStiffness_.size() == 0 && step.tail(step.size() - unknowns).isZero(0);
  double leastError = unlimited;
  Vector best;
  for (int iteration = 0;; ++iteration, ++iterations_) {
    if (isRefreshDue(iteration)) {
      refresh(body, conditionsOf(step), step);
      history.forget();
      correction = solver_->estimate(unbalanced);
    }
    Vector direction = history.direction(unbalanced, correction);
    double error = errorOf(zone, unbalanced, correction, direction, travelled + sizeOfStep(step));
    const double workError = mayCollapse ? workErrorWeight * workErrorOf(zone, unbalanced, step) : 0;
    error = std::max(error, workError);
    if (furtherError_) error = std::max(error, furtherError_(correction));
    const bool shouldContinue = iteration < mostIterations && (iteration == 0 || (isLast && error < 0.6 * lastError));
    if (error < roundOff || (error <= tolerance_ && !shouldContinue)) return Outcome::Converged;
    if (error == unlimited || (iteration > 1 && sizeOfStep(step) > referenceLength_ + 10 * travelled))
      return Outcome::Diverged;
    // Soil that has flowed too far does not come back, and would hold a soft wall bent beyond what the loads do.
    const bool hasOvershot = workError < -tolerance_;
    if (iteration > 2 && error < leastError && !hasOvershot) {
      leastError = error;
      best = step;
    }
    if (iteration == mostIterations) {
      if (best.size() == 0 || (hasOvershot && leastError > largestUnsettledError)) return Outcome::Overshot;
      step = best;
      return leastError <= largestUnsettledError || dynamicStiffness_.size() > 0 ? Outcome::Unsettled
                                                                                 : Outcome::Diverged;
    }
    lastError = error;

    // Where a body slides without resistance, the secant direction has a huge length and either sign.
    constexpr double hugeLengthRatio = 30;
    if (direction.dot(unbalanced) < 0 && sizeOfStep(direction) > hugeLengthRatio * sizeOfStep(correction))
      direction = -direction;
    const Vector start = step;
    Vector nextUnbalanced;
    const auto forceAt = [&](double length) {
      step.head(unknowns) = start.head(unknowns) + length * direction;
      nextUnbalanced = residual(body, loads, conditionsOf(step), step, zone);
      return direction.dot(nextUnbalanced);
    };
    direction *= shortenedLength(forceAt, direction.dot(unbalanced));
    const bool haveStressesConverged = std::abs(correction.dot(unbalanced)) < tolerance_ * tolerance_ * zone.energy;
    if (haveStressesConverged && iteration >= firstPatch && iteration % 2 == 1) {
      const auto patch = patchOfLaggards(zone, nextUnbalanced, correction, direction, travelled + sizeOfStep(step));
      if (const auto change =
              patch ? patch->settle(body, expand(step), conditionsOf(step), nextUnbalanced) : std::nullopt) {
        direction += *change;
        forceAt(1);
      }
    }
    const Vector nextCorrection = solver_->estimate(nextUnbalanced);
    history.record(direction, unbalanced - nextUnbalanced, correction - nextCorrection);
    unbalanced = std::move(nextUnbalanced);
    correction = nextCorrection;
  }
}

/// Under non-associated flow a step may have no exact solution, and the iterations circle near equilibrium. The best
/// iterate is then committed, which lets points unload, and the iterations start again under the same loads.
bool Equilibrium::advance(Body& body, const Vector& loads, const ConditionsOfStep& conditionsOf,
                          const Vector& travelled, bool isLast, Vector& step) {
  const int mostRounds = method_ == Method::Patient ? 40 : 9;
  std::optional<Body> start;
  Vector remaining = loads;
  Vector increment = step;
  step.setZero();
  const auto conditionsAfter = [&](const Vector& further) { return conditionsOf(step + further); };
  for (int round = 0; round < mostRounds; ++round) {
    Outcome outcome = Outcome::Diverged;
    try {
      if (hasExpired_) refresh(body, conditionsAfter(increment), increment);
      hasExpired_ = false;
      const Outcome found =
          usesBfgs_ ? descend(body, remaining, conditionsAfter(increment), isLast, increment)
                    : solve(body, remaining, conditionsAfter, sizeOfStep(travelled + step), isLast, increment);
      if (found != Outcome::Converged || isStable(body, conditionsAfter(increment), increment)) outcome = found;
    } catch (const StressReturnError&) {
      ++failedReturns_;
    } catch (const AnalysisError& error) {
      // A linear solver may fail on Newton's matrix, which is almost singular at a collapse. The step then has failed.
      if (!usesNewton()) throw;
      solverError_ = error.what();
      expireFactor();
    }
    if (outcome == Outcome::Diverged) break;
    if (outcome == Outcome::Overshot) {
      increment /= 2;
      continue;
    }
    step += increment;
    if (outcome == Outcome::Unsettled && !start) start = body;
    body.commit(expand(increment), conditionsOf(step));
    if (outcome == Outcome::Converged) {
      failedMethods_ = 0;
      return true;
    }
    if (dynamicStiffness_.size() > 0) remaining -= dynamicFactor_ * multiply(dynamicStiffness_, increment);
    increment.setZero();
  }
  step += increment;
  if (start) body = std::move(*start);
  hasFailed_ = true;
  return false;
}

}  // namespace kingpost
