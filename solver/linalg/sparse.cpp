#include "solver/linalg/sparse.hpp"

#include "base/parallel.hpp"

namespace kingpost {
namespace {

constexpr Index columnsAtOnce = 4;

/// Several vectors at once, so that the matrix is read once for all.
void multiplyColumns(const SymmetricMatrix& a, const Matrix& x, Index first, Matrix& product) {
  using Block = Eigen::Matrix<double, columnsAtOnce, Eigen::Dynamic>;
  const Index count = std::min<Index>(columnsAtOnce, x.cols() - first);
  Block in = Block::Zero(columnsAtOnce, x.rows());
  Block out = Block::Zero(columnsAtOnce, x.rows());
  in.topRows(count) = x.middleCols(first, count).transpose();
  for (Index j = 0; j < x.rows(); ++j) {
    const Eigen::Matrix<double, columnsAtOnce, 1> own = in.col(j);
    Eigen::Matrix<double, columnsAtOnce, 1> sum = Eigen::Matrix<double, columnsAtOnce, 1>::Zero();
    for (SymmetricMatrix::InnerIterator entry(a, j); entry; ++entry) {
      sum += entry.value() * in.col(entry.row());
      if (entry.row() != j) out.col(entry.row()) += entry.value() * own;
    }
    out.col(j) += sum;
  }
  product.middleCols(first, count) = out.topRows(count).transpose();
}

/// The columns are divided into a fixed number of shares, so that the sums do not depend on the number of threads.
Vector multiplyOne(const SymmetricMatrix& a, const Eigen::Ref<const Vector>& x) {
  constexpr Index fewestEntriesForThreads = 200000;
  const auto* starts = a.outerIndexPtr();
  const int shares = starts[x.size()] < fewestEntriesForThreads ? 1 : 4;
  const auto edge = [&](int share) -> Index {
    if (share == shares) return x.size();
    return std::lower_bound(starts, starts + x.size(), starts[x.size()] * share / shares) - starts;
  };
  std::vector<Vector> products(shares);
  parallelFor(shares, [&](int share) {
    const Index end = edge(share + 1);
    Vector& product = products[share] = Vector::Zero(end);
    for (Index j = edge(share); j < end; ++j) {
      const double own = x[j];
      double sum = 0;
      for (SymmetricMatrix::InnerIterator entry(a, j); entry; ++entry) {
        sum += entry.value() * x[entry.row()];
        if (entry.row() != j) product[entry.row()] += entry.value() * own;
      }
      product[j] += sum;
    }
  });
  for (int share = 0; share + 1 < shares; ++share) products.back().head(products[share].size()) += products[share];
  return std::move(products.back());
}

}  // namespace

Matrix multiply(const SymmetricMatrix& a, const Matrix& x) {
  if (x.cols() == 1) return multiplyOne(a, x.col(0));
  Matrix product(x.rows(), x.cols());
  parallelFor(static_cast<int>((x.cols() + columnsAtOnce - 1) / columnsAtOnce),
              [&](int block) { multiplyColumns(a, x, block * columnsAtOnce, product); });
  return product;
}

void addWithinPattern(SymmetricMatrix& sum, double factor, const SymmetricMatrix& part) {
  parallelRanges(part.cols(), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) {
      SymmetricMatrix::InnerIterator target(sum, j);
      for (SymmetricMatrix::InnerIterator entry(part, j); entry; ++entry) {
        while (target && target.row() != entry.row()) ++target;
        if (!target) throw std::logic_error("an entry lies outside the matrix's pattern");
        target.valueRef() += factor * entry.value();
      }
    }
  });
}

void dropZeros(SymmetricMatrix& a) {
  a.prune([](Index, Index, double value) { return value != 0; });
  a.data().squeeze();
}

Matrix lastRowsOfProduct(const SymmetricMatrix& a, const Matrix& x, Index rows) {
  Matrix product(rows, x.cols());
  parallelFor(static_cast<int>(x.cols()), [&](int k) { product.col(k) = a.rightCols(rows).transpose() * x.col(k); });
  return product;
}

}  // namespace kingpost
