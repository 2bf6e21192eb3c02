#pragma once

#include <map>

#include "solver/analysis/results.hpp"

namespace kingpost {

/// Columns side by side, under their names.
std::string formatColumns(const Table& table);

/// An analysis's CSV tables, by the word that ends their file names.
std::map<std::string, std::string> formatTables(const AnalysisResult& result);

}  // namespace kingpost
