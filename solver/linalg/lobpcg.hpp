#pragma once

#include <optional>

#include "solver/linalg/modes.hpp"

namespace kingpost {

/// The lowest `count` modes and any more that repeat the last one's frequency, without a factor, by the locally optimal
/// block preconditioned conjugate gradients of Knyazev (2001). In place of the mass there may be an indefinite matrix.
/// `known` are shapes to start from. There is no result if they do not converge, or if the model has too few modes.
std::optional<Modes> iterateForModes(const LinearSolver& solver, const SymmetricMatrix& stiffness,
                                     const SymmetricMatrix& mass, Index count, const Matrix& known, Reporter& reporter);

}  // namespace kingpost
