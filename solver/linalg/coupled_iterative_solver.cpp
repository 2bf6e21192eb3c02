#include "solver/linalg/coupled_iterative_solver.hpp"

#include "solver/linalg/conjugate_gradients.hpp"

namespace kingpost {
namespace {

Vector timesInParallel(const Interpolation& a, const Eigen::Ref<const Vector>& x) {
  Vector product(a.rows());
  parallelRanges(a.rows(), [&](Index first, Index count) {
    product.segment(first, count).noalias() = a.middleRows(first, count) * x;
  });
  return product;
}

}  // namespace

CoupledIterativeSolver::CoupledIterativeSolver(const SymmetricMatrix& a, const Coarsening& coarsening,
                                               const PoreCoupling& water)
    : IterativeSolver(a, coarsening),
      water_(water),
      interpolation_(matrix().onSlots(coarsening.interpolation)),
      restriction_(interpolation_.transpose()),
      coupling_(matrix().onSlots(water.coupling)),
      transposedCoupling_(coupling_.transpose()),
      inverseDiagonal_(inverseDiagonal()),
      storageFactor_(water.storage, water.storage.cols()),
      coarseCoupling_(restriction_ * coupling_),
      coarseStorage_(widenedStorage()),
      coarse_(matrix().project(interpolation_), interpolation_.cols(), {coarseCoupling_, coarseStorage_}) {}

Vector CoupledIterativeSolver::inverseDiagonal() const {
  // It brings the largest eigenvalues of the diagonal's part near those of the coarse level.
  constexpr double weight = 0.5;
  Vector inverse(matrix().slots());
  for (int row = 0; row < matrix().rows(); ++row)
    inverse.segment<3>(Index{3} * row) = weight * matrix().diagonalBlock(row).diagonal().cwiseInverse();
  return inverse;
}

SymmetricMatrix CoupledIterativeSolver::widenedStorage() const {
  const Interpolation whole = transposedCoupling_ * Interpolation(inverseDiagonal_.asDiagonal() * coupling_);
  SymmetricMatrix upper = whole;
  upper.prune([](Index row, Index column, double) { return row <= column; });
  return upper + water_.storage;
}

bool CoupledIterativeSolver::preparePreconditioner(bool /*hasChanged*/) {
  inverseDiagonal_ = inverseDiagonal();
  coarseStorage_ = widenedStorage();
  return inverseDiagonal_.allFinite() && inverseDiagonal_.minCoeff() > 0 && storageFactor_.prepare(water_.storage) &&
         coarse_.prepare(matrix().project(interpolation_));
}

void CoupledIterativeSolver::applyMatrix(const Single& x, Single& product) const {
  matrix().multiply(x, product);
  const Vector pressures = storageFactor_.solve(timesInParallel(transposedCoupling_, x.matrix().transpose()));
  product += timesInParallel(coupling_, pressures).transpose().array();
}

void CoupledIterativeSolver::applyPreconditioner(const Single& residual, Single& correction) const {
  const auto r = residual.matrix().transpose();
  Vector sides(coarseFactor().size());
  sides << timesInParallel(restriction_, r), -timesInParallel(transposedCoupling_, inverseDiagonal_.cwiseProduct(r));
  const Vector found = coarseFactor().solve(sides);
  correction.matrix().transpose() =
      timesInParallel(interpolation_, found.head(interpolation_.cols())) +
      inverseDiagonal_.cwiseProduct(r - timesInParallel(coupling_, found.tail(coupling_.cols())));
}

Matrix CoupledIterativeSolver::multiply(const Eigen::Ref<const Matrix>& x) const {
  Matrix products(size(), x.cols());
  Single product(matrix().slots());
  for (Index k = 0; k < x.cols(); ++k) {
    applyMatrix(matrix().toSlots<1>(x.col(k)), product);
    matrix().fromSlots<1>(product, products.col(k));
  }
  return products;
}

std::optional<Matrix> CoupledIterativeSolver::iterate(const Matrix& b, double tolerance) const {
  Matrix x(size(), b.cols());
  for (Index k = 0; k < b.cols(); ++k) {
    Single side = matrix().toSlots<1>(b.col(k));
    if (!conjugateGradients<1>([&](const Single& in, Single& out) { applyMatrix(in, out); },
                               [&](const Single& in, Single& out) { applyPreconditioner(in, out); }, side, tolerance))
      return std::nullopt;
    matrix().fromSlots<1>(side, x.col(k));
  }
  return x;
}

}  // namespace kingpost
