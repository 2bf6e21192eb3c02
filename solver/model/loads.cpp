#include "solver/model/loads.hpp"

#include "solver/model/cuts.hpp"

#include "base/errors.hpp"
#include "base/parallel.hpp"

namespace kingpost {
namespace {

/// The share of a cell's length, area or volume that each node carries.
Vector nodalShares(const Model& model, const Cell& cell) {
  return shapeProducts(cell.type, coordinates(model.mesh, cell)).rowwise().sum();
}

/// Tonnes for each metre, square metre or cubic metre of an element.
double massPerMeasure(const Model& model, int element) {
  const Part& part = model.partOf(element);
  const double density = model.materialOf(element).density.value_or(0);
  if (part.kind == PartKind::Solid) return density;
  return density * (part.kind == PartKind::Shell ? part.thickness : part.section.area);
}

class LoadBuilder {
 public:
  /// Weight alone needs no selector.
  LoadBuilder(const Model& model, const Selector* selector, const LoadDefinition& definition)
      : model_(model),
        selector_(selector),
        definition_(definition),
        load_{definition.name, Vector::Zero(model.dofCount())} {}

  LoadCase build() {
    if (definition_.selfWeight) addSelfWeight();
    if (definition_.traction || definition_.pressure) addFaceLoads();
    if (definition_.lineForce) addLineForce(*definition_.lineForce);
    if (definition_.force) addNodal(*definition_.force, 0);
    if (definition_.moment) addNodal(*definition_.moment, 3);
    for (const auto& [floor, load] : definition_.floorLoads) {
      for (const SelectedFace& face : selector_->faces(floor))
        spread(face.cell, nodalShares(model_, face.cell), -load * model_.up());
    }
    addDisplacements();
    return std::move(load_);
  }

 private:
  void spread(const Cell& cell, const Vector& shares, const Vec3& intensity,
              std::optional<int> element = std::nullopt) {
    addCellLoad(model_, cell, Matrix(intensity * shares.transpose()).reshaped(), element, load_);
  }

  void loadBeam(int element, const Vec3& intensity) {
    addCellLoad(model_, model_.elements[element].cell, model_.beam(element).equivalentForces(intensity), element,
                load_);
    if (!model_.partOf(element).bar) load_.beamLoads.try_emplace(element, Vec3::Zero()).first->second += intensity;
  }

  void addSelfWeight() {
    const Vec3 gravity = -model_.definition.gravity * model_.up();
    const auto sharesOf = [&](int e) { return nodalShares(model_, model_.elements[e].cell); };
    parallelInOrder(sizeOf(model_.elements), sharesOf, [&](int e, const Vector& shares) {
      if (model_.kindOf(e) == PartKind::Beam) {
        loadBeam(e, massPerMeasure(model_, e) * gravity);
      } else {
        spread(model_.elements[e].cell, shares, massPerMeasure(model_, e) * gravity, e);
      }
    });
    for (const AddedMass& mass : model_.masses) {
      if (mass.weighs) spread(mass.cell, nodalShares(model_, mass.cell), mass.amount * gravity);
    }
  }

  void addFaceLoads() {
    for (const auto& [cell, hasSide] : selector_->faces(definition_.on)) {
      if (definition_.pressure && !hasSide) {
        reject(definition_.on.where,
               "the face at {} lies between two solids, so a pressure has no side to push on; give a traction",
               formatPoint(centreOf(model_.mesh, cell)));
      }
      const Points x = localised(coordinates(model_.mesh, cell));
      for (const QuadraturePoint& point : fullRule(cell.type).points) {
        const Mat3 tangents = x.lazyProduct(point.shape.gradients);
        const Vec3 area = point.weight * tangents.col(0).cross(tangents.col(1));
        spread(cell, point.shape.values,
               area.norm() * definition_.traction.value_or(Vec3::Zero()) - definition_.pressure.value_or(0) * area);
      }
    }
  }

  void addLineForce(const Vec3& intensity) {
    for (const auto& [cell, beam] : selector_->lines(definition_.on)) {
      if (beam) {
        loadBeam(*beam, intensity);
      } else {
        spread(cell, nodalShares(model_, cell), intensity);
      }
    }
  }

  int nodeWithComponent(int meshNode, int component) const {
    const int node = model_.jointNode[meshNode];
    if (component >= model_.dofsAt(node)) {
      reject(definition_.on.where, "only solids meet at {}, and they take no moment or rotation",
             formatPoint(model_.mesh.points[node]));
    }
    return node;
  }

  void addNodal(const Vec3& value, int firstComponent) {
    for (const int node : selector_->nodes(definition_.on)) {
      load_.forces.segment<3>(model_.dof(nodeWithComponent(node, firstComponent), firstComponent)) += value;
    }
  }

  void addDisplacements() {
    for (int c = 0; c < 6; ++c) {
      const auto& value = definition_.displacement.at(c);
      if (!value) continue;
      for (const int node : selector_->everyNode(definition_.on)) {
        if (c >= 3 && model_.origin[node] != node) continue;
        load_.displacements[model_.dof(nodeWithComponent(node, c), c)] = *value;
        if (c < 3 && model_.dofsAt(node) > 0) load_.displacements[model_.dof(node, c)] = *value;
      }
    }
  }

  const Model& model_;
  const Selector* selector_;
  const LoadDefinition& definition_;
  LoadCase load_;
};

double elementMass(const Model& model, int element) {
  const Points x = model.pointsOf(element);
  const CellType type = model.elements[element].cell.type;
  // A three-node beam is two straight segments.
  const double measure = type == CellType::Line3 ? (x.col(2) - x.col(0)).norm() + (x.col(1) - x.col(2)).norm()
                                                 : shapeProducts(type, x).sum();
  return measure * massPerMeasure(model, element);
}

}  // namespace

void addMasses(Model& model, const Selector& selector, const std::vector<bool>& wanted) {
  for (int m = 0; m < sizeOf(wanted); ++m) {
    const MassDefinition& mass = model.definition.masses[m];
    if (!wanted[m]) continue;
    if (mass.perArea) {
      for (const SelectedFace& face : selector.faces(mass.on))
        model.masses.push_back({face.cell, mass.amount, mass.weighs});
    } else {
      for (const int node : selector.nodes(mass.on)) {
        model.masses.push_back({{CellType::Point, {model.jointNode[node]}}, mass.amount, mass.weighs});
      }
    }
  }
  for (const AddedMass& mass : model.masses) model.mass += mass.amount * nodalShares(model, mass.cell).sum();
  parallelInOrder(
      sizeOf(model.elements), [&](int e) { return elementMass(model, e); },
      [&](int, double mass) { model.mass += mass; });
}

void addLoad(Model& model, const Selector& selector, const LoadDefinition& load) {
  model.loads.push_back(LoadBuilder(model, &selector, load).build());
  if (!load.force && !load.moment && !load.lineForce && model.loads.back().displacements.empty()) return;
  for (const int node : selector.nodes(load.on)) model.loadedNodes.push_back(model.jointNode[node]);
}

LoadCase selfWeight(const Model& model) { return LoadBuilder(model, nullptr, {"weight", true}).build(); }

}  // namespace kingpost
