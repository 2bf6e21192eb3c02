#include "solver/linalg/lobpcg.hpp"

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include "solver/linalg/dense.hpp"
#include "solver/linalg/iterative_solver.hpp"
#include "solver/linalg/lanes.hpp"

namespace kingpost {
namespace {

/// The matrix T that makes some vectors orthonormal, from their inner products. `sizes` are squared lengths, beside
/// which a direction may be too short to keep.
Matrix orthonormaliser(const Matrix& products, const Vector& sizes) {
  constexpr double shortest = 1e-7;
  if (products.size() == 0) return products;
  const Vector scales = (sizes.array() > 0).select(sizes.array().rsqrt(), 0);
  const SymmetricEigen axes = symmetricEigen(scales.asDiagonal() * products * scales.asDiagonal());
  const Index kept = (axes.values.array() > shortest).count();
  return scales.asDiagonal() * axes.vectors.leftCols(kept) *
         axes.values.head(kept).array().rsqrt().matrix().asDiagonal();
}

/// It finds the largest mu = 1 / lambda of M x = mu K x. Its basis holds the Ritz vectors X and their last steps P,
/// which are all orthonormal under K (Hetmaniuk and Lehoucq 2006), and then the corrections W.
class Lobpcg {
 public:
  Lobpcg(const LinearSolver& solver, const SymmetricMatrix& stiffness, const SymmetricMatrix& mass, Index width)
      : solver_(solver),
        stiffness_(stiffness),
        mass_(mass),
        diagonal_(stiffness.diagonal().head(solver.size())),
        width_(width),
        basis_(solver.size(), 3 * width) {}

  std::optional<Modes> find(Index count, const Matrix& known, Reporter& reporter) {
    constexpr int mostIterations = 200;
    if (known.size() > 0) basis_.leftCols(known.cols()) = known;
    for (Index k = known.cols(); k < width_; ++k)
      basis_.col(k) = seededVector(basis_.rows(), k).cwiseProduct(diagonal_.cwiseSqrt());
    basis_.middleCols(known.cols(), width_ - known.cols()) =
        solver_.precondition(basis_.middleCols(known.cols(), width_ - known.cols()));
    if (!improve(width_)) return std::nullopt;
    open_.resize(width_);
    std::iota(open_.begin(), open_.end(), 0);
    for (int iteration = 0; iteration < mostIterations; ++iteration) {
      // A mode with nearly the last frequency may turn out to repeat it.
      const Index wanted = std::max(count, (values_.array() > 0.999 * values_[count - 1]).count());
      const bool hasEnough = wanted < width_ && values_[count - 1] > 1e-7 * values_.lpNorm<Eigen::Infinity>();
      if (!hasEnough && iteration > 20) return std::nullopt;
      addCorrections();
      const auto left = std::count_if(open_.begin(), open_.end(), [&](Index k) { return k < wanted; });
      reporter.progress(fmt::format("{} of {} modes", wanted - left, wanted), std::nullopt);
      if (left == 0 && hasEnough) {
        if (confirm(wanted)) return modes(count);
        if (solver_.factor() != nullptr) return std::nullopt;
      } else if (open_.empty() || !improve(sizeOf(open_))) {
        return std::nullopt;
      }
    }
    return std::nullopt;
  }

 private:
  /// M x - mu K x for some of the Ritz vectors.
  Matrix residuals(const std::vector<Index>& columns) const {
    const Matrix x = basis_(Eigen::all, columns);
    Matrix r = multiply(mass_, x);
    r -= solver_.times(stiffness_, x) * values_(columns).asDiagonal();
    return r;
  }

  /// The largest residual of a Ritz vector in the norm of K^-1.
  double allowed(Index k) const {
    return std::abs(values_[k]) *
           allowedResidual(diagonal_.dot(basis_.col(k).cwiseAbs2()), values_[0] / std::abs(values_[k]));
  }

  /// With exact solves, as of MUMPS, two more digits cost few steps, and the shapes then equal those of Lanczos's
  /// method. The allowance for round-off stays whole.
  double sought(Index k) const {
    if (dynamic_cast<const IterativeSolver*>(&solver_) != nullptr) return allowed(k);
    const double withoutRoundOff = std::abs(values_[k]) * allowedResidual(0, 0);
    return allowed(k) - withoutRoundOff + withoutRoundOff / 100;
  }

  /// Closes the vectors that have converged, and puts the corrections of the others after the basis.
  void addCorrections() {
    const std::vector<Index> before = std::exchange(open_, {});
    for (int first = 0; first < sizeOf(before); first += wideLanes) {
      const std::vector<Index> some(before.begin() + first,
                                    before.begin() + std::min(first + wideLanes, sizeOf(before)));
      const Matrix r = residuals(some);
      const Matrix w = solver_.precondition(r);
      for (int i = 0; i < sizeOf(some); ++i) {
        if (std::sqrt(std::abs(r.col(i).dot(w.col(i)))) <= margin_ * sought(some[i])) continue;
        basis_.col(used_ + sizeOf(open_)) = w.col(i);
        open_.push_back(some[i]);
      }
    }
  }

  /// The preconditioner makes a residual look smaller than it is. If that has misled, all vectors are opened again.
  bool confirm(Index wanted) {
    double worst = 0;
    for (Index first = 0; first < wanted; first += wideLanes) {
      std::vector<Index> some(std::min<Index>(wideLanes, wanted - first));
      std::iota(some.begin(), some.end(), first);
      const Matrix r = residuals(some);
      const Vector norms = r.cwiseProduct(solver_.estimate(r)).colwise().sum().cwiseAbs().cwiseSqrt();
      if (!norms.allFinite()) return false;
      for (Index i = 0; i < norms.size(); ++i) worst = std::max(worst, norms[i] / allowed(first + i));
    }
    // An estimate falls a little short of the true norm.
    if (worst <= 0.8) return true;
    // A far larger residual is that of a vector that has changed places with a closed one.
    margin_ /= std::min(2 * worst, 8.0);
    open_.resize(width_);
    std::iota(open_.begin(), open_.end(), 0);
    return false;
  }

  /// The Rayleigh-Ritz method with so many corrections. It fails if they leave the block short of vectors.
  bool improve(Index added) {
    const auto all = basis_.leftCols(used_ + added);
    const auto corrections = basis_.middleCols(used_, added);
    const Matrix ofStiffness = innerProducts(all, solver_.times(stiffness_, corrections));
    const Matrix ofMass = innerProducts(all, multiply(mass_, corrections));
    if (!ofStiffness.allFinite()) return false;
    const Matrix overlap = ofStiffness.topRows(used_);
    const Matrix own = orthonormaliser(ofStiffness.bottomRows(added) - overlap.transpose() * overlap,
                                       ofStiffness.bottomRows(added).diagonal());
    if (used_ + own.cols() < width_) return false;
    Matrix orthonormal = Matrix::Identity(used_ + added, used_ + own.cols());
    orthonormal.topRightCorner(used_, own.cols()) = -overlap * own;
    orthonormal.bottomRightCorner(added, own.cols()) = own;
    projected_.conservativeResize(used_ + added, used_ + added);
    projected_.rightCols(added) = ofMass;
    projected_.bottomRows(added) = ofMass.transpose();
    const Matrix reduced = innerProducts(orthonormal, product(projected_, orthonormal));
    const SymmetricEigen ritz = symmetricEigen(reduced);
    values_ = ritz.values.head(width_);

    // The steps are what the open vectors of before have outside the new ones.
    const Matrix rest = ritz.vectors.rightCols(ritz.vectors.cols() - width_);
    Matrix steps = rest(open_, Eigen::all).transpose();
    for (int pass = 0; pass < 2 && steps.size() > 0; ++pass) {
      const Matrix products = innerProducts(steps, steps);
      steps = steps * orthonormaliser(products, products.diagonal());
    }
    Matrix kept(ritz.vectors.rows(), width_ + (steps.size() > 0 ? steps.cols() : 0));
    kept.leftCols(width_) = ritz.vectors.leftCols(width_);
    if (steps.size() > 0) kept.rightCols(steps.cols()) = product(rest, steps);
    projected_ = innerProducts(kept, product(reduced, kept));
    combineInPlace(basis_, product(orthonormal, kept));
    used_ = kept.cols();
    return true;
  }

  Modes modes(Index count) const {
    count = Modes{values_.cwiseInverse(), {}}.endOfCluster(count - 1);
    return {values_.head(count).cwiseInverse(),
            basis_.leftCols(count) * values_.head(count).array().rsqrt().matrix().asDiagonal()};
  }

  const LinearSolver& solver_;
  const SymmetricMatrix& stiffness_;
  const SymmetricMatrix& mass_;
  Vector diagonal_;
  Index width_;
  Matrix basis_;
  Index used_ = 0;    ///< The columns of X and P.
  Matrix projected_;  ///< M in those columns.
  Vector values_;
  std::vector<Index> open_;  ///< The Ritz vectors that have not converged.
  double margin_ = 0.3;
};

}  // namespace

std::optional<Modes> iterateForModes(const LinearSolver& solver, const SymmetricMatrix& stiffness,
                                     const SymmetricMatrix& mass, Index count, const Matrix& known,
                                     Reporter& reporter) {
  // More vectors than modes make the last modes converge faster, and keep one from being passed over.
  const Index width = (std::max(count, known.cols()) * 6 / 5 + 4 + wideLanes - 1) / wideLanes * wideLanes;
  if (3 * width > solver.size()) return std::nullopt;
  return Lobpcg(solver, stiffness, mass, width).find(count, known, reporter);
}

}  // namespace kingpost
