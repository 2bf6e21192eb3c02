#pragma once

#include "solver/flow/links.hpp"

namespace kingpost {

struct SteadyFlow {
  /// The sum over the links of one outlet, in m3/s.
  double outflowTo(const Outlet& outlet) const;

  std::shared_ptr<const SolvedHeads> heads;
  std::vector<FlowLink> links;
  std::vector<double> outflows;  ///< Of each link.
  std::vector<bool> isOpen;      ///< Whether each link has its outside head.
  std::map<int, double> wellLevels;
  double inflow = 0;  ///< All that enters the model.
  double outflow = 0;
  int iterations = 0;
};

/// Solves div(k grad head) = 0 below a free surface, which it finds. It starts from the heads that `water` has. Every
/// body of soil must have a head: see anchorRegions. Throws an AnalysisError if a well runs dry, or if it fails.
SteadyFlow solveSteadyFlow(const Model& model, const Water& water, std::vector<FlowLink> links, Reporter& reporter);

}  // namespace kingpost
