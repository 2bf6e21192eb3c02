#pragma once

// The loader picks the copy of each such function that suits the processor. Templates cannot have such copies.
#ifdef __x86_64__
#define FOR_EACH_PROCESSOR [[gnu::target_clones("avx512f", "fma", "default")]]
// For work in registers of at most four doubles, which the copy for AVX-512 would do without fused operations.
#define FOR_FUSED_OPERATIONS [[gnu::target_clones("fma", "default")]]
// For work on integers of 16 bits, which only AVX2 takes in long registers.
#define FOR_SHORT_INTEGERS [[gnu::target_clones("avx2", "default")]]
#else
#define FOR_EACH_PROCESSOR
#define FOR_FUSED_OPERATIONS
#define FOR_SHORT_INTEGERS
#endif

namespace kingpost {

/// Whether the processor has registers of 64 bytes.
inline bool hasLongRegisters() {
#ifdef __x86_64__
  return __builtin_cpu_supports("avx512f") != 0;
#else
  return false;
#endif
}

}  // namespace kingpost
