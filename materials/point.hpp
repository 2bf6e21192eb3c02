#pragma once

#include "materials/material.hpp"

namespace kingpost {

// One point of a solid: its law, and the pore water in it.

/// What every point has, whatever its law.
struct PointState {
  Vec6 stress = Vec6::Zero();  ///< Effective, as a Kelvin vector.
  double excessPressure = 0;
  double plasticStrain = 0;  ///< The equivalent deviatoric strain, summed over all steps.
  Yielding yielding = Yielding::None;
  /// The volumetric strain by which undrained steps have compressed the pore water. Consolidation gives it back.
  double waterCompression = 0;
};

/// By default undrained soil has no time to drain.
struct Conditions {
  static Conditions drained() { return {true}; }
  bool operator==(const Conditions&) const = default;

  bool drains = false;  ///< Undrained materials build up no pressure.
  /// The factor that divides the strength while a factor of safety is found.
  std::optional<double> strengthReduction;
  /// In consolidation, the excess pore pressure at the corners of each element of the model, with a column for each.
  std::shared_ptr<const Matrix> cornerPressures;
};

/// The bulk modulus that the pore water adds to a skeleton, which is zero where it drains.
double poreWaterModulus(const Material& material, const Elasticity& skeleton, const Conditions& conditions);

/// Sets the law's variables so that a point holds its stress, and has held the greatest one of its history.
void preload(const Material& material, double elevation, double verticalStress, const Vec6& stress,
             std::span<double> variables);

/// The state after a strain increment, or nothing if the law finds none. It updates the law's `variables`. The tangent
/// is the derivative of the stress less the excess pressure.
std::optional<PointState> integratePoint(const Material& material, double elevation, const PointState& old,
                                         std::span<double> variables, const Vec6& strain, const Conditions& conditions,
                                         Mat6* tangent = nullptr);

}  // namespace kingpost
