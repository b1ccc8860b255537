/* Scratch memory. A kernel frees all of it before it returns. */
#pragma once
#include "base.h"

/* Room for `count` elements, or NULL when there is none. Never NULL just because `count` is 0. */
void *nz_allocate(nz_count count, size_t size);
void *nz_allocate_zeroed(nz_count count, size_t size);
void nz_free(void *memory);

/* Asks for huge pages under a large, untouched block. Its first touch is then about ten times faster. */
void nz_prefer_huge_pages(const void *memory, size_t bytes);

/* The garbage collector frees results in batches. glibc hands each batch back to the system, and faulting it in again
 * costs more than computing the next results. This lets glibc keep up to 64 MB, as it would after freeing any large
 * block. */
void nz_keep_freed_memory(void);
