/* The clock behind work_span.h. */
#include "work_span.h"
#include "os_threads.h"

static bool is_timing;
static nz_loop_times times;

bool nz_is_timing_loops(void) { return __atomic_load_n(&is_timing, __ATOMIC_RELAXED); }

nz_loop_times nz_set_loop_timing(bool is_on) {
  const nz_loop_times so_far = times;
  times = (nz_loop_times){.work = 0, .span = 0};
  __atomic_store_n(&is_timing, is_on, __ATOMIC_RELAXED);
  return so_far;
}

#if NZ_MAX_THREADS > 1
typedef struct {
  nz_task task;
  void *job;
  int64_t work, longest;
} timed_loop;

static void time_chunk(void *job, nz_count chunk, int thread) {
  timed_loop *loop = job;
  const int64_t start = nz_microseconds();
  loop->task(loop->job, chunk, thread);

  const int64_t taken = nz_microseconds() - start;
  loop->work += taken;
  loop->longest = nz_max(loop->longest, taken);
}

nz_status nz_run_timed(nz_control *control, int threads, nz_count chunks, nz_task task, void *job) {
  timed_loop loop = {.task = task, .job = job};
  const nz_status status = nz_parallel_for(control, 1, chunks, time_chunk, &loop);

  times.work += loop.work;
  times.span += nz_max(loop.longest, nz_divide_up(loop.work, threads));
  return status;
}
#endif
