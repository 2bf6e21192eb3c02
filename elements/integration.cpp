#include "elements/integration.hpp"

#include <algorithm>

namespace kingpost {
namespace {

/// A node this share of the cell's size from a plane lies on it.
constexpr double planeTolerance = 1e-7;

/// The natural coordinates of the corners of a segment, a triangle or a tetrahedron.
using Simplex = std::vector<Vec3>;

/// Simplices that fill the reference cell: a fan from its centre over its ends, edges or faces.
std::vector<Simplex> simplicesOf(CellType type) {
  const Topology& cell = topology(type);
  const auto corner = [&](int c) { return Vec3(naturalNodes(type).col(c)); };
  if (cell.corners == cell.dimension + 1) {
    Simplex whole(cell.corners);
    for (int c = 0; c < cell.corners; ++c) whole[c] = corner(c);
    return {whole};
  }
  std::vector<Simplex> simplices;
  if (cell.dimension == 2) {
    for (const auto& [a, b] : cell.edges) simplices.push_back({naturalCentre(type), corner(a), corner(b)});
  }
  for (const std::vector<int>& face : cell.faces) {
    for (std::size_t last = 2; last < face.size(); ++last)
      simplices.push_back({naturalCentre(type), corner(face[0]), corner(face[last - 1]), corner(face[last])});
  }
  return simplices;
}

/// Divides simplices until each lies on one side of a plane.
struct PlaneCutter {
  double heightAt(const Vec3& natural) const { return heights.dot(shapeAt(type, natural).values); }

  /// Where the cell is not affine the plane is curved in natural coordinates, so edges near it are first halved.
  void cut(const Simplex& simplex, int halvingsLeft) {
    std::vector<double> above(simplex.size());
    for (std::size_t i = 0; i < simplex.size(); ++i) above[i] = heightAt(simplex[i]);
    const auto [least, most] = std::minmax_element(above.begin(), above.end());
    if (*least >= -tolerance || *most <= tolerance) {
      pieces.push_back(simplex);
      return;
    }
    if (halvingsLeft <= 0) {
      cutStraight(simplex, above);
      return;
    }
    double worstBulge = tolerance;
    std::array<int, 2> edge = {-1, -1};
    for (int j = 1; j < sizeOf(simplex); ++j) {
      for (int i = 0; i < j; ++i) {
        const double bulge = std::abs(heightAt((simplex[i] + simplex[j]) / 2) - (above[i] + above[j]) / 2);
        if (bulge <= worstBulge) continue;
        worstBulge = bulge;
        edge = {i, j};
      }
    }
    if (edge[0] < 0) {
      cutStraight(simplex, above);
      return;
    }
    for (const int end : edge) {
      Simplex half = simplex;
      half[end] = (simplex[edge[0]] + simplex[edge[1]]) / 2;
      cut(half, halvingsLeft - 1);
    }
  }

  /// Splits an edge whose ends lie on opposite sides, until there is none.
  void cutStraight(const Simplex& simplex, const std::vector<double>& above) {
    const auto low = std::min_element(above.begin(), above.end()) - above.begin();
    const auto high = std::max_element(above.begin(), above.end()) - above.begin();
    if (above[low] >= -tolerance || above[high] <= tolerance) {
      pieces.push_back(simplex);
      return;
    }
    const Vec3 crossing = simplex[low] + above[low] / (above[low] - above[high]) * (simplex[high] - simplex[low]);
    for (const auto end : {low, high}) {
      Simplex piece = simplex;
      std::vector<double> pieceHeights = above;
      piece[end] = crossing;
      pieceHeights[end] = 0;
      cutStraight(piece, pieceHeights);
    }
  }

  CellType type;
  Vector heights;  ///< Of the cell's nodes above the plane.
  double tolerance;
  std::vector<Simplex> pieces;
};

IntegrationPoint pointOf(int dimension, const Points& local, const Vec3& origin, const ShapeAt& shape, double weight) {
  const Mat3 tangents = local.lazyProduct(shape.gradients);
  return {origin + local * shape.values, shape.values, weight * measureOf(dimension, tangents),
          dimension == 2 ? Vec3(tangents.col(0).cross(tangents.col(1)).normalized()) : Vec3::Zero()};
}

}  // namespace

std::vector<IntegrationPoint> integrationPoints(CellType type, const Points& x, const std::vector<AxisPlane>& planes) {
  const int dimension = topology(type).dimension;
  const Points local = localised(x);
  const double tolerance = planeTolerance * local.lpNorm<Eigen::Infinity>();
  std::vector<Simplex> pieces;
  for (const auto& [axis, at] : planes) {
    PlaneCutter cutter{type, x.row(axis).array() - at, tolerance, {}};
    if (cutter.heights.minCoeff() >= -tolerance || cutter.heights.maxCoeff() <= tolerance) continue;
    if (pieces.empty()) pieces = simplicesOf(type);
    const int halvings = dimension < 3 ? 10 : 2;
    for (const Simplex& simplex : pieces) cutter.cut(simplex, halvings);
    pieces = std::move(cutter.pieces);
  }

  std::vector<IntegrationPoint> points;
  if (pieces.empty()) {
    for (const QuadraturePoint& point : fullRule(type).points)
      points.push_back(pointOf(dimension, local, x.col(0), point.shape, point.weight));
  }
  for (const Simplex& piece : pieces) {
    Mat3 edges = Mat3::Identity();
    for (int i = 0; i < dimension; ++i) edges.col(i) = piece[i + 1] - piece[0];
    const CellType reference = std::array{CellType::Line3, CellType::Tri6, CellType::Tet10}.at(dimension - 1);
    for (const QuadraturePoint& point : fullRule(reference).points) {
      // The reference segment runs from -1 to 1, and the other simplices from 0 to 1.
      const Vec3 within = dimension == 1 ? Vec3((point.at + Vec3::UnitX()) / 2) : point.at;
      const double weight = (dimension == 1 ? 0.5 : 1) * point.weight * std::abs(measureOf(3, edges));
      points.push_back(pointOf(dimension, local, x.col(0), shapeAt(type, piece[0] + edges * within), weight));
    }
  }
  return points;
}

std::vector<IntegrationPoint> integrationPointsWithin(CellType type, const Points& x, const Box& box) {
  std::vector<AxisPlane> planes;
  for (int axis = 0; axis < 3; ++axis) planes.insert(planes.end(), {{axis, box.min()[axis]}, {axis, box.max()[axis]}});
  std::vector<IntegrationPoint> points = integrationPoints(type, x, planes);
  // A cell with no extent along an axis may lie exactly on a bound of the box. Round-off must not put that cell
  // outside.
  const Vec3 extent = x.rowwise().maxCoeff() - x.rowwise().minCoeff();
  const Vec3 margin = (extent.array() < 1e-4 * extent.norm()).select(Vec3::Constant(1e-3 * extent.norm()), 0);
  const Box widened(Vec3(box.min() - margin), Vec3(box.max() + margin));
  std::erase_if(points, [&](const IntegrationPoint& point) { return !widened.contains(point.position); });
  return points;
}

}  // namespace kingpost
