#include "solver/linalg/cholesky.hpp"

#include <fmt/core.h>

#include "base/assert.hpp"
#include "base/parallel.hpp"
#include "solver/linalg/dense.hpp"
#include "solver/linalg/factorisation.hpp"
#include "solver/linalg/panel_kernels.hpp"

// The right-hand sides are held transposed: one column of `x` holds one unknown of every right-hand side.
namespace kingpost {
namespace {

/// The share of an error that a factor may leave if it serves estimates only.
constexpr double rateOfEstimates = 0.15;

using Streamed = Eigen::Matrix<double, PanelSolver::streamedSides, 1>;

Eigen::Map<Matrix> scratch(Index rows, Index columns) {
  thread_local std::vector<double> storage;
  if (std::ssize(storage) < rows * columns) storage.resize(rows * columns);
  return {storage.data(), rows, columns};
}

/// A few right-hand sides are padded with zeros to the number that is fastest.
Matrix workspaceFor(const Matrix& b) {
  const Index sides = b.cols() == 1 ? 1 : std::max<Index>(b.cols(), PanelSolver::streamedSides);
  return sides == b.cols() ? Matrix(sides, b.rows()) : Matrix(Matrix::Zero(sides, b.rows()));
}

}  // namespace

bool Cholesky::prepare(const SymmetricMatrix& a) {
  if (precision_ == Precision::Single && prepareForEstimates(a)) return true;
  if (!prepareInDoublePrecision(a)) return false;
  if (precision_ == Precision::Double) return true;
  precision_ = Precision::Rounded;
  roundToSinglePrecision();
  return true;
}

bool Cholesky::prepareForEstimates(const SymmetricMatrix& a) {
  if (!prepareInSinglePrecision(a)) return false;
  short_.emplace(shape_, singleValues_, a);
  if (refinementConverges(a, rateOfEstimates)) {
    singleValues_.resize(0);
    return true;
  }
  short_.reset();
  return refinementConverges(a, rateOfEstimates);
}

bool Cholesky::prepareInDoublePrecision(const SymmetricMatrix& a) {
  short_.reset();
  singleValues_.resize(0);
  signs_.resize(0);
  return factorisePanels(shape_, a, values_);
}

void Cholesky::serveEstimatesOnly() {
  // A smaller factor stays in the processor's cache.
  constexpr Index fewestEntries = 2000000;
  if (shape_.values > fewestEntries) precision_ = Precision::Single;
}

bool Cholesky::isRegular(const SymmetricMatrix& a) {
  if (isShort()) return true;
  if (!isSinglePrecision()) return LinearSolver::isRegular(a);
  if (precision_ == Precision::Single || refinementConverges(a, rateOfEstimates)) return true;
  // Only a factor that is not rounded can tell a soft motion from a free one.
  if (!prepareInDoublePrecision(a) || !LinearSolver::isRegular(a)) return false;
  roundToSinglePrecision();
  return true;
}

/// A step turns the error e into e - (F F')^-1 A e, which leaves a motion without stiffness as it is. A random error
/// with entries of the order of one has about that much of any such motion, so it cannot vanish if there is one.
bool Cholesky::refinementConverges(const SymmetricMatrix& a, double rate) const {
  constexpr double vanished = 1e-5;
  const Vector scales = a.diagonal().head(size()).cwiseSqrt();
  Vector error = seededVector(size(), 1).cwiseQuotient(scales);
  // Rounding moves an error from soft motions to stiff ones and back, so only pairs of steps have an even rate.
  for (double last = error.cwiseProduct(scales).norm(); last > vanished;) {
    for (int step = 0; step < 2; ++step) error -= solve(multiply(a, error));
    const double left = error.cwiseProduct(scales).norm();
    if (!(left <= std::max(rate * rate * last, vanished))) return false;
    last = left;
  }
  return true;
}

/// From the end, in pieces that are freed at once, so that a very large factor takes no more memory.
void Cholesky::roundToSinglePrecision() {
  constexpr Index piece = 1 << 24;
  singleValues_.resize(values_.size());
  while (values_.size() > 0) {
    const Index start = std::max<Index>(0, values_.size() - piece);
    parallelRanges(values_.size() - start, [&](Index first, Index count) {
      singleValues_.segment(start + first, count) = values_.segment(start + first, count).cast<float>();
    });
    values_.conservativeResize(start);
  }
}

std::string Cholesky::describe() const {
  return fmt::format("factorising: {:.3g} Gflop, {:.2f} GB", flops() / 1e9, bytes() / 1e9);
}

bool Cholesky::prepareQuasiDefinite(const SymmetricMatrix& a, Index negatives) {
  short_.reset();
  singleValues_.resize(0);
  signs_.resize(size());
  for (Index i = 0; i < size(); ++i) signs_[i] = shape_.order[i] < size() - negatives ? 1 : -1;
  return factorisePanels(shape_, a, values_, signs_);
}

Matrix Cholesky::solve(const Matrix& b) const {
  if (isShort() && b.cols() == 1) return short_->solve(shape_, b);
  if ((isShort() || isSinglePrecision()) && b.cols() > 1) {
    Matrix x(b.rows(), b.cols());
    for (Index k = 0; k < b.cols(); ++k) x.col(k) = solve(b.col(k));
    return x;
  }
  Matrix y = forward(b);
  if (signs_.size() > 0) y.array().colwise() *= signs_.array();
  return backward(y);
}

bool Cholesky::prepareInSinglePrecision(const SymmetricMatrix& a) {
  short_.reset();
  values_.resize(0);
  signs_.resize(0);
  return factorisePanels(shape_, a, singleValues_);
}

/// With the panel's columns J and the rows I below them: x_J = L(J, J)^-1 x_J, then x_I -= L(I, J) x_J.
void Cholesky::forwardStep(int panel, Matrix& x, int ownEnd, Matrix* deferred) const {
  const Supernodes::Panel& p = shape_.panels[panel];
  const auto sides = static_cast<int>(x.rows());
  const PanelSolver solver{p.height, sides, false, deferred == nullptr};
  double* own = x.col(p.firstColumn).data();
  auto update = scratch(sides, p.height - p.width);
  update.setZero();
  withEntries(p, [&](const auto* entries) {
    solver.solve(entries, p.width, own);
    if (update.size() > 0) solver.subtract(entries + p.width, p.height - p.width, p.width, own, update.data());
  });
  for (Index i = 0; i < update.cols(); ++i) {
    const int row = shape_.rowsOf(p)[p.width + i];
    double* target = row < ownEnd ? &x(0, row) : &(*deferred)(0, shape_.placeInTrunk[row]);
    if (sides == PanelSolver::streamedSides) {
      Streamed::Map(target) += Streamed::Map(&update(0, i));
    } else {
      for (Index k = 0; k < sides; ++k) target[k] += update(k, i);
    }
  }
}

/// With the panel's columns J and the rows I below them: x_J = L(J, J)^-T (x_J - L(I, J)' x_I).
void Cholesky::backwardStep(int panel, Matrix& x, bool isInTrunk) const {
  const Supernodes::Panel& p = shape_.panels[panel];
  const auto sides = static_cast<int>(x.rows());
  const PanelSolver solver{p.height, sides, true, isInTrunk};
  double* own = x.col(p.firstColumn).data();
  auto known = scratch(sides, p.height - p.width);
  for (Index i = 0; i < known.cols(); ++i) {
    const double* source = &x(0, shape_.rowsOf(p)[p.width + i]);
    if (sides == PanelSolver::streamedSides) {
      Streamed::Map(&known(0, i)) = Streamed::Map(source);
    } else {
      for (Index k = 0; k < sides; ++k) known(k, i) = source[k];
    }
  }
  withEntries(p, [&](const auto* entries) {
    if (known.size() > 0) solver.subtract(entries + p.width, p.height - p.width, p.width, own, known.data());
    solver.solve(entries, p.width, own);
  });
}

Matrix Cholesky::forward(const Matrix& b) const {
  assertThat(!isShort(), "a short factor gives only whole solutions");
  if (b.size() == 0) return b;
  Matrix x = workspaceFor(b);
  parallelRanges(b.rows(), [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) x.col(i).head(b.cols()) = b.row(shape_.order[i]);
  });
  // Each subtree's updates to the trunk are kept apart until all subtrees have finished.
  std::vector<Matrix> deferred(shape_.subtrees.size());
  parallelFor(sizeOf(deferred), [&](int t) {
    const auto [first, last] = shape_.subtrees[t];
    deferred[t].setZero(x.rows(), sizeOf(shape_.trunkRows));
    for (int s = first; s <= last; ++s)
      forwardStep(s, x, shape_.panels[last].firstColumn + shape_.panels[last].width, &deferred[t]);
  });
  parallelRanges(sizeOf(shape_.trunkRows), [&](Index first, Index count) {
    for (const Matrix& part : deferred) {
      for (Index i = first; i < first + count; ++i) x.col(shape_.trunkRows[i]) += part.col(i);
    }
  });
  for (const int s : shape_.trunk) forwardStep(s, x, shape_.size(), nullptr);
  Matrix y(b.rows(), b.cols());
  parallelRanges(b.rows(), [&](Index first, Index count) {
    y.middleRows(first, count) = x.block(0, first, b.cols(), count).transpose();
  });
  return y;
}

Matrix Cholesky::backward(const Matrix& y) const {
  assertThat(!isShort(), "a short factor gives only whole solutions");
  if (y.size() == 0) return y;
  Matrix x = workspaceFor(y);
  parallelRanges(y.rows(), [&](Index first, Index count) {
    x.block(0, first, y.cols(), count) = y.middleRows(first, count).transpose();
  });
  for (int i = sizeOf(shape_.trunk) - 1; i >= 0; --i) backwardStep(shape_.trunk[i], x, true);
  parallelFor(sizeOf(shape_.subtrees), [&](int t) {
    for (int s = shape_.subtrees[t].last; s >= shape_.subtrees[t].first; --s) backwardStep(s, x, false);
  });
  Matrix solution(y.rows(), y.cols());
  parallelRanges(y.rows(), [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) solution.row(shape_.order[i]) = x.col(i).head(y.cols());
  });
  return solution;
}

}  // namespace kingpost
