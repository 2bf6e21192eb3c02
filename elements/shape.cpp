#include "elements/shape.hpp"

#include <Eigen/LU>
#include <algorithm>

namespace kingpost {
namespace {

/// x^a y^b z^c (1 - z)^d. Only pyramids, whose functions are rational (Bedrosian 1992), have d = -1.
using Monomial = std::array<int, 4>;

/// Shape functions are the combinations of a cell's monomials that are one at one node and zero at the others.
struct Shape {
  Points nodes;
  std::vector<Monomial> monomials;
  Matrix coefficients;
};

std::vector<Vec3> cornersOf(CellType linear) {
  using enum CellType;
  switch (linear) {
    case Line2:
      return {{-1, 0, 0}, {1, 0, 0}};
    case Tri3:
      return {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
    case Quad4:
      return {{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}};
    case Tet4:
      return {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    case Hex8:
      return {{-1, -1, -1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1}, {-1, -1, 1}, {1, -1, 1}, {1, 1, 1}, {-1, 1, 1}};
    case Prism6:
      return {{0, 0, -1}, {1, 0, -1}, {0, 1, -1}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}};
    case Pyramid5:
      return {{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}, {0, 0, 1}};
    default:
      return {{0, 0, 0}};
  }
}

bool spans(const Topology& cell, int a, int b, int c) {
  const int order = cell.isQuadratic() ? 2 : 1;
  if ((cell.dimension < 1 && a > 0) || (cell.dimension < 2 && b > 0) || (cell.dimension < 3 && c > 0)) return false;
  if (cell.linear == CellType::Quad4 || cell.linear == CellType::Hex8) return a / 2 + b / 2 + c / 2 < order;
  if (cell.linear == CellType::Prism6) return a + b <= order && c <= order && a + b + c <= order + 1;
  return a + b + c <= order;
}

double power(double base, int exponent) {
  if (exponent < 0) return 1 / power(std::max(base, 1e-14), -exponent);
  if (exponent == 0) return 1;
  return exponent == 1 ? base : base * base;
}

ShapeAt evaluate(const std::vector<Monomial>& monomials, const Vec3& p) {
  ShapeAt at{Vector(sizeOf(monomials)), Eigen::MatrixX3d(sizeOf(monomials), 3)};
  const auto slope = [](double base, int exponent) { return exponent == 0 ? 0 : exponent * power(base, exponent - 1); };
  for (int i = 0; i < sizeOf(monomials); ++i) {
    const auto [a, b, c, d] = monomials[i];
    const double x = power(p.x(), a);
    const double y = power(p.y(), b);
    const double z = power(p.z(), c) * power(1 - p.z(), d);
    at.values[i] = x * y * z;
    at.gradients.row(i) << slope(p.x(), a) * y * z, x * slope(p.y(), b) * z,
        x * y * (slope(p.z(), c) - slope(1 - p.z(), d));
  }
  return at;
}

Shape makeShape(const Topology& cell) {
  Shape shape{Points(3, cell.nodes), {}, Matrix(cell.nodes, cell.nodes)};
  const std::vector<Vec3> corners = cornersOf(cell.linear);
  for (int a = 0; a < cell.corners; ++a) shape.nodes.col(a) = corners[a];
  for (int a = cell.corners; a < cell.nodes; ++a) {
    const auto [first, second] = cell.edges[a - cell.corners];
    shape.nodes.col(a) = (corners[first] + corners[second]) / 2;
  }
  for (int i = 0; i < 27; ++i) {
    if (spans(cell, i % 3, i / 3 % 3, i / 9)) shape.monomials.push_back({i % 3, i / 3 % 3, i / 9, 0});
  }
  if (cell.linear == CellType::Pyramid5) {
    shape.monomials.push_back({1, 1, 0, -1});
    if (cell.isQuadratic()) shape.monomials.insert(shape.monomials.end(), {{2, 1, 0, -1}, {1, 2, 0, -1}});
  }
  Matrix atNodes(cell.nodes, cell.nodes);
  for (int a = 0; a < cell.nodes; ++a) atNodes.col(a) = evaluate(shape.monomials, shape.nodes.col(a)).values;
  shape.coefficients = atNodes.inverse();
  return shape;
}

const Shape& shapeOf(CellType type) {
  static const auto all = [] {
    std::array<Shape, cellTypeCount> shapes;
    for (int t = 0; t < cellTypeCount; ++t) shapes.at(t) = makeShape(topology(static_cast<CellType>(t)));
    return shapes;
  }();
  return all.at(static_cast<int>(type));
}

/// Moves natural coordinates into the reference cell.
Vec3 clampToCell(const Topology& cell, Vec3 p) {
  const auto intoSimplex = [&](int count) {
    p.head(count) = p.head(count).cwiseMax(0);
    p.head(count) /= std::max(1.0, p.head(count).sum());
  };
  if (cell.linear == CellType::Tet4) intoSimplex(3);
  if (cell.linear == CellType::Tri3 || cell.linear == CellType::Prism6) intoSimplex(2);
  p = p.cwiseMax(-1).cwiseMin(1);
  if (cell.linear == CellType::Pyramid5) {
    p.z() = std::max(p.z(), 0.0);
    p.head<2>() = p.head<2>().cwiseMax(p.z() - 1).cwiseMin(1 - p.z());
  }
  return p;
}

bool isAffineTetrahedron(const Topology& cell, const Points& x) {
  if (cell.linear != CellType::Tet4) return false;
  for (int a = cell.corners; a < cell.nodes; ++a) {
    const auto [first, second] = cell.edges[a - cell.corners];
    const Vec3 edge = x.col(second) - x.col(first);
    if ((x.col(a) - x.col(first) - edge / 2).squaredNorm() > 1e-22 * edge.squaredNorm()) return false;
  }
  return true;
}

}  // namespace

ShapeAt shapeAt(CellType type, const Vec3& natural) {
  const Shape& shape = shapeOf(type);
  const ShapeAt monomials = evaluate(shape.monomials, natural);
  return {shape.coefficients * monomials.values, shape.coefficients.lazyProduct(monomials.gradients)};
}

const Points& naturalNodes(CellType type) { return shapeOf(type).nodes; }

Vec3 naturalCentre(CellType type) { return naturalNodes(topology(type).linear).rowwise().mean(); }

double measureOf(int dimension, const Mat3& jacobian) {
  if (dimension == 0) return 1;
  if (dimension == 1) return jacobian.col(0).norm();
  return dimension == 2 ? jacobian.col(0).cross(jacobian.col(1)).norm() : jacobian.determinant();
}

CellPoint nearestPoint(CellType type, const Points& x, const Vec3& point) {
  const Topology& cell = topology(type);
  if (isAffineTetrahedron(cell, x)) {
    const Mat3 edges = x.middleCols<3>(1).colwise() - x.col(0);
    const Vec3 natural = clampToCell(cell, edges.inverse() * (point - x.col(0)));
    if (natural.allFinite()) return {natural, (point - x.col(0) - edges * natural).norm()};
  }
  const Points local = localised(x);
  constexpr double convergedStep = 1e-10;
  constexpr double belowApex = 1 - 1e-9;  // A pyramid's shape functions are singular at its apex.
  const Vec3 target = point - x.col(0);
  Vec3 natural = naturalCentre(type);
  // Gauss-Newton, which is Newton's method for solids and a projection for surfaces and curves.
  for (int iteration = 0; iteration < 20; ++iteration) {
    const ShapeAt shape = shapeAt(type, natural);
    const Mat3 jacobian = local.lazyProduct(shape.gradients);
    Mat3 metric = jacobian.transpose() * jacobian;
    metric.diagonal().tail(3 - cell.dimension).setOnes();
    const Vec3 step = metric.inverse() * jacobian.transpose() * (target - local * shape.values);
    if (!step.allFinite()) break;
    natural = (natural + step).cwiseMax(-2).cwiseMin(2);
    if (cell.linear == CellType::Pyramid5 && natural.z() > belowApex) natural << 0, 0, belowApex;
    if (step.norm() < convergedStep) break;
  }
  natural = clampToCell(cell, natural);
  return {natural, (target - local * shapeAt(type, natural).values).norm()};
}

Vec3 normalAt(CellType type, const Points& x, const Vec3& natural) {
  const Mat3 jacobian = localised(x).lazyProduct(shapeAt(type, natural).gradients);
  return jacobian.col(0).cross(jacobian.col(1)).normalized();
}

std::vector<Vec3> cutOutline(CellType type, const Points& x, const Vec3& onPlane, const Vec3& normal) {
  const auto distanceOf = [&](int node) { return (x.col(node) - onPlane).dot(normal); };
  std::vector<Vec3> corners;
  Vec3 centre = Vec3::Zero();
  for (const auto& [a, b] : topology(type).edges) {
    if ((distanceOf(a) > 0) == (distanceOf(b) > 0)) continue;
    const double share = distanceOf(a) / (distanceOf(a) - distanceOf(b));
    centre += corners.emplace_back((1 - share) * naturalNodes(type).col(a) + share * naturalNodes(type).col(b));
  }
  if (corners.size() < 4) return corners;
  const Vec3 middle = x * shapeAt(type, centre / sizeOf(corners)).values;
  const Vec3 first = normal.unitOrthogonal();
  const auto angleOf = [&](const Vec3& natural) {
    const Vec3 offset = x * shapeAt(type, natural).values - middle;
    return std::atan2(offset.dot(normal.cross(first)), offset.dot(first));
  };
  std::sort(corners.begin(), corners.end(), [&](const Vec3& a, const Vec3& b) { return angleOf(a) < angleOf(b); });
  return corners;
}

}  // namespace kingpost
