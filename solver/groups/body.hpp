#pragma once

#include "solver/groups/part_group.hpp"

namespace kingpost {

class ContactGroup;
class SolidGroup;

/// Rayleigh damping, C = ratio (a M + b K), which gives each material its own ratio at two periods.
struct Rayleigh {
  explicit Rayleigh(const Vec2& periods)
      : ofMass(4 * pi / periods.sum()), ofStiffness(periods.prod() / periods.sum() / pi) {}

  double ofMass;
  double ofStiffness;
};

/// All the element groups of a model, with their state. A copy can be taken to collapse and thrown away.
class Body {
 public:
  /// Without any state. It has a group for each part, also where that is absent, and then those of the couplings.
  explicit Body(std::shared_ptr<const Model> model);
  Body(const Body& other);
  Body(Body&&) = default;
  Body& operator=(Body&&) = default;
  Body& operator=(const Body& other) { return *this = Body(other); }

  const Model& model() const { return *model_; }
  const PartGroup& groupOfPart(int part) const { return static_cast<const PartGroup&>(*groups_[part]); }
  const PartGroup& groupOf(int element) const { return groupOfPart(model_->elements[element].part); }
  /// The group of an element that is a solid.
  const SolidGroup& solidsOf(int element) const;
  const ContactGroup& contacts() const;

  /// The groups of one class.
  template <class Group>
  std::vector<Group*> groups() {
    std::vector<Group*> found;
    for (const std::unique_ptr<ElementGroup>& group : groups_) {
      if (auto* own = dynamic_cast<Group*>(group.get())) found.push_back(own);
    }
    return found;
  }

  // Small motions about the present state.

  Blocks stiffness(const Conditions& conditions) const;
  Blocks mass(MassKind kind) const;
  Blocks geometricStiffness(const Vector& displacements, const Conditions& conditions) const;
  /// Each block of the stiffness times its damping ratio.
  Blocks stiffnessTimesDamping(const Conditions& conditions) const;
  Blocks damping(const Rayleigh& rayleigh, MassKind kind, const Conditions& conditions, bool isLinear) const;
  double dampingRatioOf(int element) const {
    return groupOf(element).dampingRatio(element - groupOf(element).firstElement());
  }
  /// See ElementGroup. A body is shaken at most once.
  void shake(const std::shared_ptr<const ShakenGround>& ground);
  /// Holds the body by other supports.
  void replaceSupports(std::vector<Support> supports);

  // Steps of a nonlinear analysis: see ElementGroup.

  void startHistory(const HistoryStart& start);
  /// Starts it without stress or water.
  void startAtRest();
  NodalForces forces(const Vector& step, const Conditions& conditions,
                     const std::vector<bool>* isWanted = nullptr) const;
  /// The internal forces of the present state.
  Vector internalForces(const Conditions& conditions) const;
  /// `step` must outlive it.
  Blocks tangent(const Vector& step, const Conditions& conditions, double floor) const;
  void commit(const Vector& step, const Conditions& conditions);
  void serialize(Archive& archive);
  /// Whether all that is nonlinear in it is shells and beams. Its equilibria then make an energy least.
  bool isFramework() const;
  /// Bars and beams that were being prestressed get their stiffness back.
  void lockOffJacks();

  void resetDisplacements();
  /// Adds to the sag of `previous` that of the change in the loads on its beams.
  void takeSag(const BeamLoads& loads, const Body* previous, const BeamLoads& previousLoads);

  Vector displacements;  ///< Since the last reset. They are only reported; no force depends on them.
  BeamLoads sagLoads;    ///< Those whose deflection of held beams belongs to the displacements.

 private:
  int partCount() const { return sizeOf(model_->definition.parts); }
  Blocks fromEachGroup(const std::function<Blocks(const ElementGroup&)>& blocksOf) const;
  void requireHistory() const { assertThat(hasHistory_, "a body has started its history before it takes steps"); }

  std::shared_ptr<const Model> model_;
  std::shared_ptr<const Model> modelOfGroups_ = model_;  ///< It differs from that only in its supports.
  std::vector<std::unique_ptr<ElementGroup>> groups_;
  bool hasHistory_ = false;
};

/// It also restores the formats that had no names.
void serialize(Archive& archive, Body& body);

}  // namespace kingpost
