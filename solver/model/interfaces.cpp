#include "solver/model/interfaces.hpp"

#include <set>

#include "base/disjoint_sets.hpp"
#include "base/errors.hpp"
#include "base/sorted.hpp"
#include "solver/model/locator.hpp"

namespace kingpost {
namespace {

/// Before slip, an interface has the shear flexibility of a soil layer whose thickness is this fraction of the face
/// size.
constexpr double virtualThickness = 0.1;
constexpr double normalToShearStiffness = 10;

using FaceKeys = std::set<std::vector<int>>;

bool slips(const Model& model, const InterfaceDefinition& definition, int solid) {
  const Material& material = model.materialOf(solid);
  return material.isSoil() || (!definition.ratio && material.water.drainage != Drainage::NonPorous);
}

/// The solids at a node, in sets that reach each other without crossing a barrier.
std::vector<std::vector<int>> bodiesAt(const Model& model, const Connectivity& connectivity, int node,
                                       const FaceKeys& barriers) {
  const std::vector<int> solids = connectivity.sharing({node}, PartKind::Solid);
  DisjointSets joined(sizeOf(solids));
  for (int i = 0; i < sizeOf(solids); ++i) {
    const Cell& cell = model.meshCellOf(solids[i]);
    for (const std::vector<int>& corners : topology(cell.type).faces) {
      // Each face is looked at from one side.
      const int other = positionOf(solids, connectivity.solidBeyond(solids[i], corners));
      if (other < i) continue;
      const Cell face = faceOf(cell, corners);
      if (positionOf(face.nodes, node) >= 0 && !barriers.contains(sortedSet(cornersOf(face)))) joined.unite(i, other);
    }
  }
  std::vector<std::vector<int>> bodies(solids.size());
  for (int i = 0; i < sizeOf(solids); ++i) bodies[joined.find(i)].push_back(solids[i]);
  std::erase_if(bodies, [](const std::vector<int>& body) { return body.empty(); });
  return bodies;
}

/// With the soil's shear modulus G, the face size h (the square root of its area) and the strength ratio R:
///   k_s = G / (0.1 h),   k_n = 10 k_s,   c_i = R c,   tan(phi_i) = R tan(phi)
ContactLaw lawAt(const Model& model, const InterfaceFace& face, double elevation, double size) {
  const InterfaceDefinition& definition = model.definition.interfaces[face.interface];
  const Material& soil = model.materialOf(face.solid.element);
  const Strength strength = definition.ratio ? soil.law->soilStrength()->at(elevation) : definition.strength;
  const double ratio = definition.ratio.value_or(1);
  const double shear = soil.elasticityAt(elevation).shearModulus() / (virtualThickness * size);
  return {normalToShearStiffness * shear,     shear, unlimited, 0, ratio * strength.cohesion,
          ratio * std::tan(strength.friction)};
}

/// An interface element without thickness. Its relative displacement is sum N_a (u_across - u_soil), along the normal
/// and two tangents at each integration point.
Contact contactOf(const Model& model, const InterfaceFace& face) {
  const Cell soilFace = ownFace(model, face.solid);
  Cell across = face.solid.cell;
  if (face.other) {
    const Cell other = ownFace(model, *face.other);
    for (int& node : across.nodes) node = other.nodes[positionOf(face.other->cell.nodes, node)];
  }
  const int solid = face.solid.element;
  Contact contact{{face.meshCell, model.elements[solid].id}, solid, true, model.dofsOf(soilFace, 3)};
  const std::vector<int> acrossDofs = model.dofsOf(across, 3);
  contact.dofs.insert(contact.dofs.end(), acrossDofs.begin(), acrossDofs.end());

  const Points x = coordinates(model.mesh, soilFace);
  const std::vector<QuadraturePoint>& points = fullRule(soilFace.type).points;
  const double size = std::sqrt(shapeProducts(soilFace.type, x).sum());
  contact.movements.resize(3 * sizeOf(points), sizeOf(contact.dofs));
  for (const QuadraturePoint& point : points) {
    const Mat3 tangents = localised(x).lazyProduct(point.shape.gradients);
    Mat3 axes;
    axes.col(0) = tangents.col(0).cross(tangents.col(1)).normalized();
    axes.col(1) = tangents.col(0).normalized();
    axes.col(2) = axes.col(0).cross(axes.col(1));
    auto rows = contact.movements.middleRows(3 * sizeOf(contact.points), 3);
    for (Index a = 0; a < x.cols(); ++a) {
      rows.middleCols<3>(3 * a) = -point.shape.values[a] * axes.transpose();
      rows.middleCols<3>(3 * (x.cols() + a)) = point.shape.values[a] * axes.transpose();
    }
    const Vec3 at = x * point.shape.values;
    contact.points.push_back(
        {lawAt(model, face, at.dot(model.up()), size), point.weight * measureOf(2, tangents), at, axes});
  }
  return contact;
}

}  // namespace

std::vector<InterfaceFace> findInterfaceFaces(const Model& model, const Connectivity& connectivity) {
  std::vector<InterfaceFace> faces;
  std::set<int> taken;
  for (int i = 0; i < sizeOf(model.definition.interfaces); ++i) {
    const InterfaceDefinition& definition = model.definition.interfaces[i];
    const std::size_t before = faces.size();
    for (const int c : cellsOfGroups(model.mesh, definition.groups, 2, definition.where)) {
      const Cell& cell = model.mesh.cells[c];
      if (!taken.insert(c).second)
        reject(definition.where, "the face at {} already has an interface", formatPoint(centreOf(model.mesh, cell)));
      std::vector<SolidFace> sides = connectivity.solidFacesAt(cell);
      const bool hasShell = !connectivity.sharing(cornersOf(cell), PartKind::Shell).empty();
      // A wall that is not yet built has no interface.
      if (!hasShell && (sides.size() < 2 || model.isElement[c])) continue;
      const auto rank = [&](const SolidFace& side) {
        const Material& material = model.materialOf(side.element);
        const Strength strength = material.isSoil() ? material.law->soilStrength()->reference : Strength();
        return std::tuple(!slips(model, definition, side.element), material.elasticity().young, strength.friction,
                          strength.cohesion, model.elements[side.element].meshCell);
      };
      if (!hasShell && rank(sides[1]) < rank(sides[0])) std::swap(sides[0], sides[1]);
      // A shell has an interface on each side. Two solids share one interface.
      const std::size_t sideCount = hasShell ? sides.size() : 1;
      for (std::size_t s = 0; s < sideCount; ++s) {
        if (slips(model, definition, sides[s].element))
          faces.push_back({i, c, sides[s], hasShell ? std::nullopt : std::optional(sides[1])});
      }
    }
    if (faces.size() == before && !model.isStage) {
      reject(definition.where,
             "nothing here can slip: it needs a face of soil against a shell or another solid, and either a soil with "
             "strength or a c and phi of its own");
    }
  }
  return faces;
}

void splitNodes(Model& model, const std::vector<InterfaceFace>& faces, const Connectivity& connectivity) {
  FaceKeys barriers;
  std::set<std::pair<std::vector<int>, int>> slipping;
  std::map<int, std::vector<const InterfaceFace*>> facesAt;
  for (const InterfaceFace& face : faces) {
    barriers.insert(sortedSet(cornersOf(face.solid.cell)));
    slipping.insert({sortedSet(cornersOf(face.solid.cell)), face.solid.element});
    for (const int node : face.solid.cell.nodes) facesAt[node].push_back(&face);
  }
  for (const auto& entry : facesAt) {
    const int node = entry.first;
    std::vector<std::vector<int>> bodies = bodiesAt(model, connectivity, node, barriers);
    const auto bodyOf = [&](int solid) {
      return std::find_if(bodies.begin(), bodies.end(), [&](const auto& body) { return positionOf(body, solid) >= 0; });
    };
    // The mesh's node stays with the wall and the solids bonded to the wall, or else with the stiffer side.
    std::set<int> solidsKeepingNode;
    bool hasShell = false;
    for (const InterfaceFace* face : entry.second) {
      hasShell = hasShell || !face->other;
      for (const SolidFace& side : connectivity.solidFacesAt(face->solid.cell)) {
        if (face->other || side.element == face->solid.element) continue;
        if (bodyOf(side.element) == bodyOf(face->solid.element)) solidsKeepingNode.insert(side.element);
      }
    }
    for (const int shell : connectivity.sharing({node}, PartKind::Shell)) {
      for (const SolidFace& side : connectivity.solidFacesAt(model.meshCellOf(shell))) {
        if (model.materialOf(side.element).water.drainage == Drainage::NonPorous &&
            !slipping.contains({sortedSet(cornersOf(side.cell)), side.element}))
          solidsKeepingNode.insert(side.element);
      }
    }
    if (!hasShell) {
      const auto first = std::min_element(entry.second.begin(), entry.second.end(),
                                          [](const auto* a, const auto* b) { return a->meshCell < b->meshCell; });
      solidsKeepingNode.insert((*first)->other->element);
    }
    for (const std::vector<int>& body : bodies) {
      if (std::none_of(body.begin(), body.end(), [&](int solid) { return solidsKeepingNode.contains(solid); }))
        model.copyNode(node, body);
    }
  }
}

void addInterfaceContacts(Model& model, const std::vector<InterfaceFace>& faces) {
  for (const InterfaceFace& face : faces) model.couplings.contacts.push_back(contactOf(model, face));
}

}  // namespace kingpost
