#include "solver/nonlinear/line_search.hpp"

#include <algorithm>
#include <optional>

namespace kingpost {

double shortenedLength(const std::function<double(double)>& forceAt, double atStart) {
  constexpr int mostTrials = 20;
  constexpr double largestOvershoot = 0.7;
  constexpr double largestRemainder = 0.95;
  double tooShort = 0;
  std::optional<double> tooLong;
  double length = 1;
  for (int trial = 0;; ++trial) {
    const double force = forceAt(length);
    const bool overshoots = force < -largestOvershoot * atStart;
    if (atStart <= 0 || trial == mostTrials || (!overshoots && (!tooLong || force < largestRemainder * atStart)))
      return length;
    if (overshoots) {
      tooLong = length;
    } else {
      tooShort = length;
    }
    length = tooShort > 0 ? (tooShort + *tooLong) / 2 : length * std::max(0.1, atStart / (atStart - force));
  }
}

}  // namespace kingpost
