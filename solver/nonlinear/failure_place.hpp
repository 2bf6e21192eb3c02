#pragma once

#include "solver/groups/body.hpp"

namespace kingpost {

/// Names the place that `motion` strains most among those that can yield, and the part that it moves most.
std::string describeYielding(const Model& model, const Vector& motion);

/// A point within a motion at collapse where the pore water carries nearly all of the stress, if there is one.
std::optional<Vec3> liquefiedPlace(const Body& body, const Vector& motion);

}  // namespace kingpost
