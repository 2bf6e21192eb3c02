#include "solver/linalg/factorisation.hpp"

#include <cblas.h>

#include <atomic>

#include "base/parallel.hpp"

// NOLINTBEGIN(readability-identifier-naming): the names are LAPACK's.
extern "C" void dpotrf_(const char* triangle, const int* size, double* a, const int* stride, int* failure);
extern "C" void spotrf_(const char* triangle, const int* size, float* a, const int* stride, int* failure);
// NOLINTEND(readability-identifier-naming)

namespace kingpost {
namespace {

using Panel = Supernodes::Panel;

/// Wide enough for products to run at full speed, and narrow enough for their results to stay in the cache.
constexpr int stripWidth = 192;

/// The one of two routines that suits the entries.
template <class Entry>
constexpr auto routineFor(auto* ofDoubles, auto* ofFloats) {
  if constexpr (std::is_same_v<Entry, double>) {
    return ofDoubles;
  } else {
    return ofFloats;
  }
}

template <class Entry>
class Factoriser {
 public:
  Factoriser(const Supernodes& shape, Entry* values, const Vector& signs)
      : shape_(shape), values_(values), signs_(signs), sources_(shape.panels.size()) {
    for (int s = 0; s < sizeOf(shape.panels); ++s) {
      const Panel& panel = shape.panels[s];
      for (int i = panel.width; i < panel.height; ++i) {
        std::vector<int>& sources = sources_[shape.panelOfColumn[shape.rowsOf(panel)[i]]];
        if (sources.empty() || sources.back() != s) sources.push_back(s);
      }
    }
  }

  void load(const SymmetricMatrix& a) const {
    parallelFor(shape_.size(), [&](int column) {
      const Panel& panel = shape_.panels[shape_.panelOfColumn[column]];
      const int own = column - panel.firstColumn;
      // Products pass over the diagonal within a strip, but nothing touches what lies higher.
      std::fill(columnOf(panel, own) + own / stripWidth * stripWidth, columnOf(panel, own + 1), Entry{0});
    });
    std::vector<int> position(shape_.size());
    for (int i = 0; i < shape_.size(); ++i) position[shape_.order[i]] = i;
    parallelFor(shape_.size(), [&](int j) {
      for (SymmetricMatrix::InnerIterator entry(a, j); entry; ++entry) {
        const auto [column, row] = std::minmax(position[entry.row()], position[j]);
        const Panel& panel = shape_.panels[shape_.panelOfColumn[column]];
        columnOf(panel, column - panel.firstColumn)[placeOf(panel, row)] = static_cast<Entry>(entry.value());
      }
    });
  }

  /// One step of the left-looking supernodal Cholesky method. With the columns J of panel s, the rows I below them, and
  /// the earlier panels k:
  ///   A(:, J) -= sum L(:, k) L(J, k)',   L(J, J) L(J, J)' = A(J, J),   L(I, J) = A(I, J) L(J, J)^-T
  /// Set `inParallel` only if no other thread is at work.
  bool factorisePanel(int s, bool inParallel) const {
    const Panel& panel = shape_.panels[s];
    const int strips = (panel.width + stripWidth - 1) / stripWidth;
    if (inParallel) {
      constexpr int bands = 4;
      parallelFor(strips * bands, [&](int task) { update(s, task / bands, task % bands, bands); });
    } else {
      for (int strip = 0; strip < strips; ++strip) update(s, strip, 0, 1);
    }
    for (int first = 0, end = 0; first < panel.width; first = end) {
      while (end < panel.width && signOf(panel, end) == signOf(panel, first)) ++end;
      if (!factoriseColumns(panel, first, end)) return false;
    }
    return true;
  }

 private:
  Entry signOf(const Panel& panel, int column) const {
    return signs_.size() == 0 ? 1 : static_cast<Entry>(signs_[panel.firstColumn + column]);
  }

  /// Factorises a run of columns with one sign, and takes it from the rest of its panel.
  bool factoriseColumns(const Panel& panel, int first, int end) const {
    const Entry sign = signOf(panel, first);
    const int width = end - first;
    Entry* top = columnOf(panel, first) + first;
    for (int j = 0; sign < 0 && j < width; ++j)
      Eigen::VectorX<Entry>::Map(top + Index{j} * panel.height + j, panel.height - first - j) *= sign;
    int failure = 0;
    routineFor<Entry>(dpotrf_, spotrf_)("L", &width, top, &panel.height, &failure);
    routineFor<Entry>(cblas_dtrsm, cblas_strsm)(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit,
                                                panel.height - end, width, 1, top, panel.height, top + width,
                                                panel.height);
    if (const int rest = panel.width - end; rest > 0) {
      Entry* next = columnOf(panel, end) + end;
      routineFor<Entry>(cblas_dsyrk, cblas_ssyrk)(CblasColMajor, CblasLower, CblasNoTrans, rest, width, -sign,
                                                  top + width, panel.height, 1, next, panel.height);
      routineFor<Entry>(cblas_dgemm, cblas_sgemm)(CblasColMajor, CblasNoTrans, CblasTrans, panel.height - panel.width,
                                                  rest, width, -sign, top + width + rest, panel.height, top + width,
                                                  panel.height, 1, next + rest, panel.height);
    }
    return failure == 0;
  }

  /// Some rows of a panel with each column times its sign, and their stride.
  std::pair<const Entry*, int> signedRows(const Panel& panel, int first, int count) const {
    if (signs_.size() == 0) return {columnOf(panel, 0) + first, panel.height};
    thread_local std::vector<Entry> copy;
    copy.resize(Index{count} * panel.width);
    for (int j = 0; j < panel.width; ++j) {
      Eigen::VectorX<Entry>::Map(&copy[Index{j} * count], count) =
          signOf(panel, j) * Eigen::VectorX<Entry>::Map(columnOf(panel, j) + first, count);
    }
    return {copy.data(), count};
  }

  Entry* columnOf(const Panel& panel, int column) const {
    return values_ + panel.firstValue + Index{column} * panel.height;
  }

  /// The position in the panel of the first row that is not above `row`.
  int placeOf(const Panel& panel, int row) const {
    const int* rows = shape_.rowsOf(panel);
    return static_cast<int>(std::lower_bound(rows, rows + panel.height, row) - rows);
  }

  /// Subtracts what all earlier panels add to one band of the rows of one strip of a panel's columns.
  void update(int s, int strip, int band, int bands) const {
    thread_local std::vector<int> placeOfRow;
    thread_local std::vector<int> places;
    thread_local Eigen::VectorX<Entry> products;
    const Panel& target = shape_.panels[s];
    const int* targetRows = shape_.rowsOf(target);
    const int top = strip * stripWidth;
    const auto edge = [&](int b) {
      return b == bands ? shape_.size() : targetRows[top + (target.height - top) * b / bands];
    };
    placeOfRow.resize(shape_.size());
    for (int i = top; i < target.height; ++i) placeOfRow[targetRows[i]] = i;
    if (products.size() < Index{target.height} * stripWidth) products.resize(Index{target.height} * stripWidth);
    for (const int earlier : sources_[s]) {
      const Panel& source = shape_.panels[earlier];
      const int firstColumn = placeOf(source, target.firstColumn + top);
      const int columns = placeOf(source, target.firstColumn + std::min(target.width, top + stripWidth)) - firstColumn;
      const int firstRow = placeOf(source, edge(band));
      const int count = placeOf(source, edge(band + 1)) - firstRow;
      if (columns == 0 || count == 0) continue;
      const int* rows = shape_.rowsOf(source);
      const auto [across, stride] = signedRows(source, firstColumn, columns);
      routineFor<Entry>(cblas_dgemm, cblas_sgemm)(CblasColMajor, CblasNoTrans, CblasTrans, count, columns, source.width,
                                                  1, columnOf(source, 0) + firstRow, source.height, across, stride, 0,
                                                  products.data(), count);
      places.resize(count);
      for (int i = 0; i < count; ++i) places[i] = placeOfRow[rows[firstRow + i]];
      const int* place = places.data();
      for (int j = 0; j < columns; ++j) {
        Entry* column = columnOf(target, rows[firstColumn + j] - target.firstColumn);
        const Entry* product = products.data() + Index{j} * count;
        for (int i = 0; i < count; ++i) column[place[i]] -= product[i];
      }
    }
  }

  const Supernodes& shape_;
  Entry* values_;
  const Vector& signs_;
  std::vector<std::vector<int>> sources_;  ///< For each panel, the earlier panels that have rows among its columns.
};

}  // namespace

template <class Entry>
bool factorisePanels(const Supernodes& shape, const SymmetricMatrix& a, Eigen::VectorX<Entry>& values,
                     const Vector& signs) {
  values.resize(shape.values);
  const Factoriser factoriser(shape, values.data(), signs);
  factoriser.load(a);
  std::atomic<bool> isPositive = true;
  parallelFor(sizeOf(shape.subtrees), [&](int t) {
    for (int s = shape.subtrees[t].first; s <= shape.subtrees[t].last; ++s) {
      if (!isPositive) return;
      if (!factoriser.factorisePanel(s, false)) isPositive = false;
    }
  });
  return isPositive &&
         std::all_of(shape.trunk.begin(), shape.trunk.end(), [&](int s) { return factoriser.factorisePanel(s, true); });
}

template bool factorisePanels(const Supernodes&, const SymmetricMatrix&, Vector&, const Vector&);
template bool factorisePanels(const Supernodes&, const SymmetricMatrix&, Eigen::VectorXf&, const Vector&);

}  // namespace kingpost
