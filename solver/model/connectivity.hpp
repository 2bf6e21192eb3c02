#pragma once

#include <algorithm>

#include "solver/model/model.hpp"

namespace kingpost {

/// A face of a solid element, wound outwards, on the nodes of the mesh.
struct SolidFace {
  Cell cell;
  int element;
};

/// The same face, or any edge or node of an element, on the element's own nodes.
Cell ownFace(const Model& model, const SolidFace& face);

/// The reverse of that.
inline Cell onMesh(const Model& model, Cell cell) {
  for (int& node : cell.nodes) node = model.nodes.origin[node];
  return cell;
}

/// Which elements meet at the nodes of the mesh.
class Connectivity {
 public:
  explicit Connectivity(const Model& model);

  const std::vector<int>& elementsAt(int node) const { return elementsAt_[node]; }
  bool touches(int node, PartKind kind) const;
  /// The elements of this kind that have all these nodes.
  std::vector<int> sharing(const std::vector<int>& nodes, PartKind kind) const;
  /// The faces of solids that have the corners of this surface cell.
  std::vector<SolidFace> solidFacesAt(const Cell& face) const;
  /// The other solid at the face of a solid that has these of its corners, or -1.
  int solidBeyond(int element, const std::vector<int>& corners) const;
  /// The faces that only one solid has. The first call finds them, and must not run beside another.
  const std::vector<SolidFace>& skin() const;

 private:
  bool isAt(int node, int element) const {
    return std::binary_search(elementsAt_[node].begin(), elementsAt_[node].end(), element);
  }

  const Model& model_;
  std::vector<std::vector<int>> elementsAt_;
  mutable std::optional<std::vector<SolidFace>> skin_;
};

inline std::vector<int> cornersOf(const Cell& cell) {
  return {cell.nodes.begin(), cell.nodes.begin() + topology(cell.type).corners};
}

}  // namespace kingpost
