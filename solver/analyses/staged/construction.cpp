#include "solver/analyses/staged/construction.hpp"

#include "base/errors.hpp"
#include "solver/groups/initial_stress.hpp"
#include "solver/groups/member_group.hpp"
#include "solver/model/imposed.hpp"
#include "solver/nonlinear/failure_place.hpp"
#include "solver/results/balance.hpp"
#include "solver/results/summarise.hpp"

namespace kingpost {
namespace {

/// The degrees of freedom of the solids that a water level runs through.
std::vector<int> dofsAtWaterLevels(const Model& model, const Water& water) {
  std::vector<int> dofs;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.kindOf(e) != PartKind::Solid) continue;
    const Vector heights = model.pointsOf(e).row(model.definition.up);
    for (const AxisPlane& kink : water.kinks(model.elements[e].id)) {
      if (heights.minCoeff() > kink.at - model.tolerance() || heights.maxCoeff() < kink.at + model.tolerance())
        continue;
      for (const int dof : model.dofsOf(e)) dofs.push_back(dof);
    }
  }
  return dofs;
}

}  // namespace

Construction::Construction(const StagedAnalysis& analysis, AnalysisContext& context)
    : analysis_(analysis),
      journal_(context.journal()),
      reporter_(context.reporter()),
      offsets_(offsetsOf(analysis.imperfection, context)),
      plan_(*context.finishedModel().whole),
      finder_(plan_.whole),
      everYielding_(Plan::everYielding(plan_.whole, analysis.construction)) {}

void Construction::start() {
  const StageSequence& sequence = analysis_.construction;
  plan_.apply(sequence.start, true);
  if (sequence.initialStress == InitialStress::None) return;
  reporter_.step("initial stress");
  const bool isAtRest = sequence.initialStress == InitialStress::K0;
  rebuild(isAtRest, true);
  // Displacements count from the end of the initial stress.
  body_->sagLoads.clear();
  const auto state = [&](Archive& archive) { archive("body", *body_); };
  if (journal_.restore(0, state)) return;

  const std::vector<int> tooWeak = isAtRest ? materialsBeyondStrength(*body_) : std::vector<int>();
  for (const int material : tooWeak) {
    reporter_.warn(
        fmt::format("{}: its stress at rest lies beyond its strength, so the analysis starts from another "
                    "stress than K0 gives; check k0, ocr and the strength",
                    body_->model().definition.materials[material].where));
  }
  // A stress at rest is corrected in one step.
  const StepSettings settings{isAtRest ? 1 : analysis_.stepping.steps, analysis_.stepping.tolerance};
  Stepper stepper(*body_, *equations_, equations_->gatherForces(load_.forces), settings, true, reporter_);
  const bool mayBeUneven = isAtRest && isOutOfBalanceAwayFromWater(stepper);
  const Vector unmoved = Vector::Zero(equations_->count());
  double fraction = stepper.load(*body_, unmoved);
  if (!isAtRest && fraction == 1 && overconsolidate(*body_)) fraction = stepper.load(*body_, unmoved);
  if (fraction < 1) {
    throw AnalysisError(
        fmt::format("the ground cannot stand under its own weight: equilibrium is lost at a fraction of {:.3f}; {}",
                    fraction, describeYielding(body_->model(), stepper.lastMotion())));
  }
  if (const Balance balance = settle(stepper); !balance.passes())
    throw AnalysisError("in the initial stress " + describeImbalance(balance));
  if (const double moved = body_->displacements.lpNorm<Eigen::Infinity>();
      mayBeUneven && moved > noticeableMovement()) {
    reporter_.warn(
        fmt::format("{}: the stress at rest was not in equilibrium, and the ground moved {:.3g} mm to find it; "
                    "{}",
                    sequence.start.where, 1000 * moved,
                    tooWeak.empty() ? R"(unless its surface and layers are level, use initial_stress = "gravity")"
                                    : "a material is too weak for it"));
  }
  body_->displacements.setZero();
  journal_.save(0, state);
}

void Construction::run(const Stage& stage, StageOutcome& outcome) {
  reporter_.step("stage " + stage.name);
  plan_.apply(stage, false);
  if (body_ && stage.resetsDisplacements) body_->resetDisplacements();
  rebuild(false, stage.drains);
  for (const auto& [bar, force] : plan_.prestress) leastScale_ = std::max(leastScale_, std::abs(force));
  const auto state = [&](Archive& archive) {
    archive("body", *body_)("load_fraction", outcome.loadFraction)("steps", outcome.steps)("iterations",
                                                                                           outcome.iterations);
    if (archive.format() < 4) archive("factor_of_safety", outcome.earlierFactorOfSafety);
    archive("mechanism", outcome.mechanism);
  };
  if (!journal_.restore(++stagesBegun_, state)) {
    solve(stage, outcome);
    journal_.save(stagesBegun_, state);
  }
  leftOver_ = unbalancedForces();
  balance_ = balanceOf(leftOver_);
  leastScale_ = balance_.scale;
}

SafetyCurve Construction::findSafety(const Stage& stage) {
  reporter_.step("stage " + stage.name + ": strength reduction");
  SafetyCurve curve;
  const auto state = [&](Archive& archive) { archive("safety", curve); };
  // These checkpoints are numbered after those of all stages.
  const int checkpoint = sizeOf(analysis_.construction.stages) + stagesBegun_;
  if (journal_.restore(checkpoint, state)) return curve;
  curve = reduceStrength(*body_, *equations_, equations_->gatherForces(load_.forces), analysis_.stepping, stage.drains,
                         reporter_);
  journal_.save(checkpoint, state);
  return curve;
}

Results Construction::summarise(const std::vector<RecoveryPoints>& points) const {
  Results results = summariseBody(*body_, load_, *equations_, leftOver_, points);
  results.balance = balance_;
  return results;
}

/// Makes the body, the load and the equations of the plan's present stage.
void Construction::rebuild(bool isAtRest, bool drains) {
  const BeamLoads previousLoads = std::move(load_.beamLoads);
  const auto model = std::make_shared<Model>(buildStage(plan_.whole, plan_.configuration, reporter_));
  const std::vector<OpenFace> faces = finder_.find(*model, plan_.water);
  model->places.dugFloor = dugFloorNodes(*model, plan_, faces);
  if (analysis_.hasLargeDisplacements) allowLargeDisplacements(*model, offsets_);
  load_ = combineLoads(*model, plan_.configuration.loadsInUse());
  load_.add(selfWeight(*model), 1);
  addSaturation(*model, plan_.water, load_);
  addOpenWater(*model, plan_.water, faces, load_);

  const auto adjustStresses = [&](Body& body) {
    if (isAtRest) setStressAtRest(body, plan_.water);
    if (drains) dissipateExcessPressure(body);
  };
  auto next = std::make_unique<Body>(model);
  next->startHistory(
      {std::make_shared<const Water>(plan_.water), plan_.prestress, everYielding_, body_.get(), adjustStresses});
  next->takeSag(load_.beamLoads, body_.get(), previousLoads);
  body_ = std::move(next);
  conditions_ = {drains};
  equations_.emplace(equationsOf(*model, imposedDofs(*model, load_)));
}

void Construction::solve(const Stage& stage, StageOutcome& outcome) {
  Stepper stepper(*body_, *equations_, equations_->gatherForces(load_.forces), analysis_.stepping, stage.drains,
                  reporter_);
  const Vector imposed = imposedMotion(body_->model(), *equations_, load_);
  outcome.loadFraction = imposed.isZero(0) && isUnchanged() ? 1 : stepper.load(*body_, imposed);
  const bool stands = outcome.loadFraction == 1 && settle(stepper).passes();
  outcome.steps = stepper.steps();
  outcome.iterations = stepper.iterations();
  if (!stands) outcome.mechanism = stepper.lastMotion();
}

Balance Construction::balanceOf(const Vector& unbalanced) const {
  LoadCase load{{}, {}, load_.displacements};
  load.totals = load_.totals;
  if (analysis_.hasLargeDisplacements) {
    Vec3 moment = Vec3::Zero();
    for (const MemberGroup* members : body_->groups<MemberGroup>()) moment += members->secondOrderMoment();
    load.total("second_order", LoadTotal::Source::SecondOrder).addMoment(moment);
  }
  return kingpost::balanceOf(body_->model(), *equations_, load,
                             {equations_->gatherForces(unbalanced), [&] { return Vector(unbalanced); }},
                             std::max(analysis_.stepping.tolerance, Balance::linearTolerance), leastScale_);
}

/// The iterations judge the stresses and the nodes one by one. Where what is left adds up, they go on.
Balance Construction::settle(Stepper& stepper) {
  Balance balance = balanceOf(unbalancedForces());
  if (balance.passes()) return balance;
  stepper.refine(*body_);
  return balanceOf(unbalancedForces());
}

/// Whether the forces are those that the last stage ended with. That stage met the tolerance, and more iterations would
/// only let non-associated soil creep.
bool Construction::isUnchanged() const {
  return leftOver_.size() == load_.forces.size() &&
         (unbalancedForces() - leftOver_).lpNorm<Eigen::Infinity>() <= 1e-12 * leastScale_;
}

/// A few stress points cannot hold the kink that a water level makes within an element. The small imbalance that this
/// leaves does not mean that the ground is uneven.
bool Construction::isOutOfBalanceAwayFromWater(const Stepper& stepper) const {
  const std::vector<int> ignored = dofsAtWaterLevels(body_->model(), plan_.water);
  if (ignored.empty()) return true;
  Vector imbalance = unbalancedForces();
  imbalance(ignored).setZero();
  return stepper.elasticMovement(equations_->gatherForces(imbalance)) > noticeableMovement();
}

}  // namespace kingpost
