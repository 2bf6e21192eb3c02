#pragma once

#include <functional>

#include "solver/model/model.hpp"
#include "solver/results/exhibit.hpp"

namespace kingpost {

struct VerticalPlane {
  Vec3 at;
  Vec3 along;  ///< A level unit vector.
};

/// What a section shows at one point of a solid.
struct SectionValue {
  double value;
  Vec3 arrow = Vec3::Zero();
  double presence = 1;  ///< See SectionView::Point.
};

/// The plane through a point that holds most of these vectors. A direction close to an axis is turned onto it.
VerticalPlane planeAlong(const Model& model, const Vec3& at, const std::vector<Vec3>& vectors);
/// Such as "along x through (1, 2, 3)".
std::string describePlane(const VerticalPlane& plane);

/// Beams and bars that run along the plane are projected onto it, from any distance.
SectionView cutSection(const Model& model, const VerticalPlane& plane,
                       const std::function<SectionValue(const ElementPoint&)>& valueAt);

}  // namespace kingpost
