#pragma once

#include "solver/analysis/spectrum_analysis.hpp"

namespace kingpost {

/// Fills in the modes, the figures, the tables of storeys and members, and the scaled response with its checks.
void solveSeismicCheck(const SeismicCheck& check, LinearSystem& system, const std::vector<Stations>& stations,
                       Reporter& reporter, AnalysisResult& result);

}  // namespace kingpost
