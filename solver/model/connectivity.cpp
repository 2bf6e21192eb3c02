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
  std::vector<unsigned> outerFaces(model.elements.size());
  parallelFor(sizeOf(model.elements), [&](int e) {
    const Cell& cell = model.meshCellOf(e);
    const std::vector<std::vector<int>>& faces = topology(cell.type).faces;
    for (int f = 0; f < sizeOf(faces); ++f) {
      const std::vector<int>& candidates = elementsAt_[cell.nodes[faces[f][0]]];
      const auto hasFace = [&](int other) {
        const auto hasCorner = [&](int corner) { return isAt(cell.nodes[corner], other); };
        return other != e && std::all_of(faces[f].begin() + 1, faces[f].end(), hasCorner) &&
               model.kindOf(other) == PartKind::Solid;
      };
      if (std::none_of(candidates.begin(), candidates.end(), hasFace)) outerFaces[e] |= 1U << f;
    }
  });
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const std::vector<std::vector<int>>& faces = topology(model.meshCellOf(e).type).faces;
    for (int f = 0; f < sizeOf(faces); ++f) {
      if ((outerFaces[e] >> f & 1U) != 0) skin_.push_back({faceOf(model.meshCellOf(e), faces[f]), e});
    }
  }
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
