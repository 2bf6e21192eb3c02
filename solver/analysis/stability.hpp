#pragma once

#include "solver/algebra/cholesky.hpp"
#include "solver/assembly/equations.hpp"

namespace kingpost {

/// Factorises a stiffness matrix. If it is singular, throws an AnalysisError that names the parts that can move
/// and how.
void factoriseOrExplain(Cholesky& factor, const SymmetricMatrix& stiffness, const Model& model,
                        const Equations& equations);

/// Factorises in single precision. False unless refinement will converge quickly, which also proves the matrix regular.
bool factoriseForRefinement(Cholesky& factor, const SymmetricMatrix& stiffness);

}  // namespace kingpost
