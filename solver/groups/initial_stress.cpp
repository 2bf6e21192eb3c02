#include "solver/groups/initial_stress.hpp"

#include "solver/groups/solid_group.hpp"
#include "solver/model/overburden.hpp"

namespace kingpost {
namespace {

/// `change` is given each point of a solid, its element and its law's variables.
void changePoints(Body& body, const std::function<void(int, SolidGroup::Point&, std::span<double>)>& change) {
  for (SolidGroup* solids : body.groups<SolidGroup>()) solids->changePoints(change);
}

/// A solid whose material passes a test, if there is one.
std::optional<int> findSolid(const Model& model, bool (*test)(const Material&)) {
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.kindOf(e) == PartKind::Solid && test(model.materialOf(e))) return e;
  }
  return std::nullopt;
}

}  // namespace

void setStressAtRest(Body& body, const Water& water) {
  const Model& model = body.model();
  const Overburden overburden(model, water);
  changePoints(body, [&](int e, SolidGroup::Point& point, std::span<double> variables) {
    const Material& material = model.materialOf(e);
    const double elevation = point.at[model.definition.up];
    const double pressure = water.porePressure(model, e, point.at);
    const double vertical = pressure - overburden.stressAt(point.at, e);
    Vec6& stress = point.state.stress;
    stress.head<3>().setConstant(material.history.k0(-vertical) * vertical);
    stress[model.definition.up] = vertical;
    // Where there are no pores, the solid carries the water's share too.
    stress.head<3>().array() += point.steadyPressure - pressure;
    preload(material, elevation, vertical, stress, variables);
  });
}

std::vector<int> materialsBeyondStrength(const Body& body) {
  constexpr double noticeableChange = 0.01;
  constexpr double noticeableShare = 0.05;
  const Model& model = body.model();
  std::map<int, std::pair<int, int>> failingOfAll;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const Material& material = model.materialOf(e);
    if (model.kindOf(e) != PartKind::Solid || !material.law->canYield()) continue;
    const SolidGroup::Point& point = body.solidsOf(e).points(e)[0];
    const double elevation = point.at[model.definition.up];
    const Vec6& stress = point.state.stress;
    std::vector<double> variables(material.law->variableCount());
    preload(material, elevation, stress[model.definition.up], stress, variables);
    const std::optional<PointState> held =
        integratePoint(material, elevation, point.state, variables, Vec6::Zero(), Conditions::drained());
    auto& [failing, all] = failingOfAll[model.elements[e].material];
    ++all;
    if (!held || (held->stress - stress).norm() > noticeableChange * stress.norm()) ++failing;
  }
  std::vector<int> materials;
  for (const auto& [material, counts] : failingOfAll) {
    if (counts.first > noticeableShare * counts.second) materials.push_back(material);
  }
  return materials;
}

bool overconsolidate(Body& body) {
  const Model& model = body.model();
  const int up = model.definition.up;
  changePoints(body, [&](int e, SolidGroup::Point& point, std::span<double> variables) {
    const Material& material = model.materialOf(e);
    if (!material.history.isOverconsolidated()) return;
    Vec6& stress = point.state.stress;
    for (const int axis : {(up + 1) % 3, (up + 2) % 3})
      stress[axis] += (material.history.lateralGain(-stress[up]) - 1) * std::min(0.0, stress[axis]);
    preload(material, point.at[up], stress[up], stress, variables);
  });
  return findSolid(model, [](const Material& material) { return material.history.isOverconsolidated(); }).has_value();
}

void confineByOverburden(Body& body) {
  const Model& model = body.model();
  const std::optional<int> soil = findSolid(model, [](const Material& material) { return material.isSoil(); });
  if (!soil) return;
  const Overburden overburden(model, body.solidsOf(*soil).water());
  changePoints(body, [&](int e, SolidGroup::Point& point, std::span<double> /*variables*/) {
    if (model.materialOf(e).isSoil()) point.confinement = overburden.stressAt(point.at, e);
  });
}

double dissipateExcessPressure(Body& body, bool alsoInUndrainedSoil) {
  Vector largest = Vector::Zero(sizeOf(body.model().elements));
  changePoints(body, [&](int e, SolidGroup::Point& point, std::span<double> /*variables*/) {
    if (!alsoInUndrainedSoil && body.model().materialOf(e).water.drainage == Drainage::Undrained) return;
    largest[e] = std::max(largest[e], std::abs(point.state.excessPressure));
    point.state.excessPressure = point.state.waterCompression = 0;
  });
  return largest.lpNorm<Eigen::Infinity>();
}

}  // namespace kingpost
