#pragma once

#include "solver/analysis/results.hpp"

namespace kingpost {

/// A test's curve of force against displacement.
struct Hysteresis {
  std::vector<Vec2> points = {Vec2::Zero()};
  std::vector<int> turns;  ///< The last point of each leg.
};

/// Adds the peak, the ductility, and tables of the cycles and the backbone.
void describeHysteresis(const Hysteresis& curve, std::optional<double> height, AnalysisResult& result);

}  // namespace kingpost
