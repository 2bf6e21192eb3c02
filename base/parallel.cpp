#include "base/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <exception>

namespace kingpost {

int threadCount() { return omp_get_max_threads(); }

void setThreadCount(int threads) { omp_set_num_threads(threads); }

void parallelFor(int count, const std::function<void(int)>& work) {
  std::exception_ptr failure;
  int failedAt = count;
  [[maybe_unused]] const int chunk = std::max(1, count / (64 * threadCount()));
#pragma omp parallel for schedule(dynamic, chunk) if (count > 1)
  for (int i = 0; i < count; ++i) {
    try {
      work(i);
    } catch (...) {
#pragma omp critical(kingpost_failure)
      if (i < failedAt) {
        failedAt = i;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

void parallelRanges(std::ptrdiff_t size, const std::function<void(std::ptrdiff_t, std::ptrdiff_t)>& work) {
  constexpr std::ptrdiff_t run = 4096;
  parallelFor(static_cast<int>((size + run - 1) / run), [&](int i) { work(i * run, std::min(run, size - i * run)); });
}

}  // namespace kingpost
