/* The least of the numbers that the chunks of a parallel loop find. */
#pragma once
#include "base.h"

/* Lowers *least to `value`, if that is less. An exchange that fails reloads `seen`. */
static inline void nz_lower_to(nz_count *least, nz_count value) {
  nz_count seen = __atomic_load_n(least, __ATOMIC_RELAXED);
  while (value < seen)
    if (__atomic_compare_exchange_n(least, &seen, value, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) return;
}
