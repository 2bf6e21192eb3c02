#pragma once

#include "materials/contact.hpp"
#include "solver/groups/axial_group.hpp"

namespace kingpost {

/// Struts and anchors. They are elastic up to their limits, where they yield or go slack.
class BarGroup final : public AxialGroup {
 public:
  using AxialGroup::AxialGroup;
  std::unique_ptr<ElementGroup> clone() const override { return std::make_unique<BarGroup>(*this); }

  /// In a nonlinear history a bar with limits has its own dashpot instead: see `setDashpots`.
  bool hasStiffnessDamping(bool isLinear) const override { return isLinear || !part().bar()->hasLimits(); }

  /// A bar that is being prestressed holds its force, as its jack does, until it is locked off.
  void startHistory(const HistoryStart& start, const ElementGroup* previous, const Body& body) override;
  void addForces(const Step& step, NodalForces& forces) const override;
  Blocks tangent(const Step& step, double floor) const override;
  void commit(const Step& step) override;
  void serialize(Archive& archive) override;
  Energies energies() const override;

  /// Bars that were being prestressed get their stiffness back.
  void lockOff();
  /// Gives each bar that has a limit a dashpot of `ofStiffness` times its damping ratio and its stiffness. The limits
  /// hold for bar and dashpot together, so a slack bar carries nothing. The velocities after a step are `velocities`
  /// plus `perStep` times that step.
  void setDashpots(double ofStiffness, const Vector& velocities, double perStep);
  void addDashpotForces(Vector& forces) const;

 private:
  struct BarState {
    /// With `isViscous` it has the dashpot's force too, and is not a state to keep.
    ContactState after(double stretch, bool isViscous, Mat3* tangent = nullptr) const;

    Axis axis;
    double stiffness;
    ContactLaw law;  ///< Only its axial direction is used. That has no stiffness while a jack holds the bar.
    ContactState state;
    // A dashpot acts as a further stretch: this much, and this factor on that of a step.
    double viscousStretch = 0;
    double viscousGain = 0;
  };

  double force(int position) const override { return bars_[position].state.traction[0]; }

  std::vector<BarState> bars_;
  double plasticWork_ = 0;
};

}  // namespace kingpost
