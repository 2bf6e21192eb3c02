#pragma once

#include "elements/beam.hpp"
#include "elements/plasticity.hpp"

namespace kingpost {

/// A beam that is elastic between plastic hinges at its nodes. A hinge yields where
///   |N| / Np + sqrt((My / Mpy)^2 + (Mz / Mpz)^2) = 1
/// and flows at right angles to that surface.
class PlasticHinges final : public Plasticity {
 public:
  /// `capacities` are Np, Mpy and Mpz. Either the first or the other two may be infinite.
  PlasticHinges(CellType type, const Beam& beam, Vec3 capacities);

  /// Its resultants are N, My and Mz at each hinge, and its variables are the nodal forces.
  State unstressed() const override;
  Vector integrateStress(State& state, const Vector& deformation, Matrix* tangent, double floor) const override;

 private:
  /// The plastic stretch and rotations of one hinge that bring its trial forces to the surface.
  Vec3 flowOf(const Vec3& trial, const Vec3& stiffness) const;
  /// The same for all hinges together.
  Vector flowsOf(const Vector& trial) const;

  Vec3 capacities_;
  Matrix stiffness_;
  Matrix hingeForces_;  ///< From the degrees of freedom.
  Matrix coupling_;     ///< What the forces at the hinges lose by each of their flows.
};

}  // namespace kingpost
