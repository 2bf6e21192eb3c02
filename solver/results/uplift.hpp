#pragma once

#include "solver/model/open_water.hpp"
#include "solver/results/flow_results.hpp"

namespace kingpost {

// Whether the steady water of a stage lifts its floor or its structure. Each function adds its results, and returns a
// warning if the margin is small.

bool hasBareFloor(const Model& model, const Plan& plan, const std::vector<OpenFace>& faces);

/// The least ratio of the weight above a point to its pore pressure, under a dug floor.
std::optional<std::string> addUpliftFactor(const Model& model, const Plan& plan, const Water& water,
                                           const std::vector<OpenFace>& faces, Results& results);

/// Once structure covers all dug floors: the ratio of its weight to the force of the water on it.
std::optional<std::string> addFlotationFactor(const Model& model, const Plan& plan, const Water& water,
                                              const std::vector<OpenFace>& faces, Results& results);

/// The steepest gradient of the given pore pressures just below the water in a bare dug floor.
std::optional<Exit> givenExit(const Model& model, const Plan& plan, const Water& water,
                              const std::vector<OpenFace>& faces);

}  // namespace kingpost
