// Compares the rate at which the iterative solver's kernels read a case's stiffness with that of a plain read of
// memory. `scripts/bench bandwidth` runs it.
#include <fmt/core.h>

#include <chrono>

#include "io/case/case_file.hpp"
#include "solver/groups/body.hpp"
#include "solver/linalg/dense.hpp"
#include "solver/model/build.hpp"
#include "solver/model/coarsening.hpp"
#include "solver/model/imposed.hpp"

namespace kingpost {
namespace {

/// The best of several passes, in GB/s.
double rateOf(double bytes, const std::function<void()>& pass) {
  double least = unlimited;
  for (int i = 0; i < 20; ++i) {
    const auto start = std::chrono::steady_clock::now();
    pass();
    least = std::min(least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return bytes / least / 1e9;
}

template <int Width>
double rateOfSmoother(const BlockMatrix& matrix) {
  const Lanes<float, Width> x = Lanes<float, Width>::Ones(Width, matrix.slots());
  Lanes<float, Width> product = x;
  const double bytes =
      matrix.blocks() * (9 * sizeof(float) + sizeof(int)) + 2.0 * sizeof(float) * static_cast<double>(x.size());
  return rateOf(bytes, [&] {
    matrix.forRows([&](int first, int count) { matrix.multiplyRows(first, count, x, &product(0, Index{3} * first)); });
  });
}

void measure(const char* path) {
  Reporter quiet;
  const Case job = CaseFile(path, {}).read(quiet);
  const auto model =
      std::make_shared<const Model>(buildModel(job.model, loadMesh(std::get<MeshFile>(job.model.meshSource)), quiet));
  const Equations equations = equationsOf(*model);
  const BlockMatrix matrix(assemble(equations, Body(model).stiffness({})), coarsen(*model, equations).slotOf);

  const Matrix plain = Matrix::Ones(Index{1} << 26, 1);
  const Matrix other = plain;
  const double ofMemory =
      rateOf(2.0 * sizeof(double) * static_cast<double>(plain.size()), [&] { innerProducts(plain, other); });
  fmt::print("  a plain read of memory: {:.1f} GB/s\n", ofMemory);
  for (const auto& [vectors, rate] :
       {std::pair(1, rateOfSmoother<1>(matrix)), std::pair(wideLanes, rateOfSmoother<wideLanes>(matrix))})
    fmt::print("  the smoother's product with {} at a time: {:.1f} GB/s, {:.0f}% of that\n", vectors, rate,
               100 * rate / ofMemory);
}

}  // namespace
}  // namespace kingpost

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw std::runtime_error("usage: kingpost_bandwidth CASE");
    kingpost::measure(argv[1]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
