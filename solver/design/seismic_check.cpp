#include "solver/design/seismic_check.hpp"

#include "base/errors.hpp"
#include "solver/analysis/static_analysis.hpp"
#include "solver/design/diaphragm.hpp"
#include "solver/design/member_checks.hpp"
#include "solver/design/storeys.hpp"
#include "solver/seismic/site.hpp"

namespace kingpost {
namespace {

/// All of one direction with 30% of the other.
Vector bothWays(const Matrix& sizes) { return 0.7 * sizes.rowwise().maxCoeff() + 0.3 * sizes.rowwise().sum(); }

/// The three forces of a diaphragm under shaking along one axis. Fpx acts on its own floor alone, and the storey forces
/// on the others.
Vec3 diaphragmDemand(const ShakenBuilding& b, const Storeys& storeys, int c, double surcharge) {
  const Model& model = b.system.model();
  const CutDefinition& cut = model.definition.cuts[c];
  const int axis = storeys.behaviour().axis;
  const auto forcesOf = [&](const States& states) { return inPlaneForces(cut, states.cutForces(c)); };
  const Vec3 twist = forcesOf(storeys.torsion()).cwiseAbs();
  const bool isCollector = cut.diaphragm->kind == Diaphragm::Kind::Collector;
  int level = b.floors.storeys();
  while (level > 0 && std::abs(b.floors[level].elevation - cut.at[model.definition.up]) > 1e-3) --level;
  // A slab of the basement passes on the building's forces, and has no Fpx of its own.
  if (level == 0)
    return (isCollector ? b.check.omega : b.check.rho * surcharge) *
           (storeys.scale() * storeys.peaks(forcesOf(b.modal)) + twist);

  const Vec3 ofAll = forcesOf(b.under(axis, storeys.forces()));
  const Vec3 ofOne = forcesOf(b.under(axis, Vector::Unit(b.floors.storeys(), level - 1)));
  const DiaphragmForce force = diaphragmForce(storeys.forces(), b.weights, level - 1, b.spectrum().sds * b.importance);
  const auto with = [&](double onOthers, double own) -> Vec3 {
    return (onOthers * ofAll + (own - onOthers * force.storey) * ofOne).cwiseAbs() + onOthers * twist;
  };
  if (isCollector)
    return (b.check.omega * with(1, force.storey).cwiseMax(with(1, std::min(force.formula, force.most))))
        .cwiseMax(surcharge * with(1, force.least));
  return surcharge * with(b.check.rho, std::max(force.value(), b.check.rho * force.storey));
}

void checkDiaphragms(const ShakenBuilding& b, const std::vector<Storeys>& directions,
                     const std::vector<States>& gravity, const std::vector<LoadCombination>& combinations,
                     Response& response) {
  const ModelDefinition& model = b.system.model().definition;
  const bool isRaised = b.category >= 'D' && isIrregular(response.checks, {"h1a", "h2", "h3", "h4", "v4"});
  for (int c = 0; c < sizeOf(model.cuts); ++c) {
    const CutDefinition& cut = model.cuts[c];
    if (!cut.diaphragm) continue;
    Matrix sizes(3, directions.size());
    for (int d = 0; d < sizeOf(directions); ++d)
      sizes.col(d) =
          diaphragmDemand(b, directions[d], c, isRaised && cut.diaphragm->kind != Diaphragm::Kind::Section ? 1.25 : 1);
    Mat3 steady;
    for (int k = 0; k < 3; ++k) steady.col(k) = inPlaneForces(cut, gravity[k].cutForces(c));
    Vec3 worst = Vec3::Zero();
    for (const LoadCombination& combination : combinations)
      worst = worst.cwiseMax((steady * combination.gravity).cwiseAbs() +
                             (combination.earthquake > 0 ? 1 : 0) * bothWays(sizes));
    designDiaphragm(cut, worst, true, response);
  }
}

Vector loadsOnFloors(const Model& model, const Floors& floors, const SeismicCheck& check) {
  const Vector forces = combineLoads(model, check.loads[0]).forces + combineLoads(model, check.loads[1]).forces;
  return floors.each([&](const Floors::Floor& floor) {
    double sum = 0;
    for (const int node : floor.carried) sum -= forces[model.dof(node, model.definition.up)];
    return sum;
  });
}

}  // namespace

void solveSeismicCheck(const SeismicCheck& check, LinearSystem& system, const std::vector<Stations>& stations,
                       Reporter& reporter, AnalysisResult& result) {
  const Model& model = system.model();
  const Floors floors(model, check);
  ShakenShapes shapes(check.shaking.basis, true, system, reporter);
  Matrix amplitudes = spectralAmplitudes(check.shaking, shapes, system, reporter, result);
  States modal = statesOf(shapes, MassKind::Lumped, system);

  reporter.step("checking the storeys");
  const Hazard& hazard = check.shaking.spectrum.hazard;
  const Vector levels = Vector::Map(check.levels.data(), sizeOf(check.levels));
  const ShakenBuilding building{
      check,
      system,
      floors,
      shapes,
      modal,
      floors.each([&](const Floors::Floor& floor) { return model.definition.gravity * floor.mass; }),
      levels.tail(floors.storeys()) - levels.head(floors.storeys()),
      sumsFromTop(loadsOnFloors(model, floors, check)),
      importanceFactor(hazard.riskCategory),
      designCategory(std::get<CodeSpectrum>(check.shaking.spectrum.shape), hazard)};
  std::vector<Storeys> directions;
  std::vector<StoreyBehaviour> behaviours;
  directions.reserve(check.axes.size());
  for (int d = 0; d < sizeOf(check.axes); ++d) {
    behaviours.push_back(directions.emplace_back(building, check.axes[d], amplitudes.col(d)).behaviour());
    if (!std::isfinite(directions[d].scale()))
      throw AnalysisError(
          fmt::format("the building cannot move along {}; leave that out of 'direction'", "xyz"[check.axes[d]]));
    amplitudes.col(d) *= directions[d].scale();
  }
  const std::vector<Check> irregularities = findIrregularities(model, floors, behaviours);

  modal.peak = PeakCombination(shapes.basis.modes, shapes.modal.damping, amplitudes, check.shaking.combination,
                               DirectionRule::HundredThirty);
  Response& response = result.response.emplace(summarise(modal, stations));
  response.reaction = modal.peak(shapes.baseShears());
  result.figures = {{{"design_category"}, std::string(1, building.category)},
                    {{"weight"}, building.weights.sum(), "kN"}};
  for (Storeys& storeys : directions) {
    if (building.category >= 'C' && isIrregular(irregularities, {"h1a"})) storeys.allowForTorsion();
    storeys.report(result);
  }
  response.checks.insert(response.checks.end(), irregularities.begin(), irregularities.end());

  reporter.step("checking members and diaphragms");
  std::vector<States> gravity;
  gravity.reserve(3);
  for (const std::vector<LoadFactor>& loads : check.loads)
    gravity.push_back(statesUnder(combineLoads(model, loads), system));
  const std::vector<LoadCombination> combinations = loadCombinations(building.spectrum().sds, check.rho, check.omega);
  for (int i = 0; i < sizeOf(combinations); ++i)
    result.figures.push_back({{"combinations", std::to_string(i + 1)}, combinations[i].name});
  const Effects effects{[&](const Effects::Rows& rowsOf) {
    const RowMatrix ofModes = rowsOf(modal);
    Matrix sizes(ofModes.rows(), directions.size());
    for (int d = 0; d < sizeOf(directions); ++d) {
      const Storeys& own = directions[d];
      sizes.col(d) = own.secondOrder() * (own.scale() * own.peaks(ofModes) + rowsOf(own.torsion()).cwiseAbs());
    }
    Matrix all(ofModes.rows(), 4);
    all << rowsOf(gravity[0]), rowsOf(gravity[1]), rowsOf(gravity[2]), bothWays(sizes);
    return all;
  }};
  checkMembers(model, floors, effects, combinations, result);
  checkDiaphragms(building, directions, gravity, combinations, response);
}

}  // namespace kingpost
