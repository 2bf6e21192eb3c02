#pragma once

#include "base/algebra.hpp"

namespace kingpost {

/// What some columns of a factor take from later ones: L(I, :) diag(signs) L(J, :)', for two runs I and J of their
/// rows. Nearly all the work of a factorisation is here.
///
/// BLAS can only write such a product into a block of its own, from which each entry must then be moved to its place.
/// This takes it from the registers to those places.
template <class Entry>
struct PanelProduct {
  struct Run {
    int first;
    int count;
  };

  /// Row i of the source stands for the row `places[i]` of the target, and for its column of that number. The places
  /// ascend. Entries just above the target's diagonal may change too.
  void subtractFrom(Entry* target, Index targetStride) const;

  const Entry* source;
  Index stride;
  int depth;            ///< The number of columns.
  const double* signs;  ///< One for each column, or null if all are positive.
  Run rows;
  Run columns;
  const int* places;
};

}  // namespace kingpost
