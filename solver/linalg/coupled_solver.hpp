#pragma once

#include <optional>

#include "solver/linalg/cholesky.hpp"

namespace kingpost {

/// The matrices Q and C of the pore water. Q may have more rows than there are unknowns.
struct PoreCoupling {
  const Eigen::SparseMatrix<double>& coupling;
  const SymmetricMatrix& storage;
};

/// The whole matrix of CoupledSolver, where K is the leading block of `a`.
SymmetricMatrix bordered(const SymmetricMatrix& a, Index size, const PoreCoupling& water);

/// Solves (K + Q C^-1 Q') x = b without forming that dense matrix, by a factor of
///   [ K   Q ]
///   [ Q' -C ]
/// It is prepared for K, and takes the values that C has at that time.
class CoupledSolver final : public LinearSolver {
 public:
  /// K is the leading block of `pattern`. Both Q and C must outlive the solver.
  CoupledSolver(const SymmetricMatrix& pattern, Index size, const PoreCoupling& water);

  [[nodiscard]] bool prepare(const SymmetricMatrix& a) override {
    return factor_.prepareQuasiDefinite(bordered(a, size_, water_), water_.storage.cols());
  }
  Matrix solve(const Matrix& b) const override;
  Index size() const override { return size_; }
  double bytes() const override { return factor_.bytes(); }
  const Cholesky& borderedFactor() const { return factor_; }

 private:
  Index size_;
  PoreCoupling water_;
  Cholesky factor_;
};

}  // namespace kingpost
