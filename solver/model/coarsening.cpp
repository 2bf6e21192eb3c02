#include "solver/model/coarsening.hpp"

#include <numeric>

namespace kingpost {
namespace {

using EdgeEnds = std::optional<std::array<int, 2>>;

/// A solid that is much stiffer than most may be a slab or a wall, which could not bend with straight edges.
double leastModulusOfStructure(const Model& model) {
  std::vector<double> moduli;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (model.kindOf(e) == PartKind::Solid) moduli.push_back(model.materialOf(e).elasticity().young);
  }
  if (moduli.empty()) return 0;
  std::nth_element(moduli.begin(), moduli.begin() + sizeOf(moduli) / 2, moduli.end());
  return 30 * moduli[moduli.size() / 2];
}

/// A sliver has four corners almost in one plane, though none of its edges need be short. It is so stiff that smoothing
/// cannot move its nodes, and a single one can treble the iterations.
bool isSliver(const Cell& cell, const std::vector<Vec3>& points, double longestEdge) {
  constexpr double greatestSlenderness = 16;
  if (cell.type != CellType::Tet10) return false;
  const auto edge = [&](int from, int to) -> Vec3 { return points[cell.nodes[to % 4]] - points[cell.nodes[from]]; };
  double largestFace = 0;
  for (int a = 0; a < 4; ++a) largestFace = std::max(largestFace, edge(a, a + 1).cross(edge(a, a + 2)).norm() / 2);
  const double volume = std::abs(edge(0, 1).cross(edge(0, 2)).dot(edge(0, 3))) / 6;
  const double leastHeight = 3 * volume / largestFace;
  return longestEdge > greatestSlenderness * leastHeight;
}

/// For each node that the coarse level leaves out, the ends of its edge.
std::vector<EdgeEnds> edgesOfFineNodes(const Model& model) {
  // Smoothing cannot mend an error along an edge that is so many times as long as the shortest of its element.
  constexpr double largestEdgeRatio = 4;
  const double ofStructure = leastModulusOfStructure(model);
  std::vector<EdgeEnds> edges(model.mesh.points.size());
  std::vector<bool> isKept(edges.size());
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const Cell& cell = model.elements[e].cell;
    const Topology& shape = topology(cell.type);
    const bool isStructure = model.kindOf(e) != PartKind::Solid ||
                             (!model.isGround(e) && model.materialOf(e).elasticity().young > ofStructure);
    for (int a = 0; a < (isStructure ? shape.nodes : shape.corners); ++a) isKept[cell.nodes[a]] = true;
    if (isStructure || !shape.isQuadratic()) continue;
    std::vector<double> lengths;
    lengths.reserve(shape.edges.size());
    for (const auto& [a, b] : shape.edges)
      lengths.push_back((model.mesh.points[cell.nodes[a]] - model.mesh.points[cell.nodes[b]]).norm());
    const auto [shortest, longest] = std::ranges::minmax(lengths);
    const bool keepsAll = isSliver(cell, model.mesh.points, longest);
    for (int k = 0; k < sizeOf(shape.edges); ++k) {
      const int node = cell.nodes[shape.corners + k];
      edges[node] = {cell.nodes[shape.edges[k][0]], cell.nodes[shape.edges[k][1]]};
      if (keepsAll || lengths[k] > largestEdgeRatio * shortest) isKept[node] = true;
    }
  }
  // Their springs are stiff beside the ground.
  for (const Contact& contact : model.couplings.contacts) {
    for (const int dof : contact.dofs) isKept[model.nodeOfDof(dof)] = true;
  }
  for (int node = 0; node < sizeOf(edges); ++node) {
    if (isKept[node]) edges[node].reset();
  }
  return edges;
}

/// A tet10 has stiffness against all but its rigid motions. These move the middle of a straight edge by the mean of its
/// ends, as the coarse level does. Other elements can have hourglass modes. So can a tet10 with a mean volume change,
/// but any neighbour that shares a face with it holds those.
bool hasAllRigidMotions(const Model& model, const std::vector<EdgeEnds>& edges) {
  constexpr double largestRelativeSag = 1e-9;
  const std::vector<Vec3>& x = model.mesh.points;
  for (const ModelElement& element : model.elements) {
    for (const int node : element.cell.nodes) {
      if (!edges[node]) continue;
      const auto [a, b] = *edges[node];
      if (element.cell.type != CellType::Tet10 ||
          (x[node] - (x[a] + x[b]) / 2).norm() > largestRelativeSag * (x[a] - x[b]).norm())
        return false;
    }
  }
  return true;
}

/// The place of a point along Morton's curve, on which points that follow each other are mostly near each other.
std::uint64_t mortonCode(const Vec3& point, const Box& bounds) {
  constexpr int bits = 20;
  const Vec3 scaled = ((point - bounds.min()) / bounds.sizes().maxCoeff()).cwiseMax(0).cwiseMin(1) * ((1 << bits) - 1);
  std::uint64_t code = 0;
  for (int bit = bits - 1; bit >= 0; --bit) {
    for (const double along : scaled) code = 2 * code + ((static_cast<std::uint64_t>(along) >> bit) & 1);
  }
  return code;
}

/// The displacements of a node share a block, and so do its rotations.
std::vector<int> slotsOf(const Model& model, const std::vector<DofPlace>& places) {
  std::vector<std::tuple<std::uint64_t, int, DofField, int>> order(places.size());
  for (int j = 0; j < sizeOf(places); ++j)
    order[j] = {mortonCode(model.mesh.points[places[j].node], model.bounds), places[j].node, places[j].field, j};
  std::sort(order.begin(), order.end());
  std::vector<int> slots(places.size());
  const DofPlace* last = nullptr;
  int block = -1;
  for (const auto& [code, node, field, j] : order) {
    if (last == nullptr || last->node != node || last->field != field) ++block;
    last = &places[j];
    slots[j] = 3 * block + last->component;
  }
  return slots;
}

}  // namespace

Coarsening coarsen(const Model& model, const Equations& equations) {
  const int size = equations.unknowns();
  const std::vector<EdgeEnds> edges = edgesOfFineNodes(model);
  const auto forLeadersOf = [&](int dof, const auto& visit) {
    for (Interpolation::InnerIterator term(equations.expansion(), dof); term; ++term) {
      if (term.index() < size) visit(term.index(), term.value());
    }
  };
  // A node that is kept may be tied to others, which are then kept too.
  std::vector<bool> isCoarse(size);
  for (int dof = 0; dof < model.dofCount(); ++dof) {
    const DofPlace place = model.dofs.placeOf(dof);
    if (!edges[place.node] || place.field != DofField::Displacement)
      forLeadersOf(dof, [&](int unknown, double /*weight*/) { isCoarse[unknown] = true; });
  }
  std::vector<int> coarseOf(size);
  int count = 0;
  for (int j = 0; j < size; ++j) coarseOf[j] = isCoarse[j] ? count++ : -1;

  std::vector<DofPlace> places(size);
  std::vector<Eigen::Triplet<double>> entries;
  for (int j = 0; j < size; ++j) {
    places[j] = model.dofs.placeOf(equations.dofOf(j));
    if (isCoarse[j]) {
      entries.emplace_back(j, coarseOf[j], 1);
      continue;
    }
    for (const int end : edges[places[j].node].value())
      forLeadersOf(model.dof(end, places[j].component),
                   [&](int unknown, double weight) { entries.emplace_back(j, coarseOf[unknown], weight / 2); });
  }
  Coarsening coarsening{slotsOf(model, places), Interpolation(size, count), hasAllRigidMotions(model, edges)};
  coarsening.interpolation.setFromTriplets(entries.begin(), entries.end());
  return coarsening;
}

}  // namespace kingpost
