#include "mesh/cell.hpp"

#include <stdexcept>

namespace kingpost {
namespace {

std::vector<Topology> makeTopologies() {
  using enum CellType;
  std::vector<Topology> all = {{"point", 15, 0, 1, 1, Point, Point, {}, {}, {0}}};
  const auto addPair = [&](Topology linear, std::string_view quadraticName, int quadraticGmshType) {
    all.push_back(linear);
    linear.name = quadraticName;
    linear.gmshType = quadraticGmshType;
    linear.nodes += static_cast<int>(linear.edges.size());
    all.push_back(linear);
  };
  // clang-format off
  addPair({"line2", 1, 1, 2, 2, Line2, Line3, {{0, 1}}, {}, {1, 0}}, "line3", 8);
  addPair({"tri3", 2, 2, 3, 3, Tri3, Tri6, {{0, 1}, {1, 2}, {2, 0}}, {}, {0, 2, 1}}, "tri6", 9);
  addPair({"quad4", 3, 2, 4, 4, Quad4, Quad8, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}, {}, {0, 3, 2, 1}}, "quad8", 16);
  addPair({"tet4", 4, 3, 4, 4, Tet4, Tet10,
           {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
           {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}},
           {0, 2, 1, 3}}, "tet10", 11);
  addPair({"hex8", 5, 3, 8, 8, Hex8, Hex20,
           {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3}, {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}},
           {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}},
           {0, 3, 2, 1, 4, 7, 6, 5}}, "hex20", 17);
  addPair({"prism6", 6, 3, 6, 6, Prism6, Prism15,
           {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
           {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}},
           {0, 2, 1, 3, 5, 4}}, "prism15", 18);
  addPair({"pyramid5", 7, 3, 5, 5, Pyramid5, Pyramid13,
           {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}},
           {{0, 1, 4}, {3, 0, 4}, {1, 2, 4}, {2, 3, 4}, {0, 3, 2, 1}},
           {0, 3, 2, 1, 4}}, "pyramid13", 19);
  // clang-format on
  return all;
}

/// The cell on these corners of `parent`, of the same order as the parent.
Cell subCell(const Cell& parent, CellType linearType, const std::vector<int>& corners) {
  Cell cell{linearType, {}, parent.tag, parent.entity};
  cell.nodes.reserve(corners.size() + topology(linearType).edges.size());
  for (const int corner : corners) cell.nodes.push_back(parent.nodes[corner]);
  if (topology(parent.type).isQuadratic()) {
    cell.type = topology(linearType).quadratic;
    for (const auto& [a, b] : topology(linearType).edges) {
      cell.nodes.push_back(parent.nodes[midNode(parent.type, corners[a], corners[b])]);
    }
  }
  return cell;
}

}  // namespace

const Topology& topology(CellType type) {
  static const std::vector<Topology> all = makeTopologies();
  return all[static_cast<int>(type)];
}

int midNode(CellType type, int cornerA, int cornerB) {
  int node = topology(type).corners;
  for (const auto& [a, b] : topology(type).edges) {
    if ((a == cornerA && b == cornerB) || (a == cornerB && b == cornerA)) return node;
    ++node;
  }
  throw std::logic_error("the corners share no edge");
}

Cell faceOf(const Cell& cell, const std::vector<int>& corners) {
  return subCell(cell, corners.size() == 3 ? CellType::Tri3 : CellType::Quad4, corners);
}

std::vector<Cell> facesOf(const Cell& cell) {
  std::vector<Cell> faces;
  faces.reserve(topology(cell.type).faces.size());
  for (const auto& corners : topology(cell.type).faces) faces.push_back(faceOf(cell, corners));
  return faces;
}

std::vector<Cell> edgesOf(const Cell& cell) {
  std::vector<Cell> edges;
  for (const auto& [a, b] : topology(cell.type).edges) edges.push_back(subCell(cell, CellType::Line2, {a, b}));
  return edges;
}

Cell mirrored(const Cell& cell) { return subCell(cell, topology(cell.type).linear, topology(cell.type).mirror); }

std::vector<int> outlineOf(const Cell& cell) {
  const Topology& shape = topology(cell.type);
  std::vector<int> nodes;
  for (int c = 0; c < shape.corners; ++c) {
    nodes.push_back(cell.nodes[c]);
    if (shape.corners + c < shape.nodes) nodes.push_back(cell.nodes[shape.corners + c]);
  }
  return nodes;
}

}  // namespace kingpost
