#include "solver/linalg/panel_kernels.hpp"

#include <cblas.h>

#include "base/parallel.hpp"
#include "solver/linalg/processors.hpp"

namespace kingpost {
namespace {

constexpr Index allSides = PanelSolver::streamedSides;

/// A register of so many doubles. The compiler keeps a vector in memory if the processor has no register of its size.
template <int Length>
struct Register;
template <>
struct Register<4> {
  using Doubles [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;
};
template <>
struct Register<8> {
  using Doubles [[gnu::vector_size(64), gnu::aligned(8), gnu::may_alias]] = double;
};

/// The kernels, for registers of this length. Each asks for the next columns while it reads its own, because columns
/// are too short for the processor to foresee that.
template <int Length>
struct Kernels {
  using Run = typename Register<Length>::Doubles;
  /// The registers that hold all sides of one unknown.
  static constexpr Index runs = allSides / Length;

  /// Eight rows fill a line of the cache, and each of them asks for that line of one of the next columns.
  template <int Columns>
  [[gnu::always_inline]] static void fetchAhead(const double* block, Index stride, Index row) {
    __builtin_prefetch(block + row + (Columns + row % 8) * stride);
  }

  template <int Columns>
  [[gnu::always_inline]] static void forwardColumns(const double* block, Index stride, int rows, const double* upper,
                                                    double* lower) {
    Run known[Columns * runs];
#pragma GCC unroll 12
    for (Index j = 0; j < Columns * runs; ++j) known[j] = reinterpret_cast<const Run*>(upper)[j];
    for (Index i = 0; i < rows; ++i) {
      fetchAhead<Columns>(block, stride, i);
#pragma GCC unroll 2
      for (Index r = 0; r < runs; ++r) {
        Run sum = reinterpret_cast<Run*>(lower)[runs * i + r];
#pragma GCC unroll 6
        for (Index j = 0; j < Columns; ++j) sum -= block[i + j * stride] * known[runs * j + r];
        reinterpret_cast<Run*>(lower)[runs * i + r] = sum;
      }
    }
  }

  template <int Columns>
  [[gnu::always_inline]] static void backwardColumns(const double* block, Index stride, int rows, double* upper,
                                                     const double* lower) {
    Run sums[Columns * runs] = {};
    for (Index i = 0; i < rows; ++i) {
      fetchAhead<Columns>(block, stride, i);
#pragma GCC unroll 12
      for (Index j = 0; j < Columns * runs; ++j)
        sums[j] += block[i + j / runs * stride] * reinterpret_cast<const Run*>(lower)[runs * i + j % runs];
    }
#pragma GCC unroll 12
    for (Index j = 0; j < Columns * runs; ++j) reinterpret_cast<Run*>(upper)[j] -= sums[j];
  }

  template <int Columns>
  [[gnu::always_inline]] static void severalColumns(const double* block, Index stride, int rows, bool isBackward,
                                                    double* upper, double* lower) {
    return isBackward ? backwardColumns<Columns>(block, stride, rows, upper, lower)
                      : forwardColumns<Columns>(block, stride, rows, upper, lower);
  }

  [[gnu::always_inline]] static void several(const double* block, Index stride, int rows, int columns, bool isBackward,
                                             double* upper, double* lower) {
    Index j = 0;
    for (; j + 6 <= columns; j += 6)
      severalColumns<6>(block + j * stride, stride, rows, isBackward, upper + j * allSides, lower);
    for (; j + 3 <= columns; j += 3)
      severalColumns<3>(block + j * stride, stride, rows, isBackward, upper + j * allSides, lower);
    for (; j < columns; ++j)
      severalColumns<1>(block + j * stride, stride, rows, isBackward, upper + j * allSides, lower);
  }

  [[gnu::always_inline]] static void triangle(const double* entries, Index stride, int width, bool isBackward,
                                              double* x) {
    for (int step = 0; step < width; ++step) {
      const int j = isBackward ? width - 1 - step : step;
      const double* diagonal = entries + j * stride + j;
      double* own = x + j * allSides;
      if (isBackward) backwardColumns<1>(diagonal + 1, stride, width - j - 1, own, own + allSides);
      const double inverse = 1 / *diagonal;
      for (Index r = 0; r < runs; ++r) reinterpret_cast<Run*>(own)[r] *= inverse;
      if (!isBackward) forwardColumns<1>(diagonal + 1, stride, width - j - 1, own, own + allSides);
    }
  }

  [[gnu::always_inline]] static void load(const double* entries, Run& run) {
    run = *reinterpret_cast<const Run*>(entries);
  }
  [[gnu::always_inline]] static void load(const float* entries, Run& run) {
    // Written out like this, it becomes one instruction.
#pragma GCC unroll 8
    for (int k = 0; k < Length; ++k) run[k] = entries[k];
  }

  /// One side alone, with the register running down the rows instead.
  template <int Columns, class Entry>
  [[gnu::always_inline]] static void singleColumns(const Entry* block, Index stride, int rows, bool isBackward,
                                                   double* upper, double* lower) {
    const int whole = rows / Length * Length;
    Run entries = {};
    double known[Columns];
    if (isBackward) {
      Run sums[Columns] = {};
      for (int i = 0; i < whole; i += Length) {
#pragma GCC unroll 6
        for (int j = 0; j < Columns; ++j) {
          __builtin_prefetch(block + i + (j + Columns) * stride);
          load(block + i + j * stride, entries);
          sums[j] += entries * *reinterpret_cast<const Run*>(lower + i);
        }
      }
#pragma GCC unroll 6
      for (int j = 0; j < Columns; ++j) {
        double sum = 0;
#pragma GCC unroll 8
        for (int k = 0; k < Length; ++k) sum += sums[j][k];
        for (int i = whole; i < rows; ++i) sum += block[i + j * stride] * lower[i];
        upper[j] -= sum;
      }
      return;
    }
#pragma GCC unroll 6
    for (int j = 0; j < Columns; ++j) known[j] = upper[j];
    for (int i = 0; i < whole; i += Length) {
      Run sum = *reinterpret_cast<const Run*>(lower + i);
#pragma GCC unroll 6
      for (int j = 0; j < Columns; ++j) {
        __builtin_prefetch(block + i + (j + Columns) * stride);
        load(block + i + j * stride, entries);
        sum -= entries * known[j];
      }
      *reinterpret_cast<Run*>(lower + i) = sum;
    }
    for (int i = whole; i < rows; ++i) {
#pragma GCC unroll 6
      for (int j = 0; j < Columns; ++j) lower[i] -= block[i + j * stride] * known[j];
    }
  }

  template <class Entry>
  [[gnu::always_inline]] static void single(const Entry* block, Index stride, int rows, int columns, bool isBackward,
                                            double* upper, double* lower) {
    int j = 0;
    for (; j + 6 <= columns; j += 6) singleColumns<6>(block + j * stride, stride, rows, isBackward, upper + j, lower);
    for (; j + 3 <= columns; j += 3) singleColumns<3>(block + j * stride, stride, rows, isBackward, upper + j, lower);
    for (; j < columns; ++j) singleColumns<1>(block + j * stride, stride, rows, isBackward, upper + j, lower);
  }
};

FOR_EACH_PROCESSOR void streamSeveral(const double* block, Index stride, int rows, int columns, bool isBackward,
                                      double* upper, double* lower) {
  return hasLongRegisters() ? Kernels<8>::several(block, stride, rows, columns, isBackward, upper, lower)
                            : Kernels<4>::several(block, stride, rows, columns, isBackward, upper, lower);
}
FOR_EACH_PROCESSOR void streamDoubles(const double* block, Index stride, int rows, int columns, bool isBackward,
                                      double* upper, double* lower) {
  return hasLongRegisters() ? Kernels<8>::single(block, stride, rows, columns, isBackward, upper, lower)
                            : Kernels<4>::single(block, stride, rows, columns, isBackward, upper, lower);
}
FOR_EACH_PROCESSOR void streamFloats(const float* block, Index stride, int rows, int columns, bool isBackward,
                                     double* upper, double* lower) {
  return hasLongRegisters() ? Kernels<8>::single(block, stride, rows, columns, isBackward, upper, lower)
                            : Kernels<4>::single(block, stride, rows, columns, isBackward, upper, lower);
}

FOR_EACH_PROCESSOR void streamTriangle(const double* triangle, Index stride, int width, bool isBackward, double* x) {
  return hasLongRegisters() ? Kernels<8>::triangle(triangle, stride, width, isBackward, x)
                            : Kernels<4>::triangle(triangle, stride, width, isBackward, x);
}

}  // namespace

template <class Entry>
void PanelSolver::subtract(const Entry* block, int rows, int columns, double* upper, double* lower) const {
  constexpr Index fewestEntriesForThreads = 50000;
  if (mayUseThreads && Index{rows} * columns > fewestEntriesForThreads) {
    // Each share has its own part of the result.
    const int shares = threadCount();
    const PanelSolver alone{stride, sides, isBackward, false};
    parallelFor(shares, [&](int share) {
      const int length = isBackward ? columns : rows;
      const auto edge = [&](Index i) { return static_cast<int>(i == shares ? length : length / 24 * i / shares * 24); };
      const Index first = edge(share);
      const int count = edge(share + 1) - edge(share);
      if (isBackward) {
        alone.subtract(block + first * stride, rows, count, upper + first * sides, lower);
      } else {
        alone.subtract(block + first, count, columns, upper, lower + first * sides);
      }
    });
  } else if constexpr (std::is_same_v<Entry, float>) {
    streamFloats(block, stride, rows, columns, isBackward, upper, lower);
  } else if (sides == streamedSides) {
    streamSeveral(block, stride, rows, columns, isBackward, upper, lower);
  } else if (sides == 1) {
    streamDoubles(block, stride, rows, columns, isBackward, upper, lower);
  } else if (isBackward) {
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, sides, columns, rows, -1, lower, sides, block, stride, 1,
                upper, sides);
  } else {
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, sides, rows, columns, -1, upper, sides, block, stride, 1,
                lower, sides);
  }
}

/// Halves the triangle until it is small, so that most of it goes through `subtract`.
template <class Entry>
void PanelSolver::solve(const Entry* triangle, int width, double* x) const {
  if (width > (sides <= streamedSides ? 12 : 96)) {
    const int half = width / 12 * 6;
    const Entry* lower = triangle + half + Index{half} * stride;
    double* rest = x + Index{half} * sides;
    if (isBackward) {
      solve(lower, width - half, rest);
      subtract(triangle + half, width - half, half, x, rest);
      solve(triangle, half, x);
    } else {
      solve(triangle, half, x);
      subtract(triangle + half, width - half, half, x, rest);
      solve(lower, width - half, rest);
    }
  } else if (sides == 1) {
    for (int step = 0; step < width; ++step) {
      const int j = isBackward ? width - 1 - step : step;
      const Entry* column = triangle + Index{j} * stride;
      if (isBackward) {
        for (int i = j + 1; i < width; ++i) x[j] -= column[i] * x[i];
        x[j] /= column[j];
      } else {
        x[j] /= column[j];
        for (int i = j + 1; i < width; ++i) x[i] -= column[i] * x[j];
      }
    }
  } else if constexpr (std::is_same_v<Entry, double>) {
    if (sides == streamedSides) {
      streamTriangle(triangle, stride, width, isBackward, x);
    } else {
      cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, isBackward ? CblasNoTrans : CblasTrans, CblasNonUnit, sides,
                  width, 1, triangle, stride, x, sides);
    }
  }
}

template void PanelSolver::subtract(const double*, int, int, double*, double*) const;
template void PanelSolver::subtract(const float*, int, int, double*, double*) const;
template void PanelSolver::solve(const double*, int, double*) const;
template void PanelSolver::solve(const float*, int, double*) const;

}  // namespace kingpost
