#include "solver/results/section_view.hpp"

#include <fmt/core.h>
#include <numeric>

#include "elements/shape.hpp"

namespace kingpost {

VerticalPlane planeAlong(const Model& model, const Vec3& at, const std::vector<Vec3>& vectors) {
  const int first = (model.definition.up + 1) % 3;
  const int second = (model.definition.up + 2) % 3;
  // The principal direction of the summed tensors v v', by twice its angle.
  Vec2 doubled = Vec2::Zero();
  double total = 0;
  for (const Vec3& v : vectors) {
    doubled += Vec2(v[first] * v[first] - v[second] * v[second], 2 * v[first] * v[second]);
    total += v.squaredNorm();
  }
  const Vec3 sizes = model.bounds.sizes();
  double angle = sizes[first] >= sizes[second] ? 0 : pi / 2;
  if (doubled.norm() > 1e-6 * total) angle = std::atan2(doubled.y(), doubled.x()) / 2;
  const double quarterTurns = std::round(angle / (pi / 2));
  if (std::abs(angle - quarterTurns * pi / 2) < 15 * degree)
    return {at, Vec3::Unit(quarterTurns == 0 ? first : second)};
  return {at, std::cos(angle) * Vec3::Unit(first) + std::sin(angle) * Vec3::Unit(second)};
}

std::string describePlane(const VerticalPlane& plane) {
  return fmt::format("along {} through {}", formatDirection(plane.along), formatPoint(plane.at));
}

SectionView cutSection(const Model& model, const VerticalPlane& plane,
                       const std::function<SectionValue(const ElementPoint&)>& valueAt) {
  const Vec3 normal = plane.along.cross(model.up());
  const auto inPlane = [&](const Vec3& v) { return Vec2(v.dot(plane.along), v.dot(model.up())); };
  SectionView view;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const CellType type = model.elements[e].cell.type;
    const Points x = model.pointsOf(e);
    const auto placeOf = [&](const Vec3& natural) { return inPlane(x * shapeAt(type, natural).values); };
    if (model.kindOf(e) == PartKind::Line) {
      const bool liesAlong = std::abs((x.col(1) - x.col(0)).normalized().dot(normal)) < 0.3;
      if (liesAlong) view.structure.push_back({inPlane(x.col(0)), inPlane(x.col(1))});
      continue;
    }
    const std::vector<Vec3> corners = cutOutline(type, x, plane.at, normal);
    if (model.kindOf(e) == PartKind::Shell && corners.size() > 1)
      view.structure.push_back({placeOf(corners[0]), placeOf(corners[1])});
    if (model.kindOf(e) != PartKind::Solid || corners.size() < 3) continue;

    const Vec3 centre = std::accumulate(corners.begin(), corners.end(), Vec3(Vec3::Zero())) / sizeOf(corners);
    std::vector<SectionView::Point>& patch = view.patches.emplace_back();
    for (std::size_t c = 0; c < corners.size(); ++c) {
      for (const Vec3& natural : {corners[c], Vec3((corners[c] + corners[(c + 1) % corners.size()]) / 2)}) {
        const SectionValue own = valueAt({e, natural});
        patch.push_back({placeOf(natural), own.value, own.presence});
      }
    }
    view.arrows.emplace_back(placeOf(centre), inPlane(valueAt({e, centre}).arrow));
  }
  return view;
}

}  // namespace kingpost
