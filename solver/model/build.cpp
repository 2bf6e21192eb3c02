#include "solver/model/build.hpp"

#include <set>
#include <utility>

#include "base/errors.hpp"
#include "solver/model/boundary.hpp"
#include "solver/model/cuts.hpp"
#include "solver/model/embedded.hpp"
#include "solver/model/hinges.hpp"
#include "solver/model/interfaces.hpp"
#include "solver/model/joints.hpp"
#include "solver/model/loads.hpp"
#include "solver/model/masses.hpp"
#include "solver/model/mesh_checks.hpp"
#include "solver/model/orientation.hpp"
#include "solver/model/parts.hpp"
#include "solver/model/places.hpp"
#include "solver/model/rotations.hpp"
#include "solver/model/symmetry.hpp"
#include "solver/model/welds.hpp"

namespace kingpost {
namespace {

/// The ends of bars and springs have rotations too, so that supports and loads treat all lines alike. Where nothing
/// resists those rotations, holdIdleRotations ties them down.
void numberDofs(Model& model) {
  std::vector<DofMap::FieldSet> fields(model.mesh.points.size());
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    DofMap::FieldSet own = DofMap::setOf(DofField::Displacement);
    if (model.kindOf(e) != PartKind::Solid) own |= DofMap::setOf(DofField::Rotation);
    for (const int node : model.elements[e].cell.nodes) fields[node] |= own;
  }
  if (const auto ground = model.couplings.groundNode) fields[*ground] = DofMap::setOf(DofField::Displacement);
  model.dofs = DofMap(std::move(fields));
}

/// The level below which a material's modulus or cohesion grows, if either does.
std::optional<double> referenceLevelOf(const Material& material) {
  if (material.law->elasticity().increase > 0) return material.law->elasticity().referenceLevel;
  const SoilStrength* strength = material.law->soilStrength();
  if (strength != nullptr && strength->cohesionIncrease > 0) return strength->referenceLevel;
  return std::nullopt;
}

void warnOfMillimetres(const Model& model, Reporter& reporter) {
  const double extent = model.bounds.sizes().maxCoeff();
  if (model.definition.unitIsStated || extent < 999) return;
  reporter.warn(fmt::format(
      R"({}: the model is {:.6g} m across; if the mesh is in mm, add unit = "mm" to [mesh] (or unit = "m" if it is not))",
      model.definition.where, extent));
}

void warnOfLowReferenceLevels(const Model& model, Reporter& reporter) {
  std::map<int, double> bottoms;
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    if (!referenceLevelOf(model.materialOf(e))) continue;
    double& bottom = bottoms.try_emplace(model.elements[e].material, unlimited).first->second;
    bottom = std::min(bottom, model.pointsOf(e).row(model.definition.up).minCoeff());
  }
  for (const auto& [index, bottom] : bottoms) {
    const Material& material = model.definition.materials[index];
    if (bottom < *referenceLevelOf(material) - model.tolerance()) continue;
    Names keys = material.keys;
    std::erase_if(keys, [](const std::string& key) { return !key.ends_with("_increase"); });
    reporter.warn(fmt::format(
        "{}: '{}' has no effect, because none of the material lies below its reference_level, which is an elevation",
        material.where, join(keys, "', '")));
  }
}

Model selectElements(const Model& whole, const Configuration& configuration) {
  Model model = whole;
  model.places = {};
  std::erase_if(model.elements, [&](const ModelElement& element) { return !configuration.active[element.id]; });
  std::fill(model.elementOfId.begin(), model.elementOfId.end(), -1);
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    ModelElement& element = model.elements[e];
    element.material = configuration.materials[element.id];
    model.elementOfId[element.id] = e;
  }
  return model;
}

void addMasses(Model& model, Configuration& configuration, const Selector& selector, Reporter& reporter) {
  std::vector<bool> isNew = configuration.active;
  for (std::size_t id = 0; id < isNew.size(); ++id) isNew[id] = isNew[id] && !configuration.built[id];
  configuration.built = configuration.active;
  for (int m = 0; m < sizeOf(configuration.masses); ++m) {
    std::optional<Sites>& sites = configuration.massSites[m];
    if (!configuration.masses[m]) {
      sites.reset();
      continue;
    }
    sites = placeMass(selector, model.definition.masses[m], std::move(sites), isNew, reporter);
    dropAbsent(*sites, configuration.active);
    addMass(model, model.definition.masses[m], *sites);
  }
}

void addLoads(Model& model, Configuration& configuration, const Selector& selector, Reporter& reporter) {
  model.loads.assign(model.definition.loads.size(), {Vector::Zero(model.dofCount())});
  for (AppliedLoad& applied : configuration.loads) {
    const LoadDefinition& definition = model.definition.loads[applied.load];
    if (!applied.placement) applied.placement = placeLoad(model, selector, definition, reporter);
    dropAbsent(*applied.placement, configuration.active);
    LoadCase load = buildLoad(model, definition, *applied.placement);
    for (const auto& [dof, value] : std::exchange(load.displacements, {}))
      model.loads[applied.load].displacements[dof] += applied.change * value;
    model.loads[applied.load].add(load, applied.factor);
  }
}

void complete(Model& model, Configuration& configuration, const Connectivity& connectivity, const Locator& locator,
              Reporter& reporter) {
  std::vector<int> joints = separateJoints(model, connectivity);
  const std::vector<InterfaceFace> interfaces = findInterfaceFaces(model, connectivity);
  splitNodes(model, interfaces, connectivity);
  for (const int head : separateEmbeddedBeams(model, connectivity, locator)) joints.push_back(head);
  const Hinges hinges = separateHinges(model, connectivity);
  addGroundNode(model);
  numberDofs(model);
  tieJoints(model, joints, connectivity, locator);
  tieHinges(model, hinges);
  restrainTwist(model, connectivity);
  addInterfaceContacts(model, interfaces);
  addEmbeddedContacts(model, connectivity, locator, reporter);

  const Selector strict(model, connectivity, false);
  const Selector lenient(model, connectivity, true);
  const Selector& selector = model.isStage ? lenient : strict;
  addWelds(model, selector, connectivity, locator);
  addRigidFloors(model, selector);
  locateCuts(model, selector);
  warnOfCutsAlongSolids(model, connectivity, reporter);
  addSupports(model, selector, reporter);
  addBoxBoundary(model, connectivity, locator, reporter);
  holdBarsOnSymmetry(model, connectivity);
  keepSliceEven(model);
  keepHeldEdgesStraight(model);
  addMasses(model, configuration, selector, reporter);
  addLoads(model, configuration, strict, reporter);
  holdIdleRotations(model);
  locateProbes(model, locator, true);
}

}  // namespace

Configuration::Configuration(const Model& whole)
    : active(whole.elements.size(), true),
      masses(whole.definition.masses.size(), true),
      built(whole.elements.size()),
      massSites(masses.size()) {
  for (const ModelElement& element : whole.elements) materials.push_back(element.material);
}

std::vector<LoadFactor> Configuration::loadsInUse() const {
  std::set<int> used;
  for (const AppliedLoad& applied : loads) used.insert(applied.load);
  std::vector<LoadFactor> factors;
  factors.reserve(used.size());
  for (const int load : used) factors.push_back({load, 1});
  return factors;
}

Model buildModel(ModelDefinition definition, Mesh mesh, Reporter& reporter) {
  appendMesh(mesh, std::exchange(definition.addedMesh, {}), definition.where);
  for (const Link& link : definition.links) addLink(mesh, link);
  const auto whole = std::make_shared<Model>(Model{std::move(definition), std::move(mesh)});
  assignParts(*whole, reporter);
  warnOfMillimetres(*whole, reporter);
  warnOfLowReferenceLevels(*whole, reporter);
  checkShapes(*whole, reporter);
  measureEmbeddedParts(*whole, reporter);
  const Connectivity connectivity(*whole);
  orientShellsAndBeams(*whole, connectivity);
  warnOfIdleHinges(*whole, connectivity, reporter);
  const Locator locator(*whole);
  checkContacts(*whole, connectivity, locator);
  locateProbes(*whole, locator, false);

  Configuration finished(*whole);
  for (const int e : elementsOfGroups(*whole, whole->definition.dugWhenFinished, whole->definition.where))
    finished.active[e] = false;
  for (int l = 0; l < sizeOf(whole->definition.loads); ++l) {
    if (!whole->definition.loads[l].onlyInStages) finished.loads.push_back({l, 1, 1});
  }
  Model model = selectElements(*whole, finished);
  if (model.elements.size() == whole->elements.size()) {
    complete(model, finished, connectivity, locator, reporter);
  } else {
    complete(model, finished, Connectivity(model), Locator(model), reporter);
  }
  model.mass = totalMass(model);
  model.whole = whole;
  return model;
}

Model buildStage(const Model& whole, Configuration& configuration, Reporter& reporter) {
  Model model = selectElements(whole, configuration);
  model.isStage = true;
  // The finished model owns it, and outlives its stages.
  model.whole = {std::shared_ptr<const Model>(), &whole};
  complete(model, configuration, Connectivity(model), Locator(model), reporter);
  std::vector<int> loadedNodes;
  for (const LoadFactor& used : configuration.loadsInUse()) {
    const std::vector<int>& own = model.loads[used.load].pointNodes;
    loadedNodes.insert(loadedNodes.end(), own.begin(), own.end());
  }
  keepHeldEdgesStraight(model, loadedNodes);
  return model;
}

}  // namespace kingpost
