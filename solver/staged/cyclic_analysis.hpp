#pragma once

#include "solver/analysis/case.hpp"
#include "solver/analysis/journal.hpp"

namespace kingpost {

/// Fills in the curve, its measures, and the last state as the response. `offsets` are those of the imperfection.
void solveCyclic(const CyclicAnalysis& analysis, const Model& perfect, const Points& offsets, Journal& journal,
                 Reporter& reporter, AnalysisResult& result);

}  // namespace kingpost
