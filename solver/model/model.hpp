#pragma once

#include <map>
#include <memory>

#include "solver/fem/dof_map.hpp"
#include "solver/model/couplings.hpp"
#include "solver/model/definition.hpp"
#include "solver/model/load_case.hpp"
#include "solver/model/output_places.hpp"

namespace kingpost {

struct ModelElement {
  Cell cell;  ///< At joints and interfaces it has nodes of its own instead of the mesh's.
  int meshCell = 0;
  int part = 0;
  int id = 0;  ///< Its position in the whole model.
  int material = 0;
  Vec3 axis = Vec3::Zero();  ///< A shell's axis 1, or a beam's depth.
  unsigned straightEdges = 0;
  std::array<Releases, 2> releases;
};

/// A mass on a point cell, or on all or part of a face.
struct AddedMass {
  /// For one direction.
  Matrix matrix(MassKind kind) const {
    if (!hasInertia) return Matrix::Zero(consistent.rows(), consistent.cols());
    return kind == MassKind::Lumped ? lumped(consistent) : consistent;
  }

  Cell cell;
  Matrix consistent;
  bool weighs;
  bool hasInertia = true;
};

/// Joints and interfaces give some elements a copy of a node of the mesh.
struct NodeCopies {
  std::vector<int> jointNode;      ///< For each node, the one that shells, beams and nodal loads act on.
  std::vector<int> origin;         ///< For each node, the node of the mesh that it is or stands in for.
  std::multimap<int, int> copies;  ///< The nodes that solids have in place of a node of the mesh.
};

/// A checked finite-element model. It holds no stiffness and no state: those belong to a Body.
struct Model {
  ModelDefinition definition;
  Mesh mesh;
  std::vector<ModelElement> elements;  ///< Part by part.
  std::vector<int> elementOfId;        ///< For each element of the whole model, its position here or -1.
  std::vector<bool> isElement;         ///< For each cell, whether the whole model has it.
  NodeCopies nodes;
  /// Where water flows, each element that conducts it has a number here for each of its nodes. See numberPoreNodes.
  std::vector<std::vector<int>> poreNodes;
  int poreNodeCount = 0;
  DofMap dofs;
  Constraints constraints;
  Couplings couplings;
  std::vector<AddedMass> masses;
  std::vector<LoadCase> loads;
  OutputPlaces places;
  Box bounds;
  Box solidBounds;
  double mass = 0;  ///< Of the finished model. It is zero in that of a stage.
  bool isStage = false;
  bool hasLargeDisplacements = false;
  std::shared_ptr<const Model> whole;  ///< Every element, checked and oriented, but not yet joined or supported.

  // The components of a node's motion are numbered as dofNames() has them: three displacements, then three rotations.
  int dofCount() const { return dofs.count(); }
  int dof(int node, int component) const {
    return component < 3 ? dofs.index(node, DofField::Displacement, component)
                         : dofs.index(node, DofField::Rotation, component - 3);
  }
  /// 0, 3 or 6.
  int componentsAt(int node) const {
    return (dofs.has(node, DofField::Displacement) ? 3 : 0) + (dofs.has(node, DofField::Rotation) ? 3 : 0);
  }
  int componentOf(int dof) const;
  int nodeOfDof(int dof) const { return dofs.placeOf(dof).node; }
  std::vector<int> dofsOf(const Cell& cell, int perNode) const;
  /// Solids, bars and springs have only the displacements of their nodes.
  std::vector<int> dofsOf(int element) const;

  /// Positions closer than this are the same.
  double tolerance() const { return 1e-6 * bounds.diagonal().norm(); }
  Vec3 up() const { return Vec3::Unit(definition.up); }

  const Part& partOf(int element) const { return definition.parts[elements[element].part]; }
  const Material& materialOf(int element) const { return definition.materials[elements[element].material]; }
  const Cell& meshCellOf(int element) const { return mesh.cells[elements[element].meshCell]; }
  PartKind kindOf(int element) const { return partOf(element).kind(); }
  bool isPorous(int element) const {
    return kindOf(element) == PartKind::Solid && materialOf(element).water.drainage != Drainage::NonPorous;
  }
  /// A solid that has pores, or else the strength of a soil.
  bool isGround(int element) const {
    return isPorous(element) || (kindOf(element) == PartKind::Solid && materialOf(element).isSoil());
  }
  bool conducts(int element) const { return !poreNodes.empty() && !poreNodes[element].empty(); }
  Points pointsOf(int element) const { return coordinates(mesh, elements[element].cell); }
  /// The first element of a part, and the one after its last.
  std::pair<int, int> elementsOfPart(int part) const;

  /// Every degree of freedom under a unit movement of the whole model.
  Vector translation(const Vec3& direction) const;
  /// The same under a unit rotation about the centre of its bounds.
  Vector rotation(const Vec3& axis) const;
  /// The nodes of the mesh that elements use.
  int nodeCount() const;
  /// Adds a node at the place of this one, for these elements.
  int copyNode(int node, const std::vector<int>& users);
};

}  // namespace kingpost
