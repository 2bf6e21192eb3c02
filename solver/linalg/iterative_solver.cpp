#include "solver/linalg/iterative_solver.hpp"

#include "base/errors.hpp"
#include "base/memory.hpp"
#include "solver/linalg/dense.hpp"

namespace kingpost {
namespace {

/// The error in the energy norm, as a share of the solution, at which iterations end.
constexpr double solveTolerance = 1e-10;
constexpr double estimateTolerance = 0.1;

}  // namespace

IterativeSolver::IterativeSolver(const SymmetricMatrix& a, const Coarsening& coarsening)
    : matrix_(a, coarsening.slotOf) {}

double IterativeSolver::bytes() const {
  constexpr double vectors = 8.0 * wideLanes;
  return direct_ ? direct_->bytes() : coarseFactor().bytes() + 8 * vectors * static_cast<double>(size());
}

std::string IterativeSolver::describe() const {
  if (direct_) return direct_->describe();
  return fmt::format("preparing iterations: {} coarse unknowns, {:.3g} Gflop, {:.2f} GB", coarseFactor().size(),
                     coarseFactor().flops() / 1e9, (bytes() + bytesHeld()) / 1e9);
}

bool IterativeSolver::prepare(const SymmetricMatrix& a) {
  if (direct_) return direct_->prepare(a);
  diagonal_ = a.diagonal().head(size());
  return preparePreconditioner(matrix_.load(a));
}

/// Random forces of the order of one do work of that order on any motion that has no stiffness. So their residual
/// cannot become small unless that motion is in the solution.
bool IterativeSolver::isRegular(const SymmetricMatrix& a) {
  constexpr double smallResidual = 1e-4;
  constexpr int mostRounds = 4;
  if (direct_) return direct_->isRegular(a);
  if (provesRegularity()) return true;
  const Vector scales = diagonal_.cwiseSqrt();
  const Vector forces = seededVector(size(), 1).cwiseProduct(scales);
  Vector residual = forces;
  Vector motion = Vector::Zero(size());
  for (int round = 0; round < mostRounds; ++round) {
    const std::optional<Matrix> more = iterate(residual, 0.1 * smallResidual / residual.cwiseQuotient(scales).norm());
    if (!more) break;
    motion += *more;
    if (!hasStiffness(a, motion)) return false;
    residual = forces - multiply(motion);
    if (residual.cwiseQuotient(scales).norm() < smallResidual) return true;
  }
  direct_ = directInItsPlace(a);
  return direct_->prepare(a) && direct_->isRegular(a);
}

/// By the true residual, without the preconditioner. The second term is the round-off of the product.
bool IterativeSolver::isBalanced(const Matrix& b, const Matrix& x) const {
  constexpr double largestResidual = 100 * solveTolerance;
  constexpr double roundOff = 1000 * std::numeric_limits<double>::epsilon();
  const Matrix residuals = b - multiply(x);
  for (Index k = 0; k < b.cols(); ++k) {
    const double allowed = largestResidual * std::sqrt(std::abs(b.col(k).dot(x.col(k)))) +
                           roundOff * std::sqrt(diagonal_.dot(x.col(k).cwiseAbs2()));
    if (!(residuals.col(k).cwiseQuotient(diagonal_.cwiseSqrt()).norm() <= allowed)) return false;
  }
  return true;
}

Matrix IterativeSolver::solve(const Matrix& b) const {
  if (!direct_) {
    if (std::optional<Matrix> x = iterate(b, solveTolerance); x && isBalanced(b, *x)) return std::move(*x);
    makeFactor(matrix_.upperTriangle());
  }
  return direct_->solve(b);
}

Matrix IterativeSolver::estimate(const Matrix& b) const {
  if (!direct_) {
    // Nonlinear iterations that diverge come to such forces, and then cut their step.
    if (!std::isfinite(b.squaredNorm())) return Matrix::Constant(b.rows(), b.cols(), std::nan(""));
    if (std::optional<Matrix> x = iterate(b, estimateTolerance)) return std::move(*x);
    makeFactor(matrix_.upperTriangle());
  }
  return direct_->solve(b);
}

std::unique_ptr<LinearSolver> IterativeSolver::directInItsPlace(const SymmetricMatrix& a) const {
  std::unique_ptr<LinearSolver> direct = makeDirect(a);
  releaseFreedMemory();
  if (const double available = availableMemory(); direct->bytes() > available)
    throw AnalysisError(fmt::format(
        "the iterative solver does not converge, and the direct one needs {:.2f} GB where {:.2f} GB is available; look "
        "for a mechanism or for very flat elements, or use a coarser mesh",
        direct->bytes() / 1e9, available / 1e9));
  return direct;
}

void IterativeSolver::makeFactor(const SymmetricMatrix& a) const {
  if (direct_) return;
  std::unique_ptr<LinearSolver> direct = directInItsPlace(a);
  if (!direct->prepare(a)) throw AnalysisError("the stiffness is not positive");
  direct_ = std::move(direct);
}

}  // namespace kingpost
