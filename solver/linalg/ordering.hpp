#pragma once

#include <vector>

#include "solver/linalg/sparse.hpp"

namespace kingpost {

/// Runs of unknowns that have the same neighbours, and the upper triangle of their graph. It has a ninth of the edges
/// of the graph of the unknowns.
struct NodeGraph {
  /// Of the leading `size` rows and columns.
  NodeGraph(const SymmetricMatrix& a, Index size);

  int nodes() const { return sizeOf(firstUnknown) - 1; }
  /// The node at each position of a nested dissection by METIS.
  std::vector<std::int64_t> dissect() const;

  std::vector<int> firstUnknown;
  std::vector<std::int64_t> starts;
  std::vector<std::int64_t> neighbours;
};

}  // namespace kingpost
