#pragma once

#include "solver/analysis/results.hpp"
#include "solver/analysis/stations.hpp"

namespace kingpost {

/// The content of an analysis's .vtu file. Its points are the stations at nodes, so a node appears once for each
/// part or panel that meets there and no stress is smeared across materials.
std::string formatVtu(const Model& model, const std::vector<Stations>& stations, const AnalysisResult& result);

std::string formatVtu(const Model& model, const std::vector<Stations>& stations, const Response& response);

/// A series of files, at these times or else at 1, 2 and so on.
std::string formatPvd(const Names& files, const std::vector<double>& times = {});

}  // namespace kingpost
