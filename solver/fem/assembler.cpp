#include "solver/fem/assembler.hpp"

#include <memory>

#include "base/assert.hpp"
#include "base/parallel.hpp"
#include "base/sorted.hpp"
#include "solver/linalg/dense.hpp"

namespace kingpost {
namespace {

using Expansion = Equations::Expansion;

std::vector<int> equationsOf(const Expansion& expansion, const std::vector<int>& dofs) {
  std::vector<int> all;
  all.reserve(dofs.size());
  for (const int dof : dofs) {
    for (Expansion::InnerIterator term(expansion, dof); term; ++term) all.push_back(term.index());
  }
  return sortedSet(std::move(all));
}

struct ReducedBlock {
  std::vector<int> equations;  ///< Ascending.
  Matrix matrix;
};

/// T' A T, where T gives the block's degrees of freedom from its equations.
ReducedBlock reduce(const Expansion& expansion, const std::vector<int>& dofs, const Matrix& matrix) {
  assertThat(matrix.rows() == sizeOf(dofs) && matrix.cols() == sizeOf(dofs),
             "a block has a row for each degree of freedom");
  ReducedBlock block{equationsOf(expansion, dofs), {}};
  std::vector<Eigen::Triplet<double>> t;
  t.reserve(dofs.size());
  for (int i = 0; i < sizeOf(dofs); ++i) {
    for (Expansion::InnerIterator term(expansion, dofs[i]); term; ++term) {
      const auto place = std::lower_bound(block.equations.begin(), block.equations.end(), term.index());
      t.emplace_back(i, static_cast<int>(place - block.equations.begin()), term.value());
    }
  }
  // Without ties, T only reorders.
  const auto isPlain = [](const Eigen::Triplet<double>& entry) { return entry.value() == 1; };
  if (t.size() == block.equations.size() && std::all_of(t.begin(), t.end(), isPlain)) {
    block.matrix.resize(sizeOf(t), sizeOf(t));
    for (const auto& column : t) {
      for (const auto& row : t) block.matrix(row.col(), column.col()) = matrix(column.row(), row.row());
    }
    return block;
  }
  const auto timesT = [&](const Matrix& a) {
    Matrix result = Matrix::Zero(a.rows(), sizeOf(block.equations));
    for (const auto& entry : t) result.col(entry.col()) += entry.value() * a.col(entry.row());
    return result;
  };
  block.matrix = timesT(timesT(matrix).transpose());
  return block;
}

}  // namespace

SymmetricMatrix makePattern(const Expansion& expansion, const Blocks& blocks) {
  const auto size = static_cast<int>(expansion.cols());
  std::vector<std::vector<int>> ofBlock(blocks.count);
  parallelFor(blocks.count, [&](int b) { ofBlock[b] = equationsOf(expansion, blocks.dofs(b)); });
  std::vector<std::vector<int>> blocksAt(size);
  for (int b = 0; b < blocks.count; ++b) {
    for (const int equation : ofBlock[b]) blocksAt[equation].push_back(b);
  }
  std::vector<std::vector<int>> columns(size);
  parallelRanges(size, [&](Index first, Index count) {
    thread_local std::vector<bool> isFound;
    isFound.resize(size);
    std::vector<int> rows;
    for (auto j = static_cast<int>(first); j < first + count; ++j) {
      // The equations of one node lie in the same blocks.
      if (j == first || blocksAt[j].empty() || blocksAt[j] != blocksAt[j - 1]) {
        rows.clear();
        for (const int b : blocksAt[j]) {
          for (auto row = ofBlock[b].begin(); *row < j; ++row) {
            if (!isFound[*row]) rows.push_back(*row);
            isFound[*row] = true;
          }
        }
        for (const int row : rows) isFound[row] = false;
        std::sort(rows.begin(), rows.end());
      }
      rows.push_back(j);
      columns[j] = rows;
    }
  });
  SymmetricMatrix pattern(size, size);
  std::int64_t* starts = pattern.outerIndexPtr();
  for (int j = 0; j < size; ++j) starts[j + 1] = starts[j] + sizeOf(columns[j]);
  pattern.resizeNonZeros(starts[size]);
  parallelFor(size, [&](int j) {
    std::copy(columns[j].begin(), columns[j].end(), pattern.innerIndexPtr() + starts[j]);
    std::fill(pattern.valuePtr() + starts[j], pattern.valuePtr() + starts[j + 1], 0.0);
  });
  return pattern;
}

void addBlocks(SymmetricMatrix& sum, const Expansion& expansion, const Blocks& blocks) {
  const auto compute = [&](int b) { return reduce(expansion, blocks.dofs(b), blocks.matrix(b)); };
  parallelInOrder(blocks.count, compute, [&](int, const ReducedBlock& block) {
    const std::int64_t* rows = sum.innerIndexPtr();
    for (int j = 0; j < sizeOf(block.equations); ++j) {
      std::int64_t at = sum.outerIndexPtr()[block.equations[j]];
      const std::int64_t last = sum.outerIndexPtr()[block.equations[j] + 1] - 1;
      for (int i = 0; i <= j; ++i) {
        while (at < last && rows[at] != block.equations[i]) ++at;
        assertThat(rows[at] == block.equations[i], "a block lies within the pattern");
        sum.valuePtr()[at] += block.matrix(i, j);
      }
    }
  });
}

SymmetricMatrix assemble(const Equations& equations, const Blocks& blocks) {
  SymmetricMatrix sum = makePattern(equations.expansion(), blocks);
  addBlocks(sum, equations.expansion(), blocks);
  return sum;
}

Vector quadraticForms(const Blocks& blocks, const RowMatrix& columns) {
  const auto formsOf = [&](int b) -> Vector {
    const Matrix own = columns(blocks.dofs(b), Eigen::all);
    return own.cwiseProduct(product(blocks.matrix(b), own)).colwise().sum();
  };
  Vector sum = Vector::Zero(columns.cols());
  parallelInOrder(blocks.count, formsOf, [&](int, const Vector& forms) { sum += forms; });
  return sum;
}

Blocks concatenate(std::vector<Blocks> lists) {
  struct Joined {
    std::vector<Blocks> lists;
    std::vector<int> starts = {0};

    /// The list that a block is in, and its number there.
    std::pair<const Blocks&, int> find(int block) const {
      const auto list = std::upper_bound(starts.begin(), starts.end(), block) - starts.begin() - 1;
      return {lists[list], block - starts[list]};
    }
  };
  const auto joined = std::make_shared<Joined>(Joined{std::move(lists)});
  for (const Blocks& list : joined->lists) joined->starts.push_back(joined->starts.back() + list.count);
  const auto dofs = [joined](int block) {
    const auto [list, own] = joined->find(block);
    return list.dofs(own);
  };
  const auto matrix = [joined](int block) {
    const auto [list, own] = joined->find(block);
    return list.matrix(own);
  };
  return {joined->starts.back(), dofs, matrix};
}

Blocks scaled(const Blocks& blocks, std::function<double(int)> factorOf) {
  return {blocks.count, blocks.dofs, [matrix = blocks.matrix, factorOf = std::move(factorOf)](int b) -> Matrix {
            return factorOf(b) * matrix(b);
          }};
}

}  // namespace kingpost
