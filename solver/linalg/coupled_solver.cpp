#include "solver/linalg/coupled_solver.hpp"

namespace kingpost {

SymmetricMatrix bordered(const SymmetricMatrix& a, Index size, const PoreCoupling& water) {
  const auto& [coupling, storage] = water;
  SymmetricMatrix whole(size + storage.cols(), size + storage.cols());
  whole.reserve(a.nonZeros() + coupling.nonZeros() + storage.nonZeros());
  for (Index j = 0; j < size; ++j) {
    whole.startVec(j);
    for (SymmetricMatrix::InnerIterator entry(a, j); entry; ++entry) whole.insertBack(entry.row(), j) = entry.value();
  }
  for (Index j = 0; j < storage.cols(); ++j) {
    whole.startVec(size + j);
    for (Eigen::SparseMatrix<double>::InnerIterator entry(coupling, j); entry && entry.row() < size; ++entry)
      whole.insertBack(entry.row(), size + j) = entry.value();
    for (SymmetricMatrix::InnerIterator entry(storage, j); entry; ++entry)
      whole.insertBack(size + entry.row(), size + j) = -entry.value();
  }
  whole.finalize();
  return whole;
}

CoupledSolver::CoupledSolver(const SymmetricMatrix& pattern, Index size, const PoreCoupling& water)
    : size_(size), water_(water), factor_(bordered(pattern, size, water), size + water.storage.cols()) {}

Matrix CoupledSolver::solve(const Matrix& b) const {
  Matrix padded = Matrix::Zero(factor_.size(), b.cols());
  padded.topRows(size_) = b;
  return factor_.solve(padded).topRows(size_);
}

}  // namespace kingpost
