#pragma once

#include <memory>
#include <string>

#include "solver/linalg/sparse.hpp"

namespace kingpost {

class Cholesky;

/// Solves A X = B for symmetric matrices of one pattern. A is the leading block of the matrix that it is given.
class LinearSolver {
 public:
  virtual ~LinearSolver() = default;

  /// Takes a matrix of the pattern that the solver was made for. It returns false if the matrix is not positive
  /// definite. Round-off can hide a singular matrix, so success does not prove the matrix regular.
  [[nodiscard]] virtual bool prepare(const SymmetricMatrix& a) = 0;
  virtual Matrix solve(const Matrix& b) const = 0;
  /// Whether every motion has stiffness in the matrix that it has just been prepared for.
  [[nodiscard]] virtual bool isRegular(const SymmetricMatrix& a);

  /// A solution that is good to about a tenth, which is enough within nonlinear iterations.
  virtual Matrix estimate(const Matrix& b) const { return solve(b); }
  /// The cheapest stand-in for a solution that is linear, symmetric and positive.
  virtual Matrix precondition(const Eigen::Ref<const Matrix>& b) const { return solve(b); }
  /// The product with the matrix `a` that it has been prepared for, of which it may have a faster copy.
  virtual Matrix times(const SymmetricMatrix& a, const Eigen::Ref<const Matrix>& x) const { return multiply(a, x); }
  /// From the next `prepare` on, `solve` need be no better than `estimate`.
  virtual void serveEstimatesOnly() {}
  /// The factor of A, if it has one.
  virtual const Cholesky* factor() const { return nullptr; }
  /// Makes it have one, from the matrix that it has been prepared for.
  virtual void makeFactor(const SymmetricMatrix& /*a*/) const {}
  /// Whether it has given up iterations for a factor.
  virtual bool hasStalled() const { return false; }

  virtual Index size() const = 0;
  /// The memory that `prepare` will take.
  virtual double bytes() const = 0;
  /// The memory that it has taken already, if that is much.
  virtual double bytesHeld() const { return 0; }
  /// What `prepare` will do, for the console.
  virtual std::string describe() const { return "factorising"; }
};

/// The direct solver for the leading `size` rows and columns of this pattern.
std::unique_ptr<LinearSolver> makeLinearSolver(const SymmetricMatrix& pattern, Index size);

/// A motion whose energy is below this share of what the diagonal alone would give is lost in round-off.
inline constexpr double noStiffness = 1e-14;

bool hasStiffness(const SymmetricMatrix& a, const Vector& motion);

/// A few steps of inverse iteration, which a motion without stiffness dominates at once.
Vector softestMotion(const LinearSolver& solver, const Vector& diagonal, int steps);

}  // namespace kingpost
