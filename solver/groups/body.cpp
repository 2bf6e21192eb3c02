#include "solver/groups/body.hpp"

#include "solver/groups/added_mass_group.hpp"
#include "solver/groups/bar_group.hpp"
#include "solver/groups/beam_group.hpp"
#include "solver/groups/contact_group.hpp"
#include "solver/groups/coupling_spring_group.hpp"
#include "solver/groups/shell_group.hpp"
#include "solver/groups/solid_group.hpp"
#include "solver/groups/spring_group.hpp"
#include "solver/groups/unnamed_checkpoint.hpp"
#include "solver/model/plan.hpp"

namespace kingpost {
namespace {

/// The group that goes with each form of part.
std::unique_ptr<PartGroup> makeGroup(const Model& model, int part) {
  struct Maker {
    using Group = std::unique_ptr<PartGroup>;
    Group operator()(const SolidForm& /*form*/) const { return std::make_unique<SolidGroup>(model, part); }
    Group operator()(const ShellForm& /*form*/) const { return std::make_unique<ShellGroup>(model, part); }
    Group operator()(const BeamForm& /*form*/) const { return std::make_unique<BeamGroup>(model, part); }
    Group operator()(const BarForm& /*form*/) const { return std::make_unique<BarGroup>(model, part); }
    Group operator()(const SpringLaw& /*form*/) const { return std::make_unique<SpringGroup>(model, part); }

    const Model& model;
    int part;
  };
  return std::visit(Maker{model, part}, model.definition.parts[part].form);
}

Blocks timesRatios(const Blocks& blocks, const ElementGroup& group, double factor) {
  return scaled(blocks, [&group, factor](int block) { return factor * group.dampingRatio(block); });
}

/// Each stage numbers its nodes afresh, so displacements pass through the elements that stay. A node of new elements
/// alone takes what the mesh's node there had.
Vector inheritedDisplacements(const Model& model, const Body& previous) {
  const Model& before = previous.model();
  Vector displacements = Vector::Zero(model.dofCount());
  const auto take = [&](int node, int old) {
    const int count = std::min(model.componentsAt(node), before.componentsAt(old));
    if (count > 0)
      displacements.segment(model.dof(node, 0), count) = previous.displacements.segment(before.dof(old, 0), count);
  };
  for (int node = 0; node < sizeOf(model.nodes.origin); ++node) take(node, model.nodes.origin[node]);
  const std::vector<int>& earlier = before.elementOfId;
  for (const bool takingSolids : {true, false}) {
    for (int e = 0; e < sizeOf(model.elements); ++e) {
      const int old = earlier[model.elements[e].id];
      if (old < 0 || (model.kindOf(e) == PartKind::Solid) != takingSolids) continue;
      for (int a = 0; a < sizeOf(model.elements[e].cell.nodes); ++a)
        take(model.elements[e].cell.nodes[a], before.elements[old].cell.nodes[a]);
    }
  }
  return displacements;
}

}  // namespace

Body::Body(std::shared_ptr<const Model> model) : model_(std::move(model)) {
  for (int part = 0; part < sizeOf(model_->definition.parts); ++part) groups_.push_back(makeGroup(*model_, part));
  groups_.push_back(std::make_unique<CouplingSpringGroup>(*model_));
  groups_.push_back(std::make_unique<ContactGroup>(*model_));
  groups_.push_back(std::make_unique<AddedMassGroup>(*model_));
}

Body::Body(const Body& other)
    : displacements(other.displacements),
      sagLoads(other.sagLoads),
      model_(other.model_),
      modelOfGroups_(other.modelOfGroups_),
      hasHistory_(other.hasHistory_) {
  for (const std::unique_ptr<ElementGroup>& group : other.groups_) groups_.push_back(group->clone());
}

const ContactGroup& Body::contacts() const {
  const auto isWanted = [](const std::unique_ptr<ElementGroup>& group) {
    return dynamic_cast<const ContactGroup*>(group.get()) != nullptr;
  };
  return static_cast<const ContactGroup&>(**std::find_if(groups_.begin(), groups_.end(), isWanted));
}

const SolidGroup& Body::solidsOf(int element) const {
  assertThat(model_->kindOf(element) == PartKind::Solid, "the element is a solid");
  return static_cast<const SolidGroup&>(groupOf(element));
}

Blocks Body::fromEachGroup(const std::function<Blocks(const ElementGroup&)>& blocksOf) const {
  std::vector<Blocks> lists;
  lists.reserve(groups_.size());
  for (const std::unique_ptr<ElementGroup>& group : groups_) lists.push_back(blocksOf(*group));
  return concatenate(std::move(lists));
}

Blocks Body::stiffness(const Conditions& conditions) const {
  return fromEachGroup([&](const ElementGroup& group) { return group.stiffness(conditions); });
}

Blocks Body::mass(MassKind kind) const {
  return fromEachGroup([&](const ElementGroup& group) { return group.mass(kind); });
}

Blocks Body::geometricStiffness(const Vector& moved, const Conditions& conditions) const {
  return fromEachGroup([&](const ElementGroup& group) { return group.geometricStiffness(moved, conditions); });
}

Blocks Body::stiffnessTimesDamping(const Conditions& conditions) const {
  return fromEachGroup([&](const ElementGroup& group) { return timesRatios(group.stiffness(conditions), group, 1); });
}

Blocks Body::damping(const Rayleigh& rayleigh, MassKind kind, const Conditions& conditions, bool isLinear) const {
  const auto ofMass = [&](const ElementGroup& group) { return timesRatios(group.mass(kind), group, rayleigh.ofMass); };
  const auto ofStiffness = [&](const ElementGroup& group) {
    return group.hasStiffnessDamping(isLinear) ? timesRatios(group.stiffness(conditions), group, rayleigh.ofStiffness)
                                               : Blocks();
  };
  return concatenate({fromEachGroup(ofMass), fromEachGroup(ofStiffness)});
}

void Body::shake(const std::shared_ptr<const ShakenGround>& ground) {
  for (const std::unique_ptr<ElementGroup>& group : groups_) group->shake(ground);
}

void Body::replaceSupports(std::vector<Support> supports) {
  const auto changed = std::make_shared<Model>(*model_);
  changed->constraints.supports = std::move(supports);
  model_ = changed;
}

void Body::startHistory(const HistoryStart& start) {
  assertThat(!hasHistory_, "a body starts its history once");
  const auto startGroup = [&](int g) {
    groups_[g]->startHistory(start, start.previous != nullptr ? start.previous->groups_[g].get() : nullptr, *this);
  };
  for (int part = 0; part < partCount(); ++part) startGroup(part);
  if (start.adjustStresses) start.adjustStresses(*this);
  for (int coupling = partCount(); coupling < sizeOf(groups_); ++coupling) startGroup(coupling);
  displacements =
      start.previous != nullptr ? inheritedDisplacements(*model_, *start.previous) : Vector::Zero(model_->dofCount());
  hasHistory_ = true;
}

void Body::startAtRest() {
  startHistory({std::make_shared<const Water>(*model_->whole), {}, Plan::everYielding(*model_->whole, {})});
}

NodalForces Body::forces(const Vector& step, const Conditions& conditions, const std::vector<bool>* isWanted) const {
  requireHistory();
  NodalForces sum{Vector::Zero(step.size()), Vector::Zero(step.size()), Vector::Zero(step.size())};
  for (const std::unique_ptr<ElementGroup>& group : groups_) group->addForces({step, conditions, *this, isWanted}, sum);
  return sum;
}

Vector Body::internalForces(const Conditions& conditions) const {
  return forces(Vector::Zero(model_->dofCount()), conditions).internal;
}

Blocks Body::tangent(const Vector& step, const Conditions& conditions, double floor) const {
  requireHistory();
  return fromEachGroup([&](const ElementGroup& group) { return group.tangent({step, conditions, *this}, floor); });
}

void Body::commit(const Vector& step, const Conditions& conditions) {
  requireHistory();
  // Couplings ask the parts what the step does to them, so the parts take it last.
  const Step own{step, conditions, *this};
  for (int coupling = partCount(); coupling < sizeOf(groups_); ++coupling) groups_[coupling]->commit(own);
  for (int part = 0; part < partCount(); ++part) groups_[part]->commit(own);
  displacements += step;
}

void Body::serialize(Archive& archive) {
  requireHistory();
  for (const std::unique_ptr<ElementGroup>& group : groups_)
    archive.section(group->name(), [&] { group->serialize(archive); });
  archive.counted("displacements", displacements);
}

void serialize(Archive& archive, Body& body) {
  if (archive.hasNames()) return body.serialize(archive);
  Archive named(nameBodyState(archive, body), Archive::firstNamedFormat);
  body.serialize(named);
}

bool Body::isFramework() const {
  const auto has = [&](ElementGroup::Behaviour behaviour) {
    return std::any_of(groups_.begin(), groups_.end(),
                       [&](const auto& group) { return group->behaviour() == behaviour; });
  };
  return has(ElementGroup::Behaviour::Framework) && !has(ElementGroup::Behaviour::Ground);
}

void Body::lockOffJacks() {
  for (BarGroup* bars : groups<BarGroup>()) bars->lockOff();
  for (MemberGroup* members : groups<MemberGroup>()) members->lockOff();
}

void Body::resetDisplacements() {
  displacements.setZero();
  sagLoads.clear();
}

void Body::takeSag(const BeamLoads& loads, const Body* previous, const BeamLoads& previousLoads) {
  sagLoads = loads;
  if (previous == nullptr) return;
  const Model& before = previous->model();
  const auto add = [&](const BeamLoads& earlier, bool keepsDeflection) {
    for (const auto& [old, own] : earlier) {
      const int e = model_->elementOfId[before.elements[old].id];
      if (e < 0) continue;
      const double stiffening = model_->materialOf(e).elasticity().young / before.materialOf(old).elasticity().young;
      addBeamLoads(sagLoads[e], own, keepsDeflection ? stiffening : -1);
    }
  };
  add(previousLoads, false);
  add(previous->sagLoads, true);
}

}  // namespace kingpost
