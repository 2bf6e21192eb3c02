#pragma once

#include <functional>

namespace kingpost {

/// A line search on g(a) = d . r(u + a d), the residual along the direction d. The full step stands unless it
/// overshoots, with g(1) < -0.7 g(0). False position then shortens the step. If g has hardly fallen at the shorter
/// step, as in a gap that has yet to close, bisection finds where g does fall. The last call of `forceAt` is at the
/// result.
double shortenedLength(const std::function<double(double)>& forceAt, double atStart);

}  // namespace kingpost
