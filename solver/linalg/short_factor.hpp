#pragma once

#include "solver/linalg/supernodes.hpp"

namespace kingpost {

/// A Cholesky factor that is rounded to integers of 16 bits. A solve takes as long as reading the factor from memory
/// does, so this one is over twice as fast as one in single precision. It only gives estimates.
///
/// Entry (i, j) is the scale of row i, times the integer, times the scale of column j. The scale of a row is its
/// length, which is the root of the matrix's diagonal, and that of a column lets its largest entry fill the 16 bits.
class ShortFactor {
 public:
  /// Rows are stored in strips of so many, each by columns, in the order in which a solve reads them.
  static constexpr int stripHeight = 16;

  /// `values` are the panels of the factor of `a`.
  ShortFactor(const Supernodes& shape, const Eigen::VectorXf& values, const SymmetricMatrix& a);

  Vector solve(const Supernodes& shape, const Vector& b) const;

 private:
  /// A thread takes so many rows of a large panel at a time.
  static constexpr int bandHeight = 16 * stripHeight;

  /// Where a panel's strips start: those of its own triangle, and those below that.
  struct Starts {
    Index own;
    Index below;
  };

  void roundPanel(const Supernodes& shape, int panel, const float* values);
  void forwardStep(const Supernodes& shape, int panel, float* x, int ownEnd, float* deferred) const;
  void backwardStep(const Supernodes& shape, int panel, float* x, bool isInTrunk) const;

  std::vector<Starts> starts_;
  Eigen::VectorX<std::int16_t> entries_;
  /// The triangle that each strip has on the diagonal is not rounded. A column of this holds a row of the triangle,
  /// which ends in the inverse of its diagonal entry.
  Eigen::Matrix<float, stripHeight, Eigen::Dynamic> triangles_;
  Eigen::VectorXf inverseRowScales_;
  Eigen::VectorXf columnScales_;
};

}  // namespace kingpost
