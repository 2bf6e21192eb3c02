#pragma once

#include "solver/analysis/linear_system.hpp"
#include "solver/staged/staged_analysis.hpp"

namespace kingpost {

struct ShakenModel {
  const Model& model;
  const KeptStage* stage;  ///< Null from rest.
  const std::vector<Stations>& stations;
  std::function<LinearSystem&()> system;
  std::function<void()> freeSystem;
};

/// Fills in the envelope as the response, the figures and the history.
void solveTimeHistory(const TimeHistoryAnalysis& analysis, const ShakenModel& shaken, Journal& journal,
                      Reporter& reporter, AnalysisResult& result);

}  // namespace kingpost
