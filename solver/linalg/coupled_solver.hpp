#pragma once

#include "solver/linalg/cholesky.hpp"

namespace kingpost {

/// Solves (K + Q C^-1 Q') x = b without forming that dense matrix, by a factor of
///   [ K   Q ]
///   [ Q' -C ]
/// It is prepared for K, and takes the values that C has at that time.
class CoupledSolver final : public LinearSolver {
 public:
  /// K is the leading block of `pattern`, and Q that of `coupling`. Both Q and C must outlive the solver.
  CoupledSolver(const SymmetricMatrix& pattern, Index size, const Eigen::SparseMatrix<double>& coupling,
                const SymmetricMatrix& storage);

  [[nodiscard]] bool prepare(const SymmetricMatrix& a) override {
    return factor_.prepareQuasiDefinite(bordered(a), storage_.cols());
  }
  Matrix solve(const Matrix& b) const override;
  Index size() const override { return size_; }
  double bytes() const override { return factor_.bytes(); }

 private:
  SymmetricMatrix bordered(const SymmetricMatrix& a) const;

  Index size_;
  const Eigen::SparseMatrix<double>& coupling_;
  const SymmetricMatrix& storage_;
  Cholesky factor_;
};

}  // namespace kingpost
