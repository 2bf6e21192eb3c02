#include "solver/nonlinear/failure_place.hpp"

#include <fmt/core.h>

#include "elements/solid.hpp"
#include "solver/groups/solid_group.hpp"

namespace kingpost {

std::string describeYielding(const Model& model, const Vector& motion) {
  std::string yields;
  std::string moves;
  double mostStrain = 0;
  double mostMotion = 0;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const auto place = [&](const Vec3& at) { return fmt::format("'{}' at {}", model.partOf(e).name, formatPoint(at)); };
    const Cell& cell = model.elements[e].cell;
    for (const int node : cell.nodes) {
      const double size = motion.segment<3>(model.dof(node, 0)).norm();
      if (size <= mostMotion) continue;
      mostMotion = size;
      moves = place(model.mesh.points[node]);
    }
    if (model.kindOf(e) != PartKind::Solid || !model.materialOf(e).law->canYield()) continue;
    const auto gradients = spatialGradients(localised(model.pointsOf(e)), shapeAt(cell.type, naturalCentre(cell.type)));
    const Vector nodal = motion(model.dofsOf(e));
    const Mat3 slopes = Points::Map(nodal.data(), 3, gradients.rows()).lazyProduct(gradients);
    const double strain = (slopes + slopes.transpose()).norm();
    if (strain <= mostStrain) continue;
    mostStrain = strain;
    yields = place(centreOf(model.mesh, cell));
  }
  return (yields.empty() ? "" : "it yields most in " + yields + ", and ") + "it moves most in " + moves;
}

std::optional<Vec3> liquefiedPlace(const Body& body, const Vector& motion) {
  const Model& model = body.model();
  constexpr double effectiveShare = 0.05;
  std::optional<Vec3> place;
  // Only what moves a third as much as the most belongs to the mechanism.
  double mostMotion = motion.cwiseProduct(model.translation(Vec3::Ones())).lpNorm<Eigen::Infinity>() / 3;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.kindOf(e) != PartKind::Solid) continue;
    // An undrained strength does not depend on the effective stress.
    if (const SoilStrength* soil = model.materialOf(e).law->soilStrength(); soil == nullptr || soil->usesSu) continue;
    const double size = motion(model.dofsOf(e)).lpNorm<Eigen::Infinity>();
    for (const SolidGroup::Point& point : body.solidsOf(e).points(e)) {
      const double pressure = point.steadyPressure + point.state.excessPressure;
      if (size <= mostMotion || pressure < negligibleStress ||
          -point.state.stress.head<3>().mean() > effectiveShare * pressure)
        continue;
      mostMotion = size;
      place = point.at;
    }
  }
  return place;
}

}  // namespace kingpost
