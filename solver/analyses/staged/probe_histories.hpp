#pragma once

#include "solver/groups/body.hpp"
#include "solver/results/curve.hpp"

namespace kingpost {

/// The steady pore pressure at each probe of the model, or zero where it has none.
Vector steadyPressuresAtProbes(const Model& model, const Water& water);

/// Adds a row for each probe to its history, which it starts if there is none yet.
void recordProbes(const Body& body, double time, const Vector& steadyPressures, std::vector<Curve>& histories);

}  // namespace kingpost
