/* The counters behind ledger.h, which all threads share. */
#include "ledger.h"

static nz_count live;      /* The blocks allocated and not yet freed. */
static nz_count countdown; /* The allocation that takes it to 0 fails. At 0 or below, none does. */

bool nz_may_allocate(void) {
  if (__atomic_load_n(&countdown, __ATOMIC_RELAXED) <= 0) return true;

  const nz_count left = __atomic_sub_fetch(&countdown, 1, __ATOMIC_RELAXED);
  return left != 0;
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
