#include "solver/model/overburden.hpp"

#include <unsupported/Eigen/BVH>

#include "base/parallel.hpp"
#include "elements/shape.hpp"
#include "solver/model/connectivity.hpp"

namespace kingpost {
namespace {

/// A triangle of the boundary of one region, seen from above.
struct Lid {
  std::array<Vec2, 3> corners;
  Vec3 elevations;
  int element;
  bool isOpen;  ///< No solid lies beyond it.
  double sign;  ///< One where the region lies below it.
};

double cross(const Vec2& a, const Vec2& b) { return a.x() * b.y() - a.y() * b.x(); }

}  // namespace

struct Overburden::Lids {
  std::vector<Lid> all;
  Eigen::KdBVH<double, 2, const Lid*> tree;
};

Overburden::Overburden(const Model& model, const Water& water)
    : model_(model), water_(water), lids_(std::make_unique<Lids>()) {
  const Connectivity connectivity(model);
  const auto regionOf = [&](int e) { return std::pair(model.elements[e].material, levelIn(e)); };
  for (const SolidFace& face : connectivity.skin()) addLids(face.cell, face.element, true);
  const auto facesBetweenRegions = [&](int e) {
    std::vector<Cell> faces;
    const Cell& cell = model.meshCellOf(e);
    for (const std::vector<int>& corners : topology(cell.type).faces) {
      const int other = connectivity.solidBeyond(e, corners);
      if (other >= 0 && regionOf(e) != regionOf(other)) faces.push_back(faceOf(cell, corners));
    }
    return faces;
  };
  parallelInOrder(sizeOf(model.elements), facesBetweenRegions, [&](int e, const std::vector<Cell>& faces) {
    for (const Cell& face : faces) addLids(face, e, false);
  });
  std::vector<const Lid*> lids;
  std::vector<Eigen::AlignedBox2d> boxes;
  for (const Lid& lid : lids_->all) {
    lids.push_back(&lid);
    boxes.push_back(Eigen::AlignedBox2d(lid.corners[0]).extend(lid.corners[1]).extend(lid.corners[2]));
  }
  lids_->tree.init(lids.begin(), lids.end(), boxes.begin(), boxes.end());
}

Overburden::~Overburden() = default;

Overburden::Column Overburden::above(const Vec3& point, int element) const {
  struct Query {
    Vec2 at;
    std::vector<const Lid*> lids;
    bool intersectVolume(const Eigen::AlignedBox2d& box) const { return box.contains(at); }
    bool intersectObject(const Lid* lid) {
      lids.push_back(lid);
      return false;
    }
  };
  // The small step aside keeps the line off the edges between lids.
  Query query{inPlan(point) + 1e-3 * model_.tolerance() * Vec2(1, 0.5772), {}};
  Eigen::BVIntersect(lids_->tree, query);
  const double elevation = point.dot(model_.up());
  Column column{-weightUpTo(element, elevation)};
  column.weightBelowTop = column.weight;
  std::vector<Vec2> heightsAndWeights;
  for (const Lid* lid : query.lids) {
    Vec3 shares;
    for (int c = 0; c < 3; ++c)
      shares[c] = cross(lid->corners.at((c + 1) % 3) - query.at, lid->corners.at((c + 2) % 3) - query.at);
    const double height = shares.dot(lid->elevations) / shares.sum();
    if ((lid->sign * shares).minCoeff() < 0 || height <= elevation) continue;
    column.weight += heightsAndWeights.emplace_back(height, lid->sign * weightUpTo(lid->element, height))[1];
    if (lid->isOpen)
      column.openWater +=
          lid->sign * water_.porePressure(model_, lid->element, point + (height - elevation) * model_.up());
    if (lid->isOpen && height < column.top) std::tie(column.top, column.topElement) = std::pair(height, lid->element);
  }
  for (const Vec2& lid : heightsAndWeights)
    column.weightBelowTop += lid[0] <= column.top + model_.tolerance() ? lid[1] : 0;
  return column;
}

Vec2 Overburden::inPlan(const Vec3& point) const {
  const Vec3 local = point - model_.bounds.min();
  return {local[(model_.definition.up + 1) % 3], local[(model_.definition.up + 2) % 3]};
}

double Overburden::weightUpTo(int element, double elevation) const {
  const Material& material = model_.materialOf(element);
  const double dry = material.density.value_or(0);
  const double submerged = std::max(0.0, levelIn(element) - elevation);
  return model_.definition.gravity * (dry * elevation - (material.water.saturatedDensity - dry) * submerged);
}

/// The triangles fan out from the middle of the face, so that they follow its edges where those are curved.
void Overburden::addLids(const Cell& face, int element, bool isOpen) {
  const std::vector<int> outline = outlineOf(face);
  const Vec3 middle = coordinates(model_.mesh, face) * shapeAt(face.type, naturalCentre(face.type)).values;
  for (std::size_t a = 0; a < outline.size(); ++a) {
    const std::array<Vec3, 3> points = {middle, model_.mesh.points[outline[a]],
                                        model_.mesh.points[outline[(a + 1) % outline.size()]]};
    Lid lid{{}, {}, element, isOpen, 0};
    for (int c = 0; c < 3; ++c) {
      lid.corners.at(c) = inPlan(points.at(c));
      lid.elevations[c] = points.at(c).dot(model_.up());
    }
    const double area = cross(lid.corners[1] - lid.corners[0], lid.corners[2] - lid.corners[0]);
    lid.sign = area > 0 ? 1 : -1;
    if (std::abs(area) > 1e-3 * model_.tolerance() * model_.tolerance()) lids_->all.push_back(lid);
  }
}

}  // namespace kingpost
