#pragma once

#include "solver/flow/steady_flow.hpp"
#include "solver/results/exhibit.hpp"

namespace kingpost {

/// A section through the middle of the outflow, with bands of equal head and lines of flow. `subject` follows "The flow
/// net" in its caption. It has no section where no water moves.
Exhibit flowNet(const Model& model, const Water& water, const SteadyFlow& flow, const std::string& subject);

}  // namespace kingpost
