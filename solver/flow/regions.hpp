#pragma once

#include "solver/flow/links.hpp"

namespace kingpost {

/// Gives a head to each body of soil that has none, since its flow has no solution otherwise. In a stage, such a body
/// drains to its lowest outlet, or else keeps its given level. It throws an InputError in a seepage analysis, for a
/// body that a well pumps, and where water would flow although none enters the model.
void anchorRegions(const Model& model, const Water& water, const std::string& where, std::vector<FlowLink>& links,
                   Reporter& reporter);

}  // namespace kingpost
