/* Times the parallel loops, for the benchmark's bound on the speed-up of many cores. While it does, every loop runs on
 * its caller alone. It serves one caller, and is for no other use. */
#pragma once
#include "threads.h"

/* In microseconds, summed over the loops that would have taken threads. */
typedef struct {
  int64_t work; /* Of all their chunks. */
  int64_t span; /* Of each one's longest chunk, or of an even share for its threads if that is more. */
} nz_loop_times;

/* Turns the timing on or off. Gives the times since the last call. */
nz_loop_times nz_set_loop_timing(bool is_on);

bool nz_is_timing_loops(void);

/* As nz_parallel_for. */
nz_status nz_run_timed(nz_control *control, int threads, nz_count chunks, nz_task task, void *job);
