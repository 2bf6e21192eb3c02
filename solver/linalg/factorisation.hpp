#pragma once

#include "solver/linalg/supernodes.hpp"

namespace kingpost {

/// Fills the panels with the Cholesky factor of a matrix of that shape. False if a pivot is not positive.
/// With `signs`, which are 1 or -1 in the order of the factor, it finds A = L diag(signs) L' instead.
///
/// This is CHOLMOD's left-looking method, with independent subtrees and strips of the large panels on threads of
/// their own. CHOLMOD 3 leaves all but its largest products to one core, and that serial work is half of its time on
/// two cores.
template <class Entry>
[[nodiscard]] bool factorisePanels(const Supernodes& shape, const SymmetricMatrix& a, Eigen::VectorX<Entry>& values,
                                   const Vector& signs = {});

}  // namespace kingpost
