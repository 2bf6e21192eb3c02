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
  /// The faces that only one solid has.
  const std::vector<SolidFace>& skin() const { return skin_; }

 private:
  bool isAt(int node, int element) const {
    return std::binary_search(elementsAt_[node].begin(), elementsAt_[node].end(), element);
  }

  const Model& model_;
  std::vector<std::vector<int>> elementsAt_;
  std::vector<SolidFace> skin_;
};

inline std::vector<int> cornersOf(const Cell& cell) {
  return {cell.nodes.begin(), cell.nodes.begin() + topology(cell.type).corners};
}

}  // namespace kingpost
