#include "solver/linalg/block_lanczos.hpp"
#include "solver/linalg/eigen_solver.hpp"
#include "tests/support/catch.hpp"

namespace kingpost {
namespace {

/// The seven-point Laplacian of a cube, `copies` times over, whose eigenvalues are known and often repeat.
SymmetricMatrix laplacian(int side, int copies = 1, double diagonal = 6) {
  const int size = copies * side * side * side;
  std::vector<Eigen::Triplet<double>> entries;
  for (int j = 0; j < size; ++j) {
    entries.emplace_back(j, j, diagonal);
    for (const int stride : {1, side, side * side}) {
      if (j / stride % side > 0) entries.emplace_back(j - stride, j, -1);
    }
  }
  SymmetricMatrix a(size, size);
  a.setFromTriplets(entries.begin(), entries.end());
  return a;
}

Vector lowestOfLaplacian(int side, int copies, int count) {
  const auto term = [&](int k) { return 2 - 2 * std::cos(pi * (k % side + 1) / (side + 1)); };
  Vector all(copies * side * side * side);
  for (int j = 0; j < all.size(); ++j) all[j] = term(j) + term(j / side) + term(j / side / side);
  std::sort(all.begin(), all.end());
  return all.head(count);
}

}  // namespace

TEST_CASE("The factorisation solves to round-off, also where panels are wider than a strip") {
  for (const int side : {1, 3, 26}) {
    const SymmetricMatrix a = laplacian(side);
    Cholesky factor(a, a.cols());
    CHECK(!factor.prepare(laplacian(side, 1, side == 1 ? -1 : 4)));
    REQUIRE(factor.prepare(a));
    for (const Index sides : {1, 11}) {
      const Matrix x = seededVector(a.cols() * sides, 3).reshaped(a.cols(), sides);
      CHECK((factor.solve(multiply(a, x)) - x).norm() < 1e-13 * x.norm());
    }
  }
}

TEST_CASE("Block Lanczos and Spectra find the same modes, with every repeat") {
  // With three copies some values repeat more often than a block is wide.
  for (const int copies : {1, 3}) {
    const SymmetricMatrix k = laplacian(11, copies);
    SymmetricMatrix m(k.rows(), k.cols());
    m.setIdentity();
    Cholesky factor(k, k.cols());
    REQUIRE(factor.prepare(k));
    Reporter quiet;
    const Vector exact = lowestOfLaplacian(11, copies, 60);
    const Modes inBlocks = EigenSolver({k, m, factor}).lowest(60, quiet);
    // A solver that already holds a mode goes on with Spectra.
    EigenSolver stepwise({k, m, factor});
    stepwise.lowest(1, quiet);
    const Modes bySpectra = stepwise.lowest(60, quiet);
    CHECK((inBlocks.values.head(60) - exact).norm() < 1e-11);
    CHECK((bySpectra.values.head(60) - exact).norm() < 1e-11);
    CHECK(inBlocks.count() == bySpectra.count());
  }
}

TEST_CASE("Block Lanczos converges through restarts, and gives up on too few eigenvalues") {
  Vector values = Vector::LinSpaced(2000, 1, 2000).cwiseSqrt().cwiseInverse();
  const auto apply = [&](const Matrix& x) { return Matrix(values.asDiagonal() * x); };
  const auto found = blockLanczos(2000, 70, 1e-10, apply);
  REQUIRE(found);
  CHECK((found->values - values.head(70)).norm() < 1e-11);
  values.tail(1970).setZero();
  CHECK(!blockLanczos(2000, 70, 1e-10, apply));
}

}  // namespace kingpost
