#include "solver/linalg/short_factor.hpp"

#include "base/parallel.hpp"
#include "solver/linalg/processors.hpp"

namespace kingpost {
namespace {

using Short = std::int16_t;
constexpr int stripHeight = ShortFactor::stripHeight;
/// The processor is asked for entries that lie so far ahead.
constexpr int entriesAhead = 1024;

Index stripsFor(int rows) { return (rows + stripHeight - 1) / stripHeight; }

/// Subtracts the product of some strips with `x` from their rows.
FOR_SHORT_INTEGERS void subtractStrips(const Short* entries, Index strips, int width, const float* x, float* rows) {
  for (Index s = 0; s < strips; ++s, rows += stripHeight) {
    float sums[stripHeight] = {};
    for (int j = 0; j < width; ++j, entries += stripHeight) {
      __builtin_prefetch(entries + entriesAhead);
#pragma omp simd
      for (int i = 0; i < stripHeight; ++i) sums[i] += static_cast<float>(entries[i]) * x[j];
    }
#pragma omp simd
    for (int i = 0; i < stripHeight; ++i) rows[i] -= sums[i];
  }
}

/// Adds the product of the transpose of some strips with their rows to `x`.
FOR_SHORT_INTEGERS void addTransposedStrips(const Short* entries, Index strips, int width, const float* rows,
                                            float* x) {
  constexpr int half = stripHeight / 2;
  float sums[Supernodes::widestPanel][half];
  std::fill_n(&sums[0][0], half * width, 0.0F);
  for (Index s = 0; s < strips; ++s, rows += stripHeight) {
    for (int j = 0; j < width; ++j, entries += stripHeight) {
      __builtin_prefetch(entries + entriesAhead);
      float products[stripHeight];
#pragma omp simd
      for (int i = 0; i < stripHeight; ++i) products[i] = static_cast<float>(entries[i]) * rows[i];
#pragma omp simd
      for (int i = 0; i < half; ++i) sums[j][i] += products[i] + products[half + i];
    }
  }
  for (int j = 0; j < width; ++j) x[j] += Eigen::Vector<float, half>::Map(sums[j]).sum();
}

/// Rounds some entries of a column into their strips, which are `stripSize` apart. The last is filled up with zeros.
FOR_SHORT_INTEGERS void roundIntoStrips(const float* column, int rows, float factor, Short* strip, Index stripSize) {
  for (int first = 0; first < rows; first += stripHeight, strip += stripSize) {
    const int count = std::min(stripHeight, rows - first);
    std::fill_n(strip, stripHeight, 0);
    // A cast cuts towards zero, so the number is made positive for it.
#pragma omp simd
    for (int i = 0; i < count; ++i)
      strip[i] = static_cast<Short>(static_cast<int>(column[first + i] * factor + 32768.5F) - 32768);
  }
}

/// Zeros for so many rows and the rest of their last strip. Each thread has its own.
float* zeroedRows(int rows) {
  thread_local std::vector<float> storage;
  storage.assign(stripsFor(rows) * stripHeight, 0);
  return storage.data();
}

/// Strip s of a panel's triangle has the columns of the strips above it.
Index entriesBeforeOwnStrip(Index strip) { return strip * (strip - 1) / 2 * stripHeight * stripHeight; }

}  // namespace

ShortFactor::ShortFactor(const Supernodes& shape, const Eigen::VectorXf& values, const SymmetricMatrix& a)
    : triangles_(stripHeight, shape.size()), inverseRowScales_(shape.size()), columnScales_(shape.size()) {
  Index count = 0;
  for (const Supernodes::Panel& panel : shape.panels) {
    starts_.push_back({count, count + entriesBeforeOwnStrip(stripsFor(panel.width))});
    count = starts_.back().below + stripsFor(panel.height - panel.width) * stripHeight * panel.width;
  }
  entries_.resize(count + entriesAhead);
  const Vector diagonal = a.diagonal();
  inverseRowScales_ = diagonal(shape.order).cwiseSqrt().cwiseInverse().cast<float>();
  parallelFor(sizeOf(shape.panels), [&](int s) { roundPanel(shape, s, &values[shape.panels[s].firstValue]); });
}

void ShortFactor::roundPanel(const Supernodes& shape, int panel, const float* values) {
  constexpr float largestShort = 32767;
  const Supernodes::Panel& p = shape.panels[panel];
  const Eigen::VectorXf ofRows = inverseRowScales_(Eigen::VectorXi::Map(shape.rowsOf(p), p.height));
  Eigen::VectorXf column(p.height);
  for (int j = 0; j < p.width; ++j) {
    column.tail(p.height - j) =
        Eigen::VectorXf::Map(values + Index{j} * p.height + j, p.height - j).cwiseProduct(ofRows.tail(p.height - j));
    const int inStrip = j % stripHeight;
    const int end = std::min(p.width, j - inStrip + stripHeight);
    triangles_(inStrip, p.firstColumn + j) = 1 / column[j];
    for (int i = j + 1; i < end; ++i) triangles_(inStrip, p.firstColumn + i) = column[i];
    // Rows have unit length, so a smaller entry is of no account.
    const float largest = std::max(column.tail(p.height - end).lpNorm<Eigen::Infinity>(), 1e-12F);
    columnScales_[p.firstColumn + j] = largest / largestShort;
    const auto round = [&](int first, int rows, Index start) {
      roundIntoStrips(column.data() + first, rows, largestShort / largest, &entries_[start + Index{j} * stripHeight],
                      Index{stripHeight} * p.width);
    };
    for (int top = end; top < p.width; top += stripHeight)
      round(top, std::min(stripHeight, p.width - top), starts_[panel].own + entriesBeforeOwnStrip(top / stripHeight));
    if (p.height > p.width) round(p.width, p.height - p.width, starts_[panel].below);
  }
}

/// With the panel's columns J and the rows I below them: x_J = L(J, J)^-1 x_J, then x_I -= L(I, J) x_J.
void ShortFactor::forwardStep(const Supernodes& shape, int panel, float* x, int ownEnd, float* deferred) const {
  const Supernodes::Panel& p = shape.panels[panel];
  float* own = x + p.firstColumn;
  float scaled[Supernodes::widestPanel];
  for (int top = 0; top < p.width; top += stripHeight) {
    float updates[stripHeight] = {};
    if (top > 0)
      subtractStrips(&entries_[starts_[panel].own + entriesBeforeOwnStrip(top / stripHeight)], 1, top, scaled, updates);
    for (int i = 0; i < std::min(stripHeight, p.width - top); ++i) {
      const float* row = triangles_.col(p.firstColumn + top + i).data();
      float sum = own[top + i] + updates[i];
      for (int j = 0; j < i; ++j) sum -= row[j] * own[top + j];
      own[top + i] = sum * row[i];
      scaled[top + i] = own[top + i] * columnScales_[p.firstColumn + top + i];
    }
  }
  const auto updateRows = [&](int first, int count) {
    float* updates = zeroedRows(count);
    subtractStrips(&entries_[starts_[panel].below + Index{first} * p.width], stripsFor(count), p.width, scaled,
                   updates);
    const int* rows = shape.rowsOf(p) + p.width + first;
    for (int i = 0; i < count; ++i)
      (rows[i] < ownEnd ? x[rows[i]] : deferred[shape.placeInTrunk[rows[i]]]) += updates[i];
  };
  const int below = p.height - p.width;
  if (deferred != nullptr) return updateRows(0, below);
  parallelFor((below + bandHeight - 1) / bandHeight,
              [&](int band) { updateRows(band * bandHeight, std::min(bandHeight, below - band * bandHeight)); });
}

/// With the panel's columns J and the rows I below them: x_J = L(J, J)^-T (x_J - L(I, J)' x_I).
void ShortFactor::backwardStep(const Supernodes& shape, int panel, float* x, bool isInTrunk) const {
  const Supernodes::Panel& p = shape.panels[panel];
  const auto addRows = [&](int first, int count, float* sums) {
    float* known = zeroedRows(count);
    const int* rows = shape.rowsOf(p) + p.width + first;
    for (int i = 0; i < count; ++i) known[i] = x[rows[i]];
    addTransposedStrips(&entries_[starts_[panel].below + Index{first} * p.width], stripsFor(count), p.width, known,
                        sums);
  };
  const int below = p.height - p.width;
  float sums[Supernodes::widestPanel];
  if (isInTrunk) {
    Eigen::MatrixXf ofBands = Eigen::MatrixXf::Zero(p.width, (below + bandHeight - 1) / bandHeight);
    parallelFor(static_cast<int>(ofBands.cols()), [&](int band) {
      addRows(band * bandHeight, std::min(bandHeight, below - band * bandHeight), ofBands.col(band).data());
    });
    Eigen::VectorXf::Map(sums, p.width) = ofBands.rowwise().sum();
  } else {
    std::fill_n(sums, p.width, 0.0F);
    addRows(0, below, sums);
  }
  float* own = x + p.firstColumn;
  for (int top = (p.width - 1) / stripHeight * stripHeight; top >= 0; top -= stripHeight) {
    float known[stripHeight] = {};
    for (int i = std::min(stripHeight, p.width - top) - 1; i >= 0; --i) {
      const float* row = triangles_.col(p.firstColumn + top + i).data();
      known[i] = own[top + i] = (own[top + i] - sums[top + i] * columnScales_[p.firstColumn + top + i]) * row[i];
      for (int j = 0; j < i; ++j) own[top + j] -= row[j] * known[i];
    }
    if (top > 0)
      addTransposedStrips(&entries_[starts_[panel].own + entriesBeforeOwnStrip(top / stripHeight)], 1, top, known,
                          sums);
  }
}

Vector ShortFactor::solve(const Supernodes& shape, const Vector& b) const {
  // Single precision has a narrow range.
  const double size = b.lpNorm<Eigen::Infinity>();
  if (size == 0) return b;
  Eigen::VectorXf x = (b(shape.order) / size).cast<float>().cwiseProduct(inverseRowScales_);
  // Each subtree's updates to the trunk are kept apart until all subtrees have finished.
  Eigen::MatrixXf deferred(sizeOf(shape.trunkRows) + 1, sizeOf(shape.subtrees));
  parallelFor(sizeOf(shape.subtrees), [&](int t) {
    const auto [first, last] = shape.subtrees[t];
    deferred.col(t).setZero();
    for (int s = first; s <= last; ++s)
      forwardStep(shape, s, x.data(), shape.panels[last].firstColumn + shape.panels[last].width, &deferred(0, t));
  });
  for (const auto& part : deferred.colwise()) x(shape.trunkRows) += part.head(sizeOf(shape.trunkRows));
  for (const int s : shape.trunk) forwardStep(shape, s, x.data(), shape.size(), nullptr);

  for (int i = sizeOf(shape.trunk) - 1; i >= 0; --i) backwardStep(shape, shape.trunk[i], x.data(), true);
  parallelFor(sizeOf(shape.subtrees), [&](int t) {
    for (int s = shape.subtrees[t].last; s >= shape.subtrees[t].first; --s) backwardStep(shape, s, x.data(), false);
  });
  Vector solution(b.size());
  solution(shape.order) = size * x.cwiseProduct(inverseRowScales_).cast<double>();
  return solution;
}

}  // namespace kingpost
