#pragma once

#include "solver/flow/links.hpp"

namespace kingpost {

/// Links the screen of each well that is not `closed` to the soil around it. Throws an InputError if one meets none.
void addWellLinks(const Model& model, const Water& water, const std::set<std::string>& closed,
                  std::vector<FlowLink>& links);

}  // namespace kingpost
