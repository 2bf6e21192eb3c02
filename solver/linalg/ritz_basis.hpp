#pragma once

#include "solver/linalg/modes.hpp"

namespace kingpost {

/// Load-dependent Ritz vectors (Wilson, Yuan and Dickens 1982): the static response to some loads, then the response
/// to the inertia of that shape, and so on. The vectors span only the motion that those loads excite.
class RitzBasis {
 public:
  RitzBasis(const Flexibility& flexibility, const Matrix& loads);

  /// The approximate modes in the span of the first `count` vectors; fewer if the loads excite no more.
  Modes modes(Index count, Reporter& reporter);

 private:
  void append(Vector candidate);

  Flexibility flexibility_;
  Matrix basis_;      ///< Orthonormal in its first `size_` columns.
  Matrix projected_;  ///< The operator in the basis, for its first `applied_` columns.
  Index loads_ = 0;   ///< The number of independent loads.
  Index size_ = 0;
  Index applied_ = 0;
  Modes last_;  ///< Runs of a sweep ask for the same again.
  Index lastCount_ = 0;
};

}  // namespace kingpost
