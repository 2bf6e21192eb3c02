#pragma once

#include "solver/model/connectivity.hpp"

namespace kingpost {

/// Whether a shell that water cannot pass lies on this face of the mesh.
bool isSealedByShell(const Model& model, const Connectivity& connectivity, const Cell& face);

/// Gives the solids that conduct water the nodes of their heads. Two solids share such a node only if water can pass
/// between them through faces, so each side of a wall has its own. Throws an InputError if one lacks a permeability.
void numberPoreNodes(Model& model);

}  // namespace kingpost
