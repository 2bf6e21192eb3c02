#pragma once

#include "solver/staged/solids.hpp"

namespace kingpost {

/// The forces in a stage's interfaces, in the springs of its embedded beams, and in its bars.
class Contacts {
 public:
  /// A new interface takes over the stress of the soil that it cuts. A bar being prestressed holds its force.
  Contacts(const Model& model, const Plan& plan, const Solids& solids, const Contacts* previous);

  double barForce(int element) const { return points_[contactOfBar_.at(element)][0].state.traction[0]; }

  void addForces(const Vector& step, const Conditions& conditions, NodalForces& forces) const;
  Blocks tangent(const Vector& step, const Conditions& conditions, double floor) const;
  /// The solids have already taken the step.
  void commit(const Vector& step, const Conditions& conditions, const Solids& solids);

  friend void pass(Archive& archive, Contacts& contacts) {
    for (std::vector<Point>& own : contacts.points_) {
      for (Point& point : own)
        archive(point.state.traction, point.state.slack, point.state.yielding, point.excessPressure);
    }
  }
  /// Bars that were being prestressed get their stiffness back.
  void lockOff();

 private:
  struct Point {
    ContactState state;
    double steadyPressure = 0;
    double excessPressure = 0;  ///< Of the soil beside it, at the last equilibrium.
  };

  void addBars(const Plan& plan);
  void readExcessPressures(const Solids& solids);
  ContactState stateAfter(int contact, int point, const Vector& movements, const Conditions& conditions,
                          Mat3* tangent = nullptr) const;
  Vector movementsOf(int contact, const Vector& step) const;

  const Model* model_;
  std::vector<Contact> contacts_;  ///< The model's, then the bars.
  std::vector<std::vector<Point>> points_;
  std::map<int, int> contactOfBar_;
};

}  // namespace kingpost
