#pragma once

#include <optional>

#include "solver/linalg/block_matrix.hpp"
#include "solver/linalg/cholesky.hpp"

namespace kingpost {

/// What an iterative solver needs to know of the mesh.
struct Coarsening {
  std::vector<int> slotOf;      ///< See BlockMatrix. Nodes that are near each other should have near slots.
  Interpolation interpolation;  ///< Its columns are independent.
  /// Whether it has every motion that strains no element. The matrix is then regular if the coarse one is.
  bool hasAllRigidMotions = false;
};

/// What solvers by conjugate gradients share: the proof that the matrix is regular, the check of each answer, and the
/// factor that takes over once the iterations have stalled.
class IterativeSolver : public LinearSolver {
 public:
  [[nodiscard]] bool prepare(const SymmetricMatrix& a) final;
  [[nodiscard]] bool isRegular(const SymmetricMatrix& a) final;
  Matrix solve(const Matrix& b) const final;
  Matrix estimate(const Matrix& b) const final;
  const Cholesky* factor() const final { return direct_ ? direct_->factor() : nullptr; }

  Index size() const final { return matrix_.unknowns(); }
  double bytes() const final;
  double bytesHeld() const final { return BlockMatrix::bytesOfBlock * matrix_.blocks(); }
  std::string describe() const final;

  Matrix times(const SymmetricMatrix& /*a*/, const Eigen::Ref<const Matrix>& x) const final { return multiply(x); }
  /// Gives up its iterations for good.
  void makeFactor(const SymmetricMatrix& a) const final;
  bool hasStalled() const final { return direct_ != nullptr; }

 protected:
  IterativeSolver(const SymmetricMatrix& a, const Coarsening& coarsening);

  const BlockMatrix& matrix() const { return matrix_; }

 private:
  virtual Matrix multiply(const Eigen::Ref<const Matrix>& x) const = 0;
  /// For the values that the matrix has now. Unless it `hasChanged`, they are those of before.
  virtual bool preparePreconditioner(bool hasChanged) = 0;
  /// Nothing if the iterations stall.
  virtual std::optional<Matrix> iterate(const Matrix& b, double tolerance) const = 0;
  virtual std::unique_ptr<LinearSolver> makeDirect(const SymmetricMatrix& a) const = 0;
  virtual const Cholesky& coarseFactor() const = 0;
  /// Whether the last `preparePreconditioner` could succeed only for a regular matrix.
  virtual bool provesRegularity() const { return false; }

  std::unique_ptr<LinearSolver> directInItsPlace(const SymmetricMatrix& a) const;
  bool isBalanced(const Matrix& b, const Matrix& x) const;

  BlockMatrix matrix_;
  Vector diagonal_;
  mutable std::unique_ptr<LinearSolver> direct_;
};

}  // namespace kingpost
