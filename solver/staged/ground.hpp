#pragma once

#include "solver/model/connectivity.hpp"
#include "solver/staged/solids.hpp"

// The ground at rest, and open water on it.
namespace kingpost {

/// Gives each point the effective weight of all that lies straight above it, and k0 times that sideways.
void setStressAtRest(const Model& model, const Water& water, Solids& solids);

/// The faces of a stage's solids that nothing covers.
struct OpenFace {
  Cell cell;   ///< On the nodes of a shell that lies on it, or else of its solid.
  int beyond;  ///< The element of the whole model whose water is outside it: an absent neighbour, or its own solid.
};
std::vector<OpenFace> openFaces(const Model& model, const Connectivity& whole);

/// The push of open water on those faces that are not supported.
void addOpenWater(const Model& model, const Water& water, const std::vector<OpenFace>& faces, LoadCase& load);

}  // namespace kingpost
