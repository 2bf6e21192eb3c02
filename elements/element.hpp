#pragma once

#include "elements/mass.hpp"

namespace kingpost {

/// One linear element, made on demand and then dropped. Its degrees of freedom are ux, uy, uz, and for shells and
/// beams also rx, ry, rz, of each node in turn, all in global axes.
class Element {
 public:
  virtual ~Element() = default;

  virtual Matrix stiffness() const = 0;
  virtual Matrix mass(MassKind kind) const = 0;
  /// What the stresses of these displacements add to the stiffness as the element turns.
  virtual Matrix geometricStiffness(const Vector& displacements) const = 0;
  /// Stresses or section forces from the degrees of freedom: the rows of each sampling point in turn.
  /// Solids and shells sample at their corners.
  virtual Matrix resultMatrix() const = 0;
};

}  // namespace kingpost
