/* Counts the live blocks, and can refuse one allocation, so that the tests can fail each in turn in the binary that
 * ships. */
#pragma once
#include "base.h"

/* False for the allocation that is to fail. */
bool nz_may_allocate(void);

/* Each gives its argument, and counts it unless it is NULL. */
void *nz_note_allocated(void *memory);
void *nz_note_freed(void *memory);

nz_count nz_live_blocks(void);

/* Fails the n-th allocation from now, or none for 0. Gives what was left of the last such count. */
nz_count nz_fail_allocation_in(nz_count n);
