#pragma once

#include <vector>

#include "solver/linalg/sparse.hpp"

namespace kingpost {

/// The shape of a Cholesky factor: runs of columns with the same rows, each stored as a dense panel by columns.
struct Supernodes {
  /// Orders the leading `size` rows and columns by nested dissection. CHOLMOD finds the supernodes in that order.
  Supernodes(const SymmetricMatrix& a, Index size);

  /// A panel stores the unused half of its top square too, so wide supernodes are cut into several.
  static constexpr int widestPanel = 384;

  struct Panel {
    int firstColumn;
    int width;
    int height;      ///< Its own columns' rows included.
    Index firstRow;  ///< In `rows`.
    Index firstValue;
  };

  /// A run of panels that needs no others.
  struct Subtree {
    int first;
    int last;
  };

  int size() const { return sizeOf(order); }
  const int* rowsOf(const Panel& panel) const { return rows.data() + panel.firstRow; }
  double flops() const;

  std::vector<int> order;  ///< The unknown at each position.
  std::vector<Panel> panels;
  std::vector<int> panelOfColumn;
  std::vector<int> rows;
  Index values = 0;

  // The division into independent work does not depend on the number of threads, so neither does the order of the sums.
  std::vector<Subtree> subtrees;  ///< The largest first.
  std::vector<int> trunk;         ///< The panels above them.
  std::vector<int> trunkRows;
  std::vector<int> placeInTrunk;  ///< For each of those rows, its place among them.

 private:
  void divide();
};

}  // namespace kingpost
