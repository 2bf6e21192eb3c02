#pragma once

#include "solver/groups/body.hpp"

// The ground at rest.
namespace kingpost {

/// Gives each point the effective weight of all that lies straight above it, and k0 times that sideways.
void setStressAtRest(Body& body, const Water& water);

/// The materials, by their number, that cannot carry their stress at rest in a noticeable part of their volume.
std::vector<int> materialsBeyondStrength(const Body& body);

/// Gives soil that has been loaded by its weight the history of its `ocr` or `pop`: more horizontal stress, as at rest,
/// and a wider cap. Returns whether any soil has such a history.
bool overconsolidate(Body& body);

/// For a model that is shaken without an initial stress: lets the weight above each point of soil keep it from
/// cracking, although its stresses count from zero.
void confineByOverburden(Body& body);

/// Lets excess pore pressure drain away, and returns the largest. The stage takes up the imbalance that this leaves.
double dissipateExcessPressure(Body& body, bool alsoInUndrainedSoil);

}  // namespace kingpost
