#pragma once

#include "solver/analysis/results.hpp"
#include "solver/design/floors.hpp"

namespace kingpost {

/// What the equivalent lateral forces along one axis say of each storey.
struct StoreyBehaviour {
  int axis;
  Vector twist;  ///< The larger edge drift over the mean of the two, with accidental torsion.
  Vector stiffness;
  Vector driftRatios;
  std::vector<double> strengths;
};

/// One check for each type, at its worst storey. They are named irregularity_h1a to irregularity_v5b.
std::vector<Check> findIrregularities(const Model& model, const Floors& floors,
                                      const std::vector<StoreyBehaviour>& behaviours);

bool isIrregular(const std::vector<Check>& checks, const Names& types);

}  // namespace kingpost
