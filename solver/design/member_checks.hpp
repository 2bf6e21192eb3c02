#pragma once

#include "solver/analysis/response.hpp"
#include "solver/design/floors.hpp"

namespace kingpost {

struct LoadCombination {
  std::string name;
  Vec3 gravity;  ///< The factors on dead, live and earth loads.
  double earthquake = 0;
  bool isOverstrength = false;  ///< It then holds only for the axial force of columns.
};

std::vector<LoadCombination> loadCombinations(double sds, double rho, double omega);

/// The effects on any rows of results, given a function that makes those rows from a set of states.
struct Effects {
  using Rows = std::function<RowMatrix(const States&)>;
  /// Columns: dead, live, earth, and the size of the earthquake's effect.
  std::function<Matrix(const Rows&)> of;
};

/// Adds each part's factored envelope, a check for each steel part, and a table of its members.
void checkMembers(const Model& model, const Floors& floors, const Effects& effects,
                  const std::vector<LoadCombination>& combinations, AnalysisResult& result);

}  // namespace kingpost
