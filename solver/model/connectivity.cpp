#include "solver/model/connectivity.hpp"

#include "base/parallel.hpp"
#include "base/sorted.hpp"

namespace kingpost {

Cell ownFace(const Model& model, const SolidFace& face) {
  Cell own = face.cell;
  for (int& node : own.nodes)
    node = model.elements[face.element].cell.nodes[positionOf(model.meshCellOf(face.element).nodes, node)];
  return own;
}

Connectivity::Connectivity(const Model& model) : model_(model), elementsAt_(model.mesh.points.size()) {
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    for (const int node : model.meshCellOf(e).nodes) elementsAt_[node].push_back(e);
  }
}

int Connectivity::solidBeyond(int element, const std::vector<int>& corners) const {
  const std::vector<int>& nodes = model_.meshCellOf(element).nodes;
  const std::vector<int>& second = elementsAt_[nodes[corners[1]]];
  auto next = second.begin();
  for (const int other : elementsAt_[nodes[corners[0]]]) {
    while (next != second.end() && *next < other) ++next;
    if (next == second.end()) break;
    const auto hasCorner = [&](int corner) { return isAt(nodes[corner], other); };
    if (*next == other && other != element && std::all_of(corners.begin() + 2, corners.end(), hasCorner) &&
        model_.kindOf(other) == PartKind::Solid)
      return other;
  }
  return -1;
}

const std::vector<SolidFace>& Connectivity::skin() const {
  if (skin_) return *skin_;
  const auto outerFaces = [&](int e) {
    std::vector<Cell> faces;
    for (const std::vector<int>& corners : topology(model_.meshCellOf(e).type).faces) {
      if (solidBeyond(e, corners) < 0) faces.push_back(faceOf(model_.meshCellOf(e), corners));
    }
    return faces;
  };
  std::vector<SolidFace>& skin = skin_.emplace();
  parallelInOrder(sizeOf(model_.elements), outerFaces, [&](int e, const std::vector<Cell>& faces) {
    for (const Cell& face : faces) skin.push_back({face, e});
  });
  return skin;
}

bool Connectivity::touches(int node, PartKind kind) const {
  return std::any_of(elementsAt_[node].begin(), elementsAt_[node].end(),
                     [&](int e) { return model_.kindOf(e) == kind; });
}

std::vector<int> Connectivity::sharing(const std::vector<int>& nodes, PartKind kind) const {
  std::vector<int> found;
  const std::vector<int>& first = elementsAt_[nodes.front()];
  const std::vector<int>& last = elementsAt_[nodes.back()];
  found.reserve(std::min(first.size(), last.size()));
  std::set_intersection(first.begin(), first.end(), last.begin(), last.end(), std::back_inserter(found));
  std::erase_if(found, [&](int e) {
    return !std::all_of(nodes.begin(), nodes.end(), [&](int node) { return isAt(node, e); }) ||
           model_.kindOf(e) != kind;
  });
  return found;
}

std::vector<SolidFace> Connectivity::solidFacesAt(const Cell& face) const {
  const std::vector<int> corners = cornersOf(face);
  std::vector<SolidFace> found;
  for (const int e : sharing(corners, PartKind::Solid)) {
    const Cell& solid = model_.meshCellOf(e);
    const auto isCorner = [&](int local) { return positionOf(corners, solid.nodes[local]) >= 0; };
    for (const std::vector<int>& own : topology(solid.type).faces) {
      if (own.size() == corners.size() && std::all_of(own.begin(), own.end(), isCorner))
        found.push_back({faceOf(solid, own), e});
    }
  }
  return found;
}

}  // namespace kingpost
