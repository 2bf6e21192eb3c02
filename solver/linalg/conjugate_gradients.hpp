#pragma once

#include "solver/linalg/lanes.hpp"

namespace kingpost {

/// Solves A x = b in each lane by flexible conjugate gradients (Notay 2000), which bear the round-off of a
/// preconditioner in single precision. `x` comes as b. Both operators are called as (in, out). The tolerance is on the
/// energy norm of the error, as a share of that of x. It returns false if the iterations stall, or if they find that A
/// is not positive definite.
template <int Width, class Product, class Preconditioner>
bool conjugateGradients(const Product& multiply, const Preconditioner& precondition, Lanes<double, Width>& x,
                        double tolerance) {
  constexpr int mostIterations = 600;
  const Index size = x.cols();
  Lanes<double, Width> r = Lanes<double, Width>::Zero(Width, size);
  r.swap(x);
  Lanes<double, Width> direction = x;
  Lanes<double, Width> image = x;
  Lanes<double, Width> z(Width, size);
  PerLane<Width> energy = PerLane<Width>::Zero();
  PerLane<Width> curvature = PerLane<Width>::Ones();
  Eigen::Array<bool, Width, 1> isOpen = dotOfLanes<Width>(r, r) != 0;
  for (int iteration = 0; isOpen.any(); ++iteration) {
    if (iteration == mostIterations) return false;
    precondition(r, z);
    const PerLane<Width> remaining = dotOfLanes<Width>(r, z);
    const PerLane<Width> beta = isOpen.select(-dotOfLanes<Width>(z, image) / curvature, 0);
    parallelRanges(size, [&](Index first, Index count) {
      for (Index i = first; i < first + count; ++i) direction.col(i) = z.col(i) + beta * direction.col(i);
    });
    multiply(direction, image);
    curvature = dotOfLanes<Width>(direction, image);
    const Eigen::Array<bool, Width, 1> isLast = remaining.abs() <= tolerance * tolerance * energy;
    if ((isOpen && !isLast && !(curvature > 0 && remaining > 0)).any()) return false;
    // The residual is orthogonal to the last direction, so its product with this one is that with z.
    const PerLane<Width> alpha = (isOpen && curvature > 0).select(remaining / curvature, 0);
    parallelRanges(size, [&](Index first, Index count) {
      for (Index i = first; i < first + count; ++i) {
        x.col(i) += alpha * direction.col(i);
        r.col(i) -= alpha * image.col(i);
      }
    });
    energy += alpha * remaining;
    isOpen = isOpen && !isLast;
  }
  return true;
}

}  // namespace kingpost
