#pragma once

#include "base/archive.hpp"
#include "materials/point.hpp"
#include "solver/fem/assembler.hpp"
#include "solver/groups/shaken_ground.hpp"
#include "solver/model/water.hpp"

namespace kingpost {

class Body;

/// On every degree of freedom.
struct NodalForces {
  Vector internal;
  /// The node's share of the cross-sections of the elements that yield there, and the force that their stress puts on
  /// it.
  Vector yieldingArea;
  Vector yieldingForce;
  /// Twice the elastic energy of distortion in all points that yield.
  double yieldingEnergy = 0;
  double memberEnergy = 0;  ///< Twice the elastic energy of all shells and beams.
};

struct Energies {
  Energies operator+(const Energies& other) const {
    return {elastic + other.elastic, plastic + other.plastic, isAtYield || other.isAtYield};
  }

  double elastic = 0;
  double plastic = 0;      ///< Only its changes within one run have a meaning, since checkpoints need not keep it.
  bool isAtYield = false;  ///< Whether the surface of a beam has reached yield, which is before its fibres do.
};

/// The stress below which differences do not matter, in kPa.
inline constexpr double negligibleStress = 1;

/// A step of displacement from the last equilibrium.
struct Step {
  bool wants(const std::vector<int>& dofs) const {
    return isWanted == nullptr || std::any_of(dofs.begin(), dofs.end(), [&](int dof) { return (*isWanted)[dof]; });
  }

  const Vector& displacements;  ///< Of every degree of freedom.
  Conditions conditions;
  const Body& body;  ///< For a group that feels another one, as friction feels pore pressure.
  /// If it is given, only the forces on these degrees of freedom are wanted, and a group may skip other elements.
  const std::vector<bool>* isWanted = nullptr;
};

/// What a group needs when a nonlinear analysis or a stage begins.
struct HistoryStart {
  std::shared_ptr<const Water> water;
  std::map<int, double> prestress;  ///< The force in each element of the whole model that has a jack.
  /// For each element of the whole model, whether it has or will get a material that can yield.
  std::vector<bool> everYielding;
  const Body* previous = nullptr;  ///< The end of the stage before.
  /// Is called when the parts have their state, and before interfaces take over the stress of the solids.
  std::function<void(Body&)> adjustStresses;
  std::map<int, double> warming;  ///< The rise in temperature of elements of the whole model.
};

/// Elements of one family. Every analysis gets its stiffness, mass and forces from these groups.
///
/// A group begins without any state, which is all that a linear analysis from rest needs. After `startHistory` it keeps
/// the state at the last equilibrium. It answers for a step from there without changing that state, so it costs nothing
/// to reject a step. Its blocks refer to the group, and must not outlive it.
class ElementGroup {
 public:
  /// What a group means for the choice of a nonlinear method.
  enum class Behaviour {
    Neutral,
    Framework,  ///< Shells or beams that yield or turn. Their equilibria make an energy least.
    Ground,     ///< Solids that yield, or friction. There may be no such energy.
  };

  virtual ~ElementGroup() = default;
  virtual std::unique_ptr<ElementGroup> clone() const = 0;
  /// Checkpoints store its state under this name.
  virtual std::string name() const = 0;

  // Small motions about the present state, in which nothing yields and no gap opens or closes.

  virtual Blocks stiffness(const Conditions& conditions) const = 0;
  virtual Blocks mass(MassKind /*kind*/) const { return {}; }
  /// What the stresses of these displacements add to the stiffness as the elements turn.
  virtual Blocks geometricStiffness(const Vector& /*displacements*/, const Conditions& /*conditions*/) const {
    return {};
  }
  /// That of a block of the stiffness or of the mass.
  virtual double dampingRatio(int block) const = 0;
  /// Whether Rayleigh damping gives it dampers in proportion to its stiffness.
  virtual bool hasStiffnessDamping(bool /*isLinear*/) const { return true; }
  /// Takes the stiffness and the damping that the ground has in an earthquake. Its forces stay as they are.
  virtual void shake(const std::shared_ptr<const ShakenGround>& /*ground*/) {}

  // Steps of a nonlinear analysis.

  /// `previous` is the same group at the end of the stage before, or null. Elements that it has keep their state, and
  /// the others start without force. The groups before this one in `body` have already started.
  virtual void startHistory(const HistoryStart& start, const ElementGroup* previous, const Body& body) = 0;
  /// Adds the internal forces after the step.
  virtual void addForces(const Step& step, NodalForces& forces) const = 0;
  /// A symmetric stand-in for the derivative of those forces. `floor` says how much of the elastic stiffness is kept
  /// where it yields; with a floor of one it is the elastic stiffness.
  virtual Blocks tangent(const Step& step, double floor) const = 0;
  /// Makes the state after the step the present one.
  virtual void commit(const Step& step) = 0;
  virtual void serialize(Archive& archive) = 0;
  /// Of the present state.
  virtual Energies energies() const = 0;
  virtual Behaviour behaviour() const { return Behaviour::Neutral; }
};

}  // namespace kingpost
