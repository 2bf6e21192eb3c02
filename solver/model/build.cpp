#include "solver/model/build.hpp"

#include <utility>

#include "base/errors.hpp"
#include "solver/model/boundary.hpp"
#include "solver/model/cuts.hpp"
#include "solver/model/embedded.hpp"
#include "solver/model/interfaces.hpp"
#include "solver/model/joints.hpp"
#include "solver/model/loads.hpp"
#include "solver/model/mesh_checks.hpp"
#include "solver/model/orientation.hpp"
#include "solver/model/parts.hpp"
#include "solver/model/places.hpp"
#include "solver/model/rotations.hpp"
#include "solver/model/welds.hpp"

namespace kingpost {
namespace {

void numberDofs(Model& model, std::optional<int> groundNode) {
  std::vector<int> counts(model.mesh.points.size());
  for (int e = 0; e < sizeOf(model.elements); ++e) {
    const int count = model.kindOf(e) == PartKind::Solid ? 3 : 6;
    for (const int node : model.elements[e].cell.nodes) counts[node] = std::max(counts[node], count);
  }
  if (groundNode) counts[*groundNode] = 3;
  model.firstDof = {0};
  for (const int count : counts) model.firstDof.push_back(model.firstDof.back() + count);
}

void warnOfMillimetres(const Model& model, Reporter& reporter) {
  const double extent = model.bounds.sizes().maxCoeff();
  if (model.definition.unitIsStated || extent < 999) return;
  reporter.warn(fmt::format(
      R"({}: the model is {:.6g} m across; if the mesh is in mm, add unit = "mm" to [mesh] (or unit = "m" if it is not))",
      model.definition.where, extent));
}

Model selectElements(const Model& whole, const Configuration& configuration) {
  Model model = whole;
  model.probes.clear();
  model.wallLines.clear();
  model.troughs.clear();
  std::erase_if(model.elements, [&](const ModelElement& element) { return !configuration.active[element.id]; });
  for (ModelElement& element : model.elements) element.material = configuration.materials[element.id];
  return model;
}

void complete(Model& model, const Configuration& configuration, const Connectivity& connectivity,
              const Locator& locator, Reporter& reporter) {
  std::vector<int> joints = separateJoints(model, connectivity);
  const std::vector<InterfaceFace> interfaces = findInterfaceFaces(model, connectivity);
  splitNodes(model, interfaces, connectivity);
  for (const int head : separateEmbeddedBeams(model, connectivity, locator)) joints.push_back(head);
  const std::optional<int> groundNode = addGroundNode(model);
  numberDofs(model, groundNode);
  tieJoints(model, joints, connectivity, locator);
  restrainTwist(model, connectivity);
  addInterfaceContacts(model, interfaces);
  addEmbeddedContacts(model, connectivity, locator);

  const Selector strict(model, connectivity, false);
  const Selector lenient(model, connectivity, true);
  const Selector& selector = model.isStage ? lenient : strict;
  addWelds(model, selector, connectivity, locator);
  addRigidFloors(model, selector);
  locateCuts(model, selector);
  addSupports(model, selector, reporter);
  addBoxBoundary(model, connectivity, locator, groundNode, reporter);
  addMasses(model, selector, configuration.masses);
  for (int l = 0; l < sizeOf(model.definition.loads); ++l) {
    const Configuration::LoadUse use = configuration.loads[l];
    if (use == Configuration::LoadUse::Unused) {
      model.loads.push_back({model.definition.loads[l].name, Vector::Zero(model.dofCount())});
    } else {
      addLoad(model, use == Configuration::LoadUse::New ? strict : lenient, model.definition.loads[l]);
    }
  }
  keepHeldEdgesStraight(model);
  holdIdleRotations(model);
  locateProbes(model, locator, true);
}

}  // namespace

Configuration::Configuration(const Model& whole)
    : active(whole.elements.size(), true),
      masses(whole.definition.masses.size(), true),
      loads(whole.definition.loads.size(), LoadUse::Unused) {
  for (const ModelElement& element : whole.elements) materials.push_back(element.material);
}

Model buildModel(ModelDefinition definition, Mesh mesh, Reporter& reporter) {
  appendMesh(mesh, std::exchange(definition.addedMesh, {}), definition.where);
  for (const Link& link : definition.links) addLink(mesh, link);
  const auto whole = std::make_shared<Model>(Model{std::move(definition), std::move(mesh)});
  assignParts(*whole, reporter);
  warnOfMillimetres(*whole, reporter);
  checkShapes(*whole, reporter);
  const Connectivity connectivity(*whole);
  orientShellsAndBeams(*whole, connectivity);
  const Locator locator(*whole);
  checkContacts(*whole, connectivity, locator);
  locateProbes(*whole, locator, false);

  Configuration finished(*whole);
  for (const int e : elementsOfGroups(*whole, whole->definition.dugWhenFinished, whole->definition.where))
    finished.active[e] = false;
  for (int l = 0; l < sizeOf(finished.loads); ++l) {
    if (!whole->definition.loads[l].onlyInStages) finished.loads[l] = Configuration::LoadUse::New;
  }
  Model model = selectElements(*whole, finished);
  if (model.elements.size() == whole->elements.size()) {
    complete(model, finished, connectivity, locator, reporter);
  } else {
    complete(model, finished, Connectivity(model), Locator(model), reporter);
  }
  model.whole = whole;
  return model;
}

Model buildStage(const Model& whole, const Configuration& configuration, Reporter& reporter) {
  Model model = selectElements(whole, configuration);
  model.isStage = true;
  complete(model, configuration, Connectivity(model), Locator(model), reporter);
  return model;
}

}  // namespace kingpost
