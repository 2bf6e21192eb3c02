#pragma once

#include <optional>
#include <vector>

#include "base/algebra.hpp"

namespace kingpost {

/// A result that may be missing, because its run failed or it is not defined.
using Outcome = std::optional<double>;

struct Steps {
  std::vector<Outcome> percent;
  Outcome mean;  ///< Only if every step is known.
};

/// The change from each value to the next, in percent of the size of the former.
Steps percentSteps(const std::vector<Outcome>& values);

/// The exponents of the power law in the columns of `inputs` that fits `output` best: the percent that it changes for
/// one percent of each. One is missing where its input is constant, moves together with others or is not of one sign,
/// and all where the output is not of one sign.
std::vector<Outcome> elasticities(const Matrix& inputs, const Vector& output);

/// Spearman's. Equal values share their ranks.
Outcome rankCorrelation(const Vector& a, const Vector& b);

/// Linear between the sorted values.
double percentile(Vector values, double percent);

}  // namespace kingpost
