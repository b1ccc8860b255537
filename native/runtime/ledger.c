#include "ledger.h"

static nz_count live, countdown;

bool nz_may_allocate(void) {
  return __atomic_load_n(&countdown, __ATOMIC_RELAXED) <= 0 || __atomic_sub_fetch(&countdown, 1, __ATOMIC_RELAXED) != 0;
}

void *nz_note_allocated(void *memory) {
  if (memory) __atomic_fetch_add(&live, 1, __ATOMIC_RELAXED);
  return memory;
}

void *nz_note_freed(void *memory) {
  if (memory) __atomic_fetch_sub(&live, 1, __ATOMIC_RELAXED);
  return memory;
}

nz_count nz_live_blocks(void) { return __atomic_load_n(&live, __ATOMIC_RELAXED); }
nz_count nz_fail_allocation_in(nz_count n) { return __atomic_exchange_n(&countdown, n, __ATOMIC_RELAXED); }
