#include "solver/linalg/ritz_basis.hpp"

#include <fmt/core.h>

#include "solver/linalg/dense.hpp"

namespace kingpost {

RitzBasis::RitzBasis(const Flexibility& flexibility, const Matrix& loads)
    : flexibility_(flexibility), basis_(flexibility.size(), loads.cols()) {
  const Matrix start = flexibility.responseTo(loads);
  for (Index i = 0; i < start.cols(); ++i) append(start.col(i));
  loads_ = size_;
}

void RitzBasis::append(Vector candidate) {
  // What is left of a vector that the basis has already is the error of the solver.
  const double independenceRatio = flexibility_.factor != nullptr ? 1e-10 : 1e-7;
  const auto known = basis_.leftCols(size_);
  Vector dual = flexibility_.dualOf(candidate);
  const double normBefore = std::sqrt(candidate.dot(dual));
  for (int pass = 0; pass < 2; ++pass) {
    candidate -= product(known, innerProducts(known, dual));
    dual = flexibility_.dualOf(candidate);
  }
  if (const double norm = std::sqrt(candidate.dot(dual)); norm > independenceRatio * normBefore)
    basis_.col(size_++) = candidate / norm;
}

/// The Krylov sequence K x_1 = loads, K x_(j+1) = M x_j (Wilson, Yuan and Dickens 1982), then the Rayleigh-Ritz method
/// in its span. The vectors of the basis stand for K-orthonormal shapes x.
Modes RitzBasis::modes(Index count, Reporter& reporter) {
  // The loads' own static responses are always included, or some direction would go unrepresented.
  count = std::max(count, loads_);
  if (count == lastCount_) return last_;
  if (count > applied_) {
    basis_.conservativeResize(Eigen::NoChange, size_ + count - applied_);
    projected_.conservativeResize(count, count);
  }
  while (applied_ < std::min(count, size_)) {
    const Matrix inertia = multiply(
        flexibility_.mass, flexibility_.shapesOf(basis_.middleCols(applied_, std::min(count, size_) - applied_)));
    const Matrix images = flexibility_.responseTo(inertia);
    const Matrix& duals = flexibility_.factor != nullptr ? images : inertia;
    for (Index i = 0; i < images.cols(); ++i, ++applied_) {
      projected_.col(applied_).head(applied_ + 1) = innerProducts(basis_.leftCols(applied_ + 1), duals.col(i));
      append(images.col(i));
    }
    reporter.progress(fmt::format("{} of {} vectors", applied_, count),
                      static_cast<double>(applied_) / static_cast<double>(count));
  }
  const Index used = std::min(count, applied_);
  const SymmetricEigen ritz = symmetricEigen(projected_.topLeftCorner(used, used).selfadjointView<Eigen::Upper>());
  Index withMass = 0;
  while (withMass < used && ritz.values[withMass] > Flexibility::massless * ritz.values[0]) ++withMass;
  last_ =
      flexibility_.toModes(ritz.values.head(withMass), product(basis_.leftCols(used), ritz.vectors.leftCols(withMass)));
  lastCount_ = count;
  return last_;
}

}  // namespace kingpost
