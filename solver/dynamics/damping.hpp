#pragma once

#include "solver/assembly/assembler.hpp"

namespace kingpost {

/// Rayleigh damping that gives each material its own ratio at two periods.
struct Rayleigh {
  explicit Rayleigh(const Vec2& periods)
      : ofMass(4 * pi / periods.sum()), ofStiffness(periods.prod() / periods.sum() / pi) {}

  /// The share of a material's ratio that a mode gets.
  double shareAt(double omega) const { return (ofMass / omega + ofStiffness * omega) / 2; }
  /// An added mass is damped like the first element at its node. Springs that can slip or open have no dampers, which
  /// would go on carrying force after they had.
  Blocks blocks(const Model& model) const;

  /// For each unit of the ratio.
  double ofMass;
  double ofStiffness;
};

}  // namespace kingpost
