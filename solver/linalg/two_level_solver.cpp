#include "solver/linalg/two_level_solver.hpp"

#include "solver/linalg/conjugate_gradients.hpp"

namespace kingpost {

TwoLevelSolver::TwoLevelSolver(const SymmetricMatrix& a, const Coarsening& coarsening, bool takesSeveral)
    : IterativeSolver(a, coarsening),
      cycle_(matrix(), coarsening.interpolation, takesSeveral),
      takesSeveral_(takesSeveral),
      hasAllRigidMotions_(coarsening.hasAllRigidMotions) {}

bool TwoLevelSolver::preparePreconditioner(bool hasChanged) {
  ++preparations_;
  return cycle_.prepare(hasChanged);
}

template <class Work>
Matrix TwoLevelSolver::inLanes(const Eigen::Ref<const Matrix>& columns, const Work& work) const {
  Matrix results(size(), columns.cols());
  const auto take = [&]<int Width>(Index first, Index count) {
    Lanes<double, Width> lanes = matrix().toSlots<Width>(columns.middleCols(first, count));
    work.template operator()<Width>(lanes);
    matrix().fromSlots<Width>(lanes, results.middleCols(first, count));
  };
  for (Index first = 0, count = 0; first < columns.cols(); first += count) {
    const Index left = columns.cols() - first;
    count = takesSeveral_ && left > 2 ? std::min<Index>(left, wideLanes) : 1;
    if (count == 1) {
      take.template operator()<1>(first, count);
    } else {
      take.template operator()<wideLanes>(first, count);
    }
  }
  return results;
}

Matrix TwoLevelSolver::precondition(const Eigen::Ref<const Matrix>& b) const {
  return inLanes(b, [&]<int Width>(Lanes<double, Width>& lanes) { cycle_.apply<Width>(lanes, lanes); });
}

Matrix TwoLevelSolver::multiply(const Eigen::Ref<const Matrix>& x) const {
  return inLanes(x, [&]<int Width>(Lanes<double, Width>& lanes) {
    Lanes<double, Width> product(Width, lanes.cols());
    matrix().multiply(lanes, product);
    lanes.swap(product);
  });
}

std::optional<Matrix> TwoLevelSolver::iterate(const Matrix& b, double tolerance) const {
  bool hasConverged = true;
  Matrix x = inLanes(b, [&]<int Width>(Lanes<double, Width>& lanes) {
    using Vectors = Lanes<double, Width>;
    hasConverged = hasConverged &&
                   conjugateGradients<Width>([&](const Vectors& in, Vectors& out) { matrix().multiply(in, out); },
                                             [&](const Vectors& in, Vectors& out) { cycle_.apply<Width>(in, out); },
                                             lanes, tolerance);
  });
  return hasConverged ? std::optional(std::move(x)) : std::nullopt;
}

}  // namespace kingpost
