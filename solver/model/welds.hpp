#pragma once

#include "solver/model/locator.hpp"
#include "solver/model/selector.hpp"

// Constraints that the case asks for. They are linear, so their offsets hold for small rotations.
namespace kingpost {

/// For each node of the mesh, whether a weld selects it. Such nodes may touch other elements without sharing them.
std::vector<bool> weldedNodes(const Model& model, const Connectivity& connectivity);

void addWelds(Model& model, const Selector& selector, const Connectivity& connectivity, const Locator& locator);

/// Each floor moves in its own plane as one body.
void addRigidFloors(Model& model, const Selector& selector);

}  // namespace kingpost
