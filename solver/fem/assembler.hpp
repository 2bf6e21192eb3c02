#pragma once

#include <functional>

#include "solver/fem/equations.hpp"
#include "solver/linalg/sparse.hpp"

namespace kingpost {

/// Dense symmetric blocks that sum to a sparse matrix. A degree of freedom may appear twice in one block.
struct Blocks {
  int count = 0;
  std::function<std::vector<int>(int)> dofs;
  std::function<Matrix(int)> matrix;
};

/// The pattern of the sum over all equations, filled with zeros.
SymmetricMatrix makePattern(const Equations::Expansion& expansion, const Blocks& blocks);

/// Adds the blocks to a matrix that has their pattern. The result does not depend on the number of threads.
void addBlocks(SymmetricMatrix& sum, const Equations::Expansion& expansion, const Blocks& blocks);

SymmetricMatrix assemble(const Equations& equations, const Blocks& blocks);

/// u' A u for each column u over all degrees of freedom, where A is the sum of the blocks.
Vector quadraticForms(const Blocks& blocks, const RowMatrix& columns);

/// One list after the other.
Blocks concatenate(std::vector<Blocks> lists);

/// Each block times the factor that goes with its number.
Blocks scaled(const Blocks& blocks, std::function<double(int)> factorOf);

}  // namespace kingpost
