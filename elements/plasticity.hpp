#pragma once

#include "base/algebra.hpp"

namespace kingpost {

/// What turns the deformation of a shell or beam that can yield into its forces.
class Plasticity {
 public:
  struct State {
    bool hasYielded() const { return plasticWork > 0; }

    Matrix resultants;  ///< The section forces, with a column for each point.
    Matrix variables;   ///< Whatever else it remembers.
    double plasticWork = 0;
    double energy = 0;  ///< Twice the elastic energy.
  };

  virtual ~Plasticity() = default;

  virtual State unstressed() const = 0;
  /// Takes the state through a further deformation, and returns the nodal forces. The tangent keeps `floor` times the
  /// stiffness that is lost by yielding.
  virtual Vector integrateStress(State& state, const Vector& deformation, Matrix* tangent, double floor) const = 0;
};

}  // namespace kingpost
