#include "solver/linalg/panel_product.hpp"

#include <cstring>
#include <vector>

#include "solver/linalg/processors.hpp"

namespace kingpost {
namespace {

/// As in BLAS, both factors are copied in the order in which they are read, and a tile
/// of the product is summed in registers of so many bytes.
template <class Entry, int Bytes>
class TiledProduct {
 public:
  [[gnu::always_inline]] static void subtract(const PanelProduct<Entry>& p, Entry* target, Index targetStride) {
    // These stay in the second cache while all columns pass by.
    constexpr int rowsAtOnce = 4 * tileRows;
    const int tilesAcross = (p.columns.count + tileColumns - 1) / tileColumns;
    Entry* left = room(pitchOf(p) * (rowsAtOnce + tilesAcross * tileColumns));
    Entry* right = left + pitchOf(p) * rowsAtOnce;
    pack<tileColumns>(p, p.columns, p.signs, right);
    const int rowEnd = p.rows.first + p.rows.count;
    for (int top = p.rows.first; top < rowEnd; top += rowsAtOnce) {
      const int count = std::min(rowsAtOnce, rowEnd - top);
      pack<tileRows>(p, {top, count}, nullptr, left);
      for (int j = 0; j < p.columns.count; j += tileColumns) {
        for (int i = 0; i < count; i += tileRows) {
          const Run rows{top + i, std::min(tileRows, count - i)};
          const Run columns{p.columns.first + j, std::min(tileColumns, p.columns.count - j)};
          if (rows.first + rows.count <= columns.first) continue;
          fetchTarget(p.places, rows, columns, target, targetStride);
          Tile tile;
          multiply(left + i * pitchOf(p), right + j * pitchOf(p), p.depth, tile);
          scatter(tile, p.places, rows, columns, target, targetStride);
        }
      }
    }
  }

 private:
  using Run = typename PanelProduct<Entry>::Run;
  using Register [[gnu::vector_size(Bytes), gnu::aligned(sizeof(Entry)), gnu::may_alias]] = Entry;

  static constexpr int length = Bytes / sizeof(Entry);
  // A tile takes three quarters of the registers: there are 32 of 64 bytes, or else 16.
  static constexpr int registersDown = 3;
  static constexpr int tileRows = registersDown * length;
  static constexpr int tileColumns = Bytes / 8;
  using Tile = Entry[tileColumns][tileRows];

  /// The room for each row in a copy. An odd number keeps slices from falling on the same lines of the cache.
  static Index pitchOf(const PanelProduct<Entry>& p) { return p.depth | 1; }

  static Entry* room(Index entries) {
    thread_local std::vector<Entry> storage;
    if (std::ssize(storage) < entries + length) storage.resize(entries + length);
    return storage.data() + (Bytes - reinterpret_cast<std::uintptr_t>(storage.data()) % Bytes) / sizeof(Entry);
  }

  /// Slices of `Height` rows, each by columns. The last is filled up with zeros.
  template <int Height>
  [[gnu::always_inline]] static void pack(const PanelProduct<Entry>& p, Run rows, const double* signs, Entry* packed) {
    constexpr int columnsAhead = 4;
    for (Index k = 0; k < p.depth; ++k) {
      const Entry* from = p.source + rows.first + k * p.stride;
      for (int i = 0; i < rows.count; i += length) __builtin_prefetch(from + columnsAhead * p.stride + i);
      for (Index i = 0; i < rows.count; i += Height) {
        Entry* to = packed + i * pitchOf(p) + k * Height;
        if (i + Height <= rows.count) {
          std::memcpy(to, from + i, Height * sizeof(Entry));
        } else {
          std::memset(to, 0, Height * sizeof(Entry));
          std::memcpy(to, from + i, (rows.count - i) * sizeof(Entry));
        }
        if (signs == nullptr || signs[k] > 0) continue;
        for (int r = 0; r < Height; ++r) to[r] = -to[r];
      }
    }
  }

  /// It then arrives while the tile is summed.
  [[gnu::always_inline]] static void fetchTarget(const int* places, Run rows, Run columns, Entry* target,
                                                 Index stride) {
    for (int j = 0; j < columns.count; ++j) {
      const Entry* column = target + places[columns.first + j] * stride;
      for (int i = 0; i < rows.count; i += length) __builtin_prefetch(column + places[rows.first + i]);
      __builtin_prefetch(column + places[rows.first + rows.count - 1]);
    }
  }

  [[gnu::always_inline]] static void multiply(const Entry* left, const Entry* right, int depth, Tile& tile) {
    Register sums[tileColumns * registersDown] = {};
    for (int k = 0; k < depth; ++k, left += tileRows, right += tileColumns) {
#pragma GCC unroll 24
      for (int n = 0; n < tileColumns * registersDown; ++n)
        sums[n] += reinterpret_cast<const Register*>(left)[n % registersDown] * right[n / registersDown];
    }
#pragma GCC unroll 24
    for (int n = 0; n < tileColumns * registersDown; ++n)
      reinterpret_cast<Register*>(tile[n / registersDown])[n % registersDown] = sums[n];
  }

  [[gnu::always_inline]] static void scatter(const Tile& tile, const int* places, Run rows, Run columns, Entry* target,
                                             Index stride) {
    for (int i = 0; i < rows.count; i += length) {
      const int* place = places + rows.first + i;
      const int count = std::min(length, rows.count - i);
      const bool isUnbroken = count == length && place[length - 1] - place[0] == length - 1;
      for (int j = 0; j < columns.count; ++j) {
        Entry* column = target + places[columns.first + j] * stride;
        if (isUnbroken) {
          *reinterpret_cast<Register*>(column + place[0]) -= *reinterpret_cast<const Register*>(&tile[j][i]);
        } else {
          for (int r = 0; r < count; ++r) column[place[r]] -= tile[j][i + r];
        }
      }
    }
  }
};

FOR_EACH_PROCESSOR void subtractTiles(const PanelProduct<double>& p, double* target, Index stride) {
  return hasLongRegisters() ? TiledProduct<double, 64>::subtract(p, target, stride)
                            : TiledProduct<double, 32>::subtract(p, target, stride);
}

FOR_EACH_PROCESSOR void subtractTiles(const PanelProduct<float>& p, float* target, Index stride) {
  return hasLongRegisters() ? TiledProduct<float, 64>::subtract(p, target, stride)
                            : TiledProduct<float, 32>::subtract(p, target, stride);
}

}  // namespace

template <class Entry>
void PanelProduct<Entry>::subtractFrom(Entry* target, Index targetStride) const {
  if (depth > 0 && rows.count > 0 && columns.count > 0) subtractTiles(*this, target, targetStride);
}

template struct PanelProduct<double>;
template struct PanelProduct<float>;

}  // namespace kingpost
