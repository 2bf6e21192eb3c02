#pragma once

#include "base/algebra.hpp"
#include "mesh/cell.hpp"

// Isoparametric shapes on Gmsh's reference cells. Natural coordinates beyond a cell's dimension are zero.
namespace kingpost {

struct ShapeAt {
  Vector values;
  Eigen::MatrixX3d gradients;  ///< One row a node, with respect to the natural coordinates.
};

ShapeAt shapeAt(CellType type, const Vec3& natural);
const Points& naturalNodes(CellType type);
Vec3 naturalCentre(CellType type);

/// Coordinates relative to the first node, which keeps survey coordinates from costing accuracy.
inline Points localised(const Points& x) { return x.colwise() - x.col(0); }

/// Length, area or signed volume for each unit of natural measure.
double measureOf(int dimension, const Mat3& jacobian);

/// The point of a cell that lies at or near a point in space.
struct CellPoint {
  Vec3 natural;
  double distance;
};
CellPoint nearestPoint(CellType type, const Points& x, const Vec3& point);

/// The natural coordinates at which a plane crosses the edges of a cell, in their order round the cut.
std::vector<Vec3> cutOutline(CellType type, const Points& x, const Vec3& onPlane, const Vec3& normal);

/// The unit normal of a surface cell, by the right-hand rule.
Vec3 normalAt(CellType type, const Points& x, const Vec3& natural);

}  // namespace kingpost
