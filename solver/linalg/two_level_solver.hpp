#pragma once

#include "solver/linalg/iterative_solver.hpp"
#include "solver/linalg/two_level_cycle.hpp"

namespace kingpost {

/// Conjugate gradients with a cycle of two levels as their preconditioner.
class TwoLevelSolver final : public IterativeSolver {
 public:
  /// `takesSeveral` makes it faster for many sides at once, and slower for one.
  TwoLevelSolver(const SymmetricMatrix& a, const Coarsening& coarsening, bool takesSeveral);

  Matrix multiply(const Eigen::Ref<const Matrix>& x) const override;
  /// One cycle for each column.
  Matrix precondition(const Eigen::Ref<const Matrix>& b) const override;

 private:
  bool preparePreconditioner(bool hasChanged) override;
  std::optional<Matrix> iterate(const Matrix& b, double tolerance) const override;
  std::unique_ptr<LinearSolver> makeDirect(const SymmetricMatrix& a) const override {
    return makeLinearSolver(a, size());
  }
  const Cholesky& coarseFactor() const override { return cycle_.coarseFactor(); }
  /// Later values may belong to nodes in other places, and the cycle checks only its first coarse matrix.
  bool provesRegularity() const override { return hasAllRigidMotions_ && preparations_ == 1; }

  /// Calls `work` with the columns as lanes, a few at a time, and gathers the lanes that it leaves there.
  template <class Work>
  Matrix inLanes(const Eigen::Ref<const Matrix>& columns, const Work& work) const;

  TwoLevelCycle cycle_;
  bool takesSeveral_;
  bool hasAllRigidMotions_;
  int preparations_ = 0;
};

}  // namespace kingpost
