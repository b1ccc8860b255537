/* What every C file needs: the count type, the statuses and a few compiler hints. */
#pragma once
#include "dispatch/core.h"
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A length or position, whatever the index type. */
typedef int64_t nz_count;

/* A function that is always inlined, so that constant arguments specialise its body. */
#define NZ_INLINE static inline __attribute__((always_inline))

/* A function that is never inlined, so that its code exists only once. */
#define NZ_OUTLINE static __attribute__((noinline, unused))

/* Stops the compiler unless the condition holds. C99 has no _Static_assert. */
#define NZ_STATIC_CHECK(name, condition) typedef char nz_check_##name[(condition) ? 1 : -1]

/* Unrolls the next loop, of a few constant steps, so that the arrays that it indexes can live in registers. */
#define NZ_UNROLL _Pragma("GCC unroll 8")

static inline nz_count nz_min(nz_count a, nz_count b) { return a < b ? a : b; }
static inline nz_count nz_max(nz_count a, nz_count b) { return a > b ? a : b; }
static inline nz_count nz_clamp(nz_count x, nz_count least, nz_count most) { return nz_max(least, nz_min(x, most)); }
static inline nz_count nz_divide_up(nz_count a, nz_count b) { return (a + b - 1) / b; }

/* floor(total · part / parts), without overflow: where part number `part` begins, if `total` is split evenly. */
static inline nz_count nz_share(nz_count total, nz_count part, nz_count parts) {
  return total / parts * part + total % parts * part / parts;
}

/* An exclusive prefix sum: replaces each count by the sum of those before it, and gives the sum of all. */
static inline nz_count nz_counts_to_offsets(nz_count *counts, nz_count n) {
  nz_count total = 0;
  for (nz_count k = 0; k < n; k++) {
    const nz_count count = counts[k];
    counts[k] = total;
    total += count;
  }
  return total;
}
