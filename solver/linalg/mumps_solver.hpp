#pragma once

#include "solver/linalg/coupled_solver.hpp"

namespace kingpost {

/// A factor that MUMPS spreads over the Ranks, which must exist for as long as it does. With `water` it solves the
/// system of CoupledSolver.
std::unique_ptr<LinearSolver> makeMumpsSolver(const SymmetricMatrix& pattern, Index size,
                                              const std::optional<PoreCoupling>& water);

}  // namespace kingpost
