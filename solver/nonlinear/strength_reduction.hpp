#pragma once

#include "solver/nonlinear/stepper.hpp"

namespace kingpost {

/// The factor on the strength against the movement that it causes.
struct SafetyCurve {
  enum class End {
    LevelsOff,    ///< A mechanism moves on at a constant factor.
    Stands,       ///< Nothing has failed at the greatest factor.
    MovesTooFar,  ///< The factor still rises when the movement is a twentieth of the height of the ground.
    Stalls,       ///< The iterations fail before the factor levels off.
  };
  static constexpr double greatestFactor = 10;

  /// That of the level part, or else the highest.
  double factor() const;
  /// The factor at which this movement is reached, or else the last one.
  double factorAt(double displacement) const;

  std::vector<double> factors = {1};
  std::vector<double> displacements = {0};  ///< The largest of any element, since the reduction began.
  End end = End::Stalls;
  Vector mechanism;  ///< The last step, on every degree of freedom.
};

inline void serialize(Archive& archive, SafetyCurve& curve) {
  archive("factors", curve.factors)("displacements", curve.displacements)("end", curve.end);
  archive("mechanism", curve.mechanism);
}

/// Divides the strength of the ground by a factor under constant loads, and follows that factor until a mechanism has
/// formed. Bars are locked off first.
SafetyCurve reduceStrength(Body body, const Equations& equations, const StepSettings& settings, bool drains,
                           Reporter& reporter);

}  // namespace kingpost
