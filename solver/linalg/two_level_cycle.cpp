#include "solver/linalg/two_level_cycle.hpp"

#include <Eigen/LU>

#include "solver/linalg/dense.hpp"

namespace kingpost {
namespace {

constexpr int smoothingDegree = 4;

template <int Width>
using NodeLanes = Eigen::Matrix<float, Width, 3>;

}  // namespace

TwoLevelCycle::TwoLevelCycle(const BlockMatrix& matrix, const Interpolation& interpolation, bool takesSeveral)
    : matrix_(matrix),
      interpolation_(matrix.onSlots(interpolation)),
      restriction_(interpolation_.transpose()),
      coarseMatrix_(matrix.project(interpolation_)),
      coarse_(coarseMatrix_, coarseMatrix_.cols()),
      inverseDiagonal_(matrix.rows()) {
  if (!takesSeveral) coarse_.serveEstimatesOnly();
}

bool TwoLevelCycle::prepare(bool hasChanged) {
  SymmetricMatrix coarse;
  coarse.swap(coarseMatrix_);
  const bool isFirst = coarse.size() > 0;
  if (hasChanged || !isFirst) coarse = matrix_.project(interpolation_);
  if (!coarse_.prepare(coarse) || (isFirst && !coarse_.isRegular(coarse))) return false;
  for (int row = 0; row < matrix_.rows(); ++row) {
    const Mat3 block = matrix_.diagonalBlock(row);
    if (!(block(0, 0) > 0 && block.topLeftCorner<2, 2>().determinant() > 0 && block.determinant() > 0)) return false;
    inverseDiagonal_[row] = block.inverse().cast<float>();
  }
  // Too high a value only slows the smoother, but one that is a sixth too low makes it diverge.
  largestEigenvalue_ = 1.05 * largestEigenvalue();
  return true;
}

/// By the method of Lanczos, with forces u and displacements v = D^-1 u.
double TwoLevelCycle::largestEigenvalue() const {
  constexpr int steps = 14;
  const Index slots = matrix_.slots();
  Eigen::VectorXf u = matrix_.toSlots<1>(seededVector(matrix_.unknowns(), 2)).transpose().cast<float>();
  for (int row = 0; row < matrix_.rows(); ++row)
    u.segment<3>(Index{3} * row).array() *= inverseDiagonal_[row].diagonal().array().rsqrt();
  Eigen::VectorXf last = Eigen::VectorXf::Zero(slots);
  Eigen::VectorXf next(slots);
  Singles<1> v(slots);
  Matrix tridiagonal = Matrix::Zero(steps, steps);
  for (int step = 0; step < steps; ++step) {
    for (int row = 0; row < matrix_.rows(); ++row)
      v.segment<3>(Index{3} * row) = inverseDiagonal_[row] * u.segment<3>(Index{3} * row);
    const float norm = std::sqrt(u.dot(v.matrix()));
    if (!(norm > 1e-4)) break;
    u /= norm;
    v /= norm;
    matrix_.forRows([&](int first, int count) { matrix_.multiplyRows(first, count, v, &next[Index{3} * first]); });
    const float diagonal = next.dot(v.matrix());
    tridiagonal(step, step) = diagonal;
    if (step > 0) tridiagonal(step, step - 1) = tridiagonal(step - 1, step) = norm;
    last = next - diagonal * u - norm * last;
    last.swap(u);
  }
  return symmetricEigen(tridiagonal).values[0];
}

/// Chebyshev's iteration of the fourth kind (Lottes 2023), which needs no lower bound of the eigenvalues:
///   x_(k+1) = x_k + (2 k - 1) / (2 k + 3) (x_k - x_(k-1)) + (8 k + 4) / (2 k + 3) D^-1 (b - A x_k) / largest
template <int Width>
void TwoLevelCycle::smooth(const Singles<Width>& b, bool isFresh, Singles<Width>& x, Singles<Width>& spare) const {
  using Node = NodeLanes<Width>;
  for (int k = 0; k < smoothingDegree; ++k) {
    const auto momentum = static_cast<float>((2.0 * k - 1) / (2 * k + 3));
    const auto gain = static_cast<float>((8.0 * k + 4) / (2 * k + 3) / largestEigenvalue_);
    matrix_.forRows([&](int first, int count) {
      Eigen::Array<float, Width, 3 * BlockMatrix::run> product;
      if (k == 0 && isFresh) {
        product.setZero();
        x.middleCols(Index{3} * first, 3 * count).setZero();
      } else {
        matrix_.multiplyRows(first, count, x, product.data());
      }
      for (Index i = 0; i < count; ++i) {
        const Index slot = 3 * (first + i);
        const Node residual = Node::Map(&b(0, slot)) - Node::Map(&product(0, 3 * i));
        Node next = Node::Map(&x(0, slot));
        if (k > 0) next += momentum * (next - Node::Map(&spare(0, slot)));
        Node::Map(&spare(0, slot)) = next + gain * residual.lazyProduct(inverseDiagonal_[first + i]);
      }
    });
    x.swap(spare);
  }
}

template <int Width>
void TwoLevelCycle::correct(const Singles<Width>& b, Singles<Width>& x, Singles<Width>& spare) const {
  matrix_.forRows([&](int first, int count) {
    auto own = spare.middleCols(Index{3} * first, 3 * count);
    matrix_.multiplyRows(first, count, x, own.data());
    own = b.middleCols(Index{3} * first, 3 * count) - own;
  });
  Matrix forces(coarse_.size(), Width);
  parallelRanges(coarse_.size(), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      PerLane<Width> sum = PerLane<Width>::Zero();
      for (Interpolation::InnerIterator term(restriction_, j); term; ++term)
        sum += term.value() * spare.col(term.col()).template cast<double>();
      forces.row(j) = sum.transpose();
    }
  });
  const Singles<Width> moved = coarse_.solve(forces).transpose().cast<float>();
  parallelRanges(x.cols(), [&](Index first, Index count) {
    for (Index slot = first; slot < first + count; ++slot) {
      for (Interpolation::InnerIterator term(interpolation_, slot); term; ++term)
        x.col(slot) += static_cast<float>(term.value()) * moved.col(term.col());
    }
  });
}

template <int Width>
void TwoLevelCycle::apply(const Lanes<double, Width>& residual, Lanes<double, Width>& correction) const {
  const Index slots = matrix_.slots();
  // Single precision has a narrow range.
  const PerLane<Width> norms = dotOfLanes<Width>(residual, residual).sqrt();
  const PerLane<Width> scales = (norms > 0).select(norms.inverse(), 0);
  Singles<Width> b(Width, slots);
  Singles<Width> x(Width, slots);
  Singles<Width> spare(Width, slots);
  parallelRanges(slots, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) b.col(i) = (scales * residual.col(i)).template cast<float>();
  });
  smooth<Width>(b, true, x, spare);
  correct<Width>(b, x, spare);
  smooth<Width>(b, false, x, spare);
  parallelRanges(slots, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) correction.col(i) = norms * x.col(i).template cast<double>();
  });
}

template void TwoLevelCycle::apply<1>(const Lanes<double, 1>&, Lanes<double, 1>&) const;
template void TwoLevelCycle::apply<wideLanes>(const Lanes<double, wideLanes>&, Lanes<double, wideLanes>&) const;

}  // namespace kingpost
