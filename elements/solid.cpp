#include "elements/solid.hpp"

#include <Eigen/LU>

#include "materials/kelvin.hpp"

namespace kingpost {
namespace {

constexpr int hexModes = 12;

/// Nine incompatible modes keep hex8 from locking in bending (Taylor, Beresford and Wilson 1976), and three bilinear
/// volume changes from locking near nu = 0.5 (Andelfinger and Ramm 1993). Taking the Jacobian at the centre makes
/// the mean strain of each mode zero, as the patch test needs. With the natural coordinates r_i, and for any vector a:
///   strain = det J0 / det J * sym(a (r_i grad0 r_i)')   and   strain = det J0 / det J * r_i r_j |J0^-1| I
Eigen::Matrix<double, 6, hexModes> enhancedStrains(const Mat3& centreJacobian, const Vec3& natural,
                                                   double determinant) {
  Eigen::Matrix<double, 6, hexModes> strains;
  const Mat3 inverse = centreJacobian.inverse();
  for (Index axis = 0; axis < 3; ++axis) {
    strains.middleCols<3>(3 * axis) = kelvin::symmetricGradient(natural[axis] * inverse.row(axis).transpose());
    strains.col(9 + axis) = natural[axis] * natural[(axis + 1) % 3] * inverse.norm() * kelvin::identity();
  }
  return strains * (centreJacobian.determinant() / determinant);
}

}  // namespace

Eigen::MatrixX3d spatialGradients(const Points& x, const ShapeAt& shape) {
  const Mat3 jacobian = x.lazyProduct(shape.gradients);
  return shape.gradients.lazyProduct(jacobian.inverse());
}

StrainField Solid::compatibleStrains(const Rule& rule, int spareColumns) const {
  const Index points = sizeOf(rule.points);
  StrainField field{&rule, Matrix(6 * points, 3 * x_.cols() + spareColumns), Vector(points)};
  for (Index p = 0; p < points; ++p) {
    const QuadraturePoint& point = rule.points[p];
    const Eigen::MatrixX3d gradients = spatialGradients(x_, point.shape);
    field.measures[p] = point.weight * measureOf(3, x_.lazyProduct(point.shape.gradients));
    for (Index a = 0; a < x_.cols(); ++a) {
      field.strains.block<6, 3>(6 * p, 3 * a) = kelvin::symmetricGradient(gradients.row(a));
    }
  }
  return field;
}

StrainField Solid::strainField() const {
  const Rule& rule = stiffnessRule(type_, x_);
  if (type_ != CellType::Hex8) return compatibleStrains(rule, 0);
  StrainField field = compatibleStrains(rule, hexModes);
  const Mat3 centreJacobian = x_ * shapeAt(type_, Vec3::Zero()).gradients;
  for (Index p = 0; p < field.measures.size(); ++p) {
    const QuadraturePoint& point = rule.points[p];
    field.at(p).rightCols<hexModes>() = enhancedStrains(centreJacobian, point.at, field.measures[p] / point.weight);
  }
  field.condense(hexModes, elasticity_.tensor());
  return field;
}

/// Reduced integration keeps plastic flow from locking the element. Hex8 instead takes its mean change of volume.
StrainField Solid::yieldingStrainField() const {
  StrainField field = compatibleStrains(reducedRule(type_), 0);
  if (type_ == CellType::Hex8) field.averageVolumeChange();
  return field;
}

Matrix Solid::stiffness() const {
  StrainField field = strainField();
  for (Index p = 0; p < field.measures.size(); ++p) field.measures[p] *= stiffeningAt(p);
  return field.stiffness(elasticity_.tensor());
}

Matrix Solid::mass(MassKind kind) const { return inEachDirection(density_ * unitMass(type_, x_, kind)); }

/// K_sigma = integral of grad(N)' sigma grad(N) dV, for each of the three directions.
Matrix Solid::geometricStiffness(const Vector& displacements) const {
  const StrainField field = strainField();
  Matrix sum = Matrix::Zero(x_.cols(), x_.cols());
  for (Index p = 0; p < field.measures.size(); ++p) {
    const QuadraturePoint& point = field.rule->points[p];
    const Matrix gradients = spatialGradients(x_, point.shape);
    const Matrix stress = kelvin::toTensor(stiffeningAt(p) * elasticity_.stress(field.at(p) * displacements));
    sum += field.measures[p] * Matrix(gradients * stress) * gradients.transpose();
  }
  return inEachDirection(sum);
}

Matrix Solid::resultMatrix() const {
  StrainField field = strainField();
  for (Index p = 0; p < field.measures.size(); ++p) field.at(p) *= stiffeningAt(p);
  return field.atCorners(kelvin::toComponents() * elasticity_.tensor());
}

}  // namespace kingpost
