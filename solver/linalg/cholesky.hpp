#pragma once

#include <optional>

#include "solver/linalg/linear_solver.hpp"
#include "solver/linalg/short_factor.hpp"

namespace kingpost {

/// A supernodal Cholesky factorisation: A = F F', where F is a permuted triangle.
/// Its solves are bound by memory traffic, so several right-hand sides cost little more than one.
class Cholesky final : public LinearSolver {
 public:
  /// Orders the leading `size` rows and columns of `a`. Nothing is factorised yet.
  Cholesky(const SymmetricMatrix& a, Index size) : shape_(a, size) {}

  [[nodiscard]] bool prepare(const SymmetricMatrix& a) override;

  /// The same for a quasi-definite matrix, whose last `negatives` unknowns have a negative definite block. It has a
  /// factor A = F diag(signs) F' in any order of the unknowns (Vanderbei 1995).
  [[nodiscard]] bool prepareQuasiDefinite(const SymmetricMatrix& a, Index negatives);

  /// The first in single precision, in half the time and memory. Its solves need refinement.
  [[nodiscard]] bool prepareInSinglePrecision(const SymmetricMatrix& a);
  bool isSinglePrecision() const { return singleValues_.size() > 0; }
  bool isShort() const { return short_.has_value(); }
  /// Whether iterative refinement leaves at most this share of an error for each step. That proves `a` regular.
  bool refinementConverges(const SymmetricMatrix& a, double rate) const;
  /// A large matrix is then factorised in single precision, and the factor is made a ShortFactor if that is good
  /// enough. If the matrix is too ill-conditioned for single precision, only its finished factor is rounded to that.
  void serveEstimatesOnly() override;
  [[nodiscard]] bool isRegular(const SymmetricMatrix& a) override;
  const Cholesky* factor() const override { return this; }

  Index size() const override { return shape_.size(); }

  double bytes() const override {
    return 8.0 * static_cast<double>(shape_.values) + 4.0 * static_cast<double>(shape_.rows.size());
  }
  double flops() const { return shape_.flops(); }
  std::string describe() const override;

  Matrix solve(const Matrix& b) const override;
  /// F^-1 b
  Matrix forward(const Matrix& b) const;
  /// F^-T y
  Matrix backward(const Matrix& y) const;

 private:
  enum class Precision { Double, Single, Rounded };

  /// Calls `work` with the first of a panel's entries.
  template <class Work>
  void withEntries(const Supernodes::Panel& panel, const Work& work) const {
    if (isSinglePrecision()) {
      work(&singleValues_[panel.firstValue]);
    } else {
      work(&values_[panel.firstValue]);
    }
  }
  bool prepareForEstimates(const SymmetricMatrix& a);
  bool prepareInDoublePrecision(const SymmetricMatrix& a);
  void roundToSinglePrecision();
  void forwardStep(int panel, Matrix& x, int ownEnd, Matrix* deferred) const;
  void backwardStep(int panel, Matrix& x, bool isInTrunk) const;

  Supernodes shape_;
  Vector values_;
  Vector signs_;  ///< Empty if the matrix is positive definite.
  Eigen::VectorXf singleValues_;
  std::optional<ShortFactor> short_;
  Precision precision_ = Precision::Double;  ///< Of `prepare`.
};

}  // namespace kingpost
