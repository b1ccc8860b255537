/* Parallel loops over chunks of work. */
#pragma once
#include "control.h"

#ifdef __wasm__
#define NZ_MAX_THREADS 1
#else
#define NZ_MAX_THREADS 256
#endif

/* Does one chunk. No two tasks run at once with the same `thread`, so it can choose a scratch area. */
typedef void (*nz_task)(void *job, nz_count chunk, int thread);

/* The process's thread count. Another JavaScript thread may change it at any time, so read it once for a loop and its
 * scratch. */
int nz_thread_count(void);
void nz_set_thread_count(int threads);

/* Runs chunks 0 … chunks − 1, with `thread` below `threads`. Which thread takes a chunk varies from run to run,
 * so no result may depend on it. A cancelled loop skips the chunks that have not begun. */
nz_status nz_parallel_for(nz_control *control, int threads, nz_count chunks, nz_task task, void *job);

/* Fills a block with zeros. Threads help with a large one, whose first touch costs far more than the writes. */
void nz_clear_in_parallel(int threads, void *block, size_t bytes);
