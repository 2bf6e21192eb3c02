#pragma once

#include <Eigen/SparseCore>

#include "base/algebra.hpp"
#include "solver/fem/constraints.hpp"

namespace kingpost {

/// Eliminates supports and ties as one set of linear constraints: every degree of freedom becomes a weighted sum of
/// equations. The unknowns come first and the fixed equations after them, so that one assembled matrix gives both
/// the system to solve and the reactions.
///
/// With u = T a, where T is the expansion, the system K u = f becomes T' K T a = T' f (the transformation method).
class Equations {
 public:
  /// Row: a degree of freedom. Column: an equation.
  using Expansion = Eigen::SparseMatrix<double, Eigen::RowMajor>;

  Equations(int dofCount, const std::vector<int>& fixedDofs, const std::vector<Tie>& ties);
  /// Under all of a model's constraints, with `alsoFixed` fixed besides its supports.
  static Equations under(const Constraints& constraints, int dofCount, std::vector<int> alsoFixed = {});

  int unknowns() const { return unknowns_; }
  int count() const { return sizeOf(dofs_); }
  /// The degree of freedom that an equation is.
  int dofOf(int equation) const { return dofs_[equation]; }
  const Expansion& expansion() const { return expansion_; }

  /// Displacements of all degrees of freedom from those of the leading equations; the other equations are zero.
  RowMatrix expand(const Matrix& values) const;
  /// Forces on all equations from forces on the degrees of freedom.
  Vector gatherForces(const Vector& forces) const { return expansion_.transpose() * forces; }
  /// Each equation's own entry of a motion that satisfies the ties.
  Vector pick(const Vector& motion) const { return motion(dofs_); }

  /// A tie that these values contradict, as a sum over fixed degrees of freedom. It is null if they satisfy all ties.
  const Tie* tieBrokenBy(const PrescribedValues& values) const;
  /// The values on all equations, which are zero at the unknowns.
  Vector prescribe(const PrescribedValues& values) const;

 private:
  int unknowns_ = 0;
  std::vector<int> dofs_;
  std::vector<Tie> tiesAmongFixed_;  ///< Those that leave no unknown to eliminate.
  Expansion expansion_;
};

}  // namespace kingpost
