#pragma once

// All that depends on the compiler or on the processor's family.

#if defined(__x86_64__) || defined(_M_X64)
#define LOOPFLOW_X86_64
#include <emmintrin.h>
#endif

#ifdef __GNUC__
#define LOOPFLOW_PRAGMA(text) _Pragma(#text)
/// Before a loop.
#define LOOPFLOW_UNROLL(count) LOOPFLOW_PRAGMA(GCC unroll count)
#define LOOPFLOW_ALWAYS_INLINE [[gnu::always_inline]] inline
#else
#define LOOPFLOW_UNROLL(count)
#define LOOPFLOW_ALWAYS_INLINE inline
#endif

namespace loopflow {

/// Has the processor fetch what will soon be read.
LOOPFLOW_ALWAYS_INLINE void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
  // Without this GCC finds that a function which only prefetches has no effect, and drops its calls.
  asm volatile("");
#elif defined(LOOPFLOW_X86_64)
  _mm_prefetch(static_cast<const char*>(address), _MM_HINT_T0);
#endif
}

#if defined(LOOPFLOW_X86_64) && defined(__GNUC__)
inline bool has_avx2() {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
}
inline bool has_avx512() {
  return __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw");
}
#else
inline bool has_avx2() { return false; }
inline bool has_avx512() { return false; }
#endif

/// Two numbers that one instruction adds or subtracts.
#ifdef __GNUC__
using DoublePair [[gnu::vector_size(2 * sizeof(double))]] = double;
#else
struct DoublePair {
  double operator[](int index) const { return index == 0 ? first : second; }
  DoublePair operator+(DoublePair other) const { return {first + other.first, second + other.second}; }
  DoublePair operator-(DoublePair other) const { return {first - other.first, second - other.second}; }
  DoublePair& operator+=(DoublePair other) { return *this = *this + other; }
  DoublePair& operator-=(DoublePair other) { return *this = *this - other; }

  double first;
  double second;
};
#endif

}  // namespace loopflow
