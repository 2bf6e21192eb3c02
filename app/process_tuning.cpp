#include "app/process_tuning.hpp"

#include <cblas.h>
#include <malloc.h>
#include <sys/mman.h>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <string_view>

// The linker sends this program's own calls of malloc here, which are Eigen's. Large arrays get huge pages, since
// faulting in small ones takes a fifth of a run.
// NOLINTBEGIN(readability-identifier-naming): the names are the linker's.
extern "C" void* __real_malloc(std::size_t bytes);

extern "C" void* __wrap_malloc(std::size_t bytes) {
  constexpr std::size_t page = 4096;
  void* memory = __real_malloc(bytes);
  if (memory != nullptr && bytes >= 1024 * page) {
    const std::size_t intoPage = reinterpret_cast<std::uintptr_t>(memory) % page;
    madvise(static_cast<char*>(memory) - intoPage, bytes + intoPage, MADV_HUGEPAGE);
  }
  return memory;
}
// NOLINTEND(readability-identifier-naming)

// NOLINTBEGIN(readability-identifier-naming): the names are OpenBLAS's, which has them only where it picks at run time.
extern "C" [[gnu::weak]] void gotoblas_dynamic_quit();
extern "C" [[gnu::weak]] void gotoblas_dynamic_init();
// NOLINTEND(readability-identifier-naming)

namespace kingpost {

void keepFreedMemory() {
  constexpr int largestKept = 1 << 30;
  // The C library refuses more than 32 MB before its version 2.35.
  if (mallopt(M_MMAP_THRESHOLD, largestKept) == 0) mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, std::numeric_limits<int>::max());
}

void useVectorInstructions() {
#ifdef __x86_64__
  const bool hasFallenBack = std::string_view(openblas_get_corename()) == "Prescott";
  if (!hasFallenBack || !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
      gotoblas_dynamic_init == nullptr)
    return;
  // A choice that the user has made stands.
  setenv("OPENBLAS_CORETYPE", __builtin_cpu_supports("avx512vl") ? "SkylakeX" : "Haswell", 0);
  gotoblas_dynamic_quit();
  gotoblas_dynamic_init();
#endif
}

}  // namespace kingpost
