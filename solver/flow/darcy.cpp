#include "solver/flow/darcy.hpp"

#include <Eigen/LU>

#include "elements/quadrature.hpp"

namespace kingpost {

Vec3 permeabilityOf(const Model& model, int solid) {
  const Vec2& given = model.materialOf(solid).water.permeability.value();
  Vec3 alongAxes = Vec3::Constant(given[0]);
  alongAxes[model.definition.up] = given[1];
  return alongAxes;
}

Eigen::MatrixX3d gradientsAt(const Model& model, const ElementPoint& point, CellType interpolation) {
  const Mat3 jacobian = localised(model.pointsOf(point.element))
                            .lazyProduct(shapeAt(model.elements[point.element].cell.type, point.natural).gradients);
  return shapeAt(interpolation, point.natural).gradients.lazyProduct(jacobian.inverse());
}

Matrix conductionOf(const Model& model, int solid, CellType interpolation, const Vector& factors) {
  const CellType type = model.elements[solid].cell.type;
  const Points x = localised(model.pointsOf(solid));
  const Vec3 permeability = permeabilityOf(model, solid);
  const std::vector<QuadraturePoint>& points = fullRule(type).points;
  Matrix weighted(topology(interpolation).nodes, 3 * points.size());
  for (Index p = 0; p < sizeOf(points); ++p) {
    const Mat3 jacobian = x.lazyProduct(points[p].shape.gradients);
    const double weight = points[p].weight * jacobian.determinant() * (factors.size() > 0 ? factors[p] : 1);
    const Mat3 scaled = jacobian.inverse() * Vec3(weight * permeability).cwiseSqrt().asDiagonal();
    weighted.middleCols<3>(3 * p) =
        (interpolation == type ? points[p].shape : shapeAt(interpolation, points[p].at)).gradients.lazyProduct(scaled);
  }
  return weighted.lazyProduct(weighted.transpose());
}

}  // namespace kingpost
