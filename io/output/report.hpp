#pragma once

#include "io/input/value.hpp"
#include "io/output/html.hpp"
#include "solver/analysis/case.hpp"
#include "solver/analysis/results.hpp"
#include "solver/model/model.hpp"

namespace kingpost {

/// The model, its materials, the soil profile and the case as it was read.
Html describeInputs(const Value& document, const Case& job, const Model& model);

/// The warnings, and what these analyses assume.
Html describeCaveats(const std::vector<Analysis>& analyses, const Names& warnings);

/// The picture of a result while it still has its fields; of a staged one, its last stage.
Html pictureOf(const AnalysisResult& result, const Model& model);

/// Plots of a time history.
Html describeHistory(const TimeHistoryAnalysis& analysis, const ModelDefinition& model, const Table& history);

/// Plots of a cyclic test, and of a building's storeys.
Html describeTables(const AnalysisResult& result);

Html describeAnalysis(const Analysis& analysis, const ModelDefinition& model, const AnalysisResult& result,
                      const Html& picture);

}  // namespace kingpost
