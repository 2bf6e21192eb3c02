#include "solver/linalg/factorisation.hpp"

#include <cblas.h>

#include <atomic>
#include <numeric>

#include "base/parallel.hpp"
#include "solver/linalg/panel_product.hpp"

// NOLINTBEGIN(readability-identifier-naming): the names are LAPACK's.
extern "C" void dpotrf_(const char* triangle, const int* size, double* a, const int* stride, int* failure);
extern "C" void spotrf_(const char* triangle, const int* size, float* a, const int* stride, int* failure);
// NOLINTEND(readability-identifier-naming)

namespace kingpost {
namespace {

using Panel = Supernodes::Panel;

/// So many columns are solved with their triangle at a time. The rest of a panel's own work is products, which are
/// faster.
constexpr int stripWidth = 48;
/// The least number of rows of a large panel that a thread takes at a time.
constexpr int bandHeight = 192;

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
      std::fill(columnOf(panel, own), columnOf(panel, own + 1), Entry{0});
    });
    std::vector<int> position(shape_.size());
    for (int i = 0; i < shape_.size(); ++i) position[shape_.order[i]] = i;
    parallelFor(shape_.size(), [&](int j) {
      int place = 0;
      for (SymmetricMatrix::InnerIterator entry(a, j); entry; ++entry) {
        const int column = std::min(position[entry.row()], position[j]);
        const int row = std::max(position[entry.row()], position[j]);
        const Panel& panel = shape_.panels[shape_.panelOfColumn[column]];
        // The unknowns of one node follow each other, so most places need no search.
        const auto isAt = [&](int guess) { return guess < panel.height && shape_.rowsOf(panel)[guess] == row; };
        if (!isAt(place) && !isAt(++place)) place = placeOf(panel, row);
        columnOf(panel, column - panel.firstColumn)[place] = static_cast<Entry>(entry.value());
      }
    });
  }

  /// One step of the left-looking supernodal Cholesky method. With the columns J of panel s, the rows I below them, and
  /// the earlier panels k:
  ///   A(:, J) -= sum L(:, k) L(J, k)',   L(J, J) L(J, J)' = A(J, J),   L(I, J) = A(I, J) L(J, J)^-T
  /// Set `inParallel` only if no other thread is at work.
  bool factorisePanel(int s, bool inParallel) const {
    const Panel& panel = shape_.panels[s];
    // Bands start at whole tiles, so that no entry's sum depends on how many there are.
    const int bands = inParallel ? std::clamp(panel.height / bandHeight, 1, 3 * threadCount() - 2) : 1;
    const auto forBands = [&](int top, const auto& work) {
      const auto edge = [&](int band) {
        return band == bands ? panel.height : top + (panel.height - top) / stripWidth * band / bands * stripWidth;
      };
      const auto ofBand = [&](int band) { work(Run{edge(band), edge(band + 1) - edge(band)}); };
      bands == 1 ? ofBand(0) : parallelFor(bands, ofBand);
    };
    forBands(0, [&](Run rows) { takeEarlierPanels(s, rows); });
    std::vector<int> ownPlaces(panel.height);
    std::iota(ownPlaces.begin(), ownPlaces.end(), 0);
    const std::vector<Run> strips = stripsOf(panel);
    const auto takeEarlierStrips = [&](Run strip, Run rows) {
      productOf(panel, strip.first, rows, strip, ownPlaces.data()).subtractFrom(columnOf(panel, 0), panel.height);
    };
    for (const Run& strip : strips) {
      const int end = strip.first + strip.count;
      takeEarlierStrips(strip, {strip.first, panel.width - strip.first});
      if (!factoriseTriangle(panel, strip)) return false;
      solveRows(panel, strip, {end, panel.width - end});
    }
    forBands(panel.width, [&](Run rows) {
      for (const Run& strip : strips) {
        takeEarlierStrips(strip, rows);
        solveRows(panel, strip, rows);
      }
    });
    return true;
  }

 private:
  using Run = typename PanelProduct<Entry>::Run;

  Entry signOf(const Panel& panel, int column) const {
    return signs_.size() == 0 ? 1 : static_cast<Entry>(signs_[panel.firstColumn + column]);
  }

  /// Runs of a panel's columns that have one sign.
  std::vector<Run> stripsOf(const Panel& panel) const {
    std::vector<Run> strips;
    for (int j = 0; j < panel.width; ++j) {
      if (j == 0 || strips.back().count == stripWidth || signOf(panel, j) != signOf(panel, j - 1))
        strips.push_back({j, 0});
      ++strips.back().count;
    }
    return strips;
  }

  bool factoriseTriangle(const Panel& panel, Run strip) const {
    Entry* top = columnOf(panel, strip.first) + strip.first;
    if (signOf(panel, strip.first) < 0) {
      for (int j = 0; j < strip.count; ++j)
        Eigen::VectorX<Entry>::Map(top + Index{j} * panel.height + j, strip.count - j) *= -1;
    }
    int failure = 0;
    routineFor<Entry>(dpotrf_, spotrf_)("L", &strip.count, top, &panel.height, &failure);
    return failure == 0;
  }

  void solveRows(const Panel& panel, Run strip, Run rows) const {
    Entry* column = columnOf(panel, strip.first);
    routineFor<Entry>(cblas_dtrsm, cblas_strsm)(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit,
                                                rows.count, strip.count, signOf(panel, strip.first),
                                                column + strip.first, panel.height, column + rows.first, panel.height);
  }

  /// Of the first `depth` columns of a panel.
  PanelProduct<Entry> productOf(const Panel& panel, int depth, Run rows, Run columns, const int* places) const {
    const double* signs = signs_.size() == 0 ? nullptr : &signs_[panel.firstColumn];
    return {columnOf(panel, 0), panel.height, depth, signs, rows, columns, places};
  }

  Entry* columnOf(const Panel& panel, int column) const {
    return values_ + panel.firstValue + Index{column} * panel.height;
  }

  /// The position in the panel of the first row that is not above `row`.
  int placeOf(const Panel& panel, int row) const {
    const int* rows = shape_.rowsOf(panel);
    return static_cast<int>(std::lower_bound(rows, rows + panel.height, row) - rows);
  }

  /// Subtracts what all earlier panels add to some rows of a panel.
  void takeEarlierPanels(int s, Run band) const {
    thread_local std::vector<int> placeOfRow;
    thread_local std::vector<int> places;
    const Panel& target = shape_.panels[s];
    const int* targetRows = shape_.rowsOf(target);
    placeOfRow.resize(shape_.size());
    for (int i = 0; i < target.height; ++i) placeOfRow[targetRows[i]] = i;
    for (const int earlier : sources_[s]) {
      const Panel& source = shape_.panels[earlier];
      if (sizeOf(places) < source.height) places.resize(source.height);
      const auto within = [&](int first, int last) {
        const int begin = placeOf(source, targetRows[first]);
        const int end = placeOf(source, targetRows[last] + 1);
        for (int i = begin; i < end; ++i) places[i] = placeOfRow[shape_.rowsOf(source)[i]];
        return Run{begin, end - begin};
      };
      const Run rows = within(band.first, band.first + band.count - 1);
      if (rows.count == 0) continue;
      productOf(source, source.width, rows, within(0, target.width - 1), places.data())
          .subtractFrom(columnOf(target, 0), target.height);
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
