#pragma once

#include "solver/nonlinear/equilibrium.hpp"

namespace kingpost {

/// The internal forces minus the loads, on all equations. At the fixed equations these are the reactions.
Vector reactionsOf(const Body& body, const Equations& equations, const Vector& loads, const Conditions& conditions);

struct StepSettings {
  int steps = 5;  ///< The smallest number of steps in a stage.
  double tolerance = 0.002;
};

/// Takes a body through a stage, or on to collapse, in steps that are halved when they fail.
class Stepper {
 public:
  /// `loads` are the stage's final forces on all equations.
  Stepper(const Body& body, const Equations& equations, Vector loads, const StepSettings& settings, bool drains,
          Reporter& reporter, const SymmetricMatrix& dampers = {});

  /// Removes the imbalance that the stage has made, and imposes these movements of the fixed equations.
  /// Returns the fraction of the stage that reached equilibrium.
  double load(Body& body, const Vector& imposed);
  /// Iterates on under the final loads with a tenth of the tolerance. If that fails the body stays as it was.
  void refine(Body& body);
  /// The largest translation that these forces on all equations would give the body while it is elastic.
  double elasticMovement(const Vector& forces) const { return equilibrium_.sizeOfStep(equilibrium_.stepUnder(forces)); }
  /// One leg of a cyclic test.
  struct Leg {
    Vector imposed;
    int steps;
    /// The force of the dampers at the speed of the imposed movement.
    std::function<double()> drag;
    /// Receives the fraction of the leg that is done, the step, and the factor on the dampers in that step.
    std::function<void(double, const Vector&, double)> onStep;
  };
  /// Returns the fraction of the leg that reached equilibrium.
  double push(Body& body, const Leg& leg);
  /// The displacements of the last step that converged, or else of the last quasi-Newton attempt.
  Vector lastMotion() const { return equilibrium_.expand(lastMotion_); }
  int steps() const { return steps_; }
  int iterations() const { return equilibrium_.iterations(); }

 private:
  struct Path {
    const char* name;
    double start;
    double end;
    double largestStep;
    double smallestStep;
    Vector imposed;  ///< For each unit of the path.
    std::function<Vector(double)> loads;
    const Leg* leg = nullptr;
  };

  double follow(Body& body, const Path& path);

  const Equations& equations_;
  Vector loads_;
  int leastSteps_;
  Conditions conditions_;
  Reporter& reporter_;
  Equilibrium equilibrium_;
  Vector lastMotion_;
  Vector travelled_;  ///< Along the last path.
  int steps_ = 0;
};

}  // namespace kingpost
