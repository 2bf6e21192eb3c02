#pragma once

#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

namespace kingpost {

enum class CellType {
  Point,
  Line2,
  Line3,
  Tri3,
  Tri6,
  Quad4,
  Quad8,
  Tet4,
  Tet10,
  Hex8,
  Hex20,
  Prism6,
  Prism15,
  Pyramid5,
  Pyramid13
};
inline constexpr int cellTypeCount = static_cast<int>(CellType::Pyramid13) + 1;

/// Nodes are in Gmsh's order: the corners, then for a quadratic cell one node for each of `edges`.
struct Topology {
  std::string_view name;
  int gmshType;
  int dimension;
  int corners;
  int nodes;
  CellType linear;
  CellType quadratic;
  std::vector<std::array<int, 2>> edges;
  std::vector<std::vector<int>> faces;  ///< Corners, anticlockwise seen from outside.
  std::vector<int> mirror;              ///< The corners in an order that turns the cell inside out.

  bool isQuadratic() const { return nodes > corners; }
};

const Topology& topology(CellType type);

struct Cell {
  CellType type = CellType::Point;
  std::vector<int> nodes;
  std::size_t tag = 0;  ///< The element's number in the mesh file.
  int entity = 0;       ///< The Gmsh point, curve, surface or volume that it meshes.

  int dimension() const { return topology(type).dimension; }
};

/// The local number of the node midway between two corners of a quadratic cell.
int midNode(CellType type, int cornerA, int cornerB);

/// The faces of a solid, wound so that their normals point out of it.
std::vector<Cell> facesOf(const Cell& cell);
/// The one on these corners, which are among those that its topology lists.
Cell faceOf(const Cell& cell, const std::vector<int>& corners);
std::vector<Cell> edgesOf(const Cell& cell);
/// The nodes round a surface or along a line, with those midway along its edges.
std::vector<int> outlineOf(const Cell& cell);
/// The same cell with its orientation reversed.
Cell mirrored(const Cell& cell);

}  // namespace kingpost
