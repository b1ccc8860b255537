/* The thread pool. One loop runs on it at a time; a second caller, or a nested loop, works alone.
 *
 * The caller opens a loop, takes chunks like any worker, closes the loop, and waits only for the workers that
 * joined. A worker that is slow to wake therefore costs nothing. */
#include "threads.h"
#include "cpu.h"
#include "os_threads.h"
#include "work_span.h"
#include <string.h>

/* One call of nz_parallel_for. */
typedef struct {
  nz_control *control;
  nz_task task;
  void *job;
  int threads;
} loop;

static int thread_count = 1;

int nz_thread_count(void) { return __atomic_load_n(&thread_count, __ATOMIC_RELAXED); }

void nz_set_thread_count(int threads) {
  __atomic_store_n(&thread_count, (int)nz_clamp(threads, 1, NZ_MAX_THREADS), __ATOMIC_RELAXED);
}

/* False, with nothing done, once the loop is cancelled. */
static bool run_chunk(const loop *work, nz_count chunk, int thread) {
  if (nz_is_cancelled(work->control)) return false;
  work->task(work->job, chunk, thread);
  nz_add_progress(work->control, 1);
  return true;
}

static nz_status run_alone(const loop *work, nz_count chunks) {
  for (nz_count chunk = 0; chunk < chunks; chunk++)
    if (!run_chunk(work, chunk, 0)) return NZ_CANCELLED;
  return NZ_OK;
}

#if NZ_MAX_THREADS > 1
/* Starts a new cache line, so that fields which different threads write do not share one (false sharing). */
#define OWN_CACHE_LINE __attribute__((aligned(128)))

/* An idle worker spins before it sleeps, for long enough to span the JavaScript between two kernels of an iteration. */
enum { SPIN_MICROSECONDS = 200, SPINS_PER_CLOCK_READ = 64 };

/* The caller spins so many times for the last workers, and then yields its processor to them. */
enum { SPINS_BEFORE_YIELD = 2048 };

/* The bit of pool.gate that lets workers join the loop. */
enum { GATE_OPEN = 1 << 30 };

/* A loop calls only the workers that it can use, so that a small one leaves the others asleep. */
typedef struct {
  uint64_t calls OWN_CACHE_LINE; /* Counts the loops that have called it. It watches this while it is idle. */
  bool is_asleep;                /* Or about to be. */
} worker_bell;

static struct {
  int gate OWN_CACHE_LINE; /* GATE_OPEN, plus the number of workers inside. */
  loop work;               /* A worker may read it only while inside the gate. */
  bool skipped;            /* Whether cancelling left a chunk undone. */

  bool taken OWN_CACHE_LINE; /* The lock that a caller holds while its loop has the pool. */
  int started;               /* The workers that exist. They are threads 1 … started; the caller is thread 0. */

  /* A thread begins with its own run of chunks, whose data its cache may still hold, and then helps the others. */
  struct {
    nz_count next OWN_CACHE_LINE;
    nz_count end;
  } runs[NZ_MAX_THREADS];

  worker_bell bells[NZ_MAX_THREADS];
} pool;

/* Tells the processor that this is a spin loop. */
static void relax(void) {
#if defined(__x86_64__)
  __builtin_ia32_pause();
#elif defined(__aarch64__)
  __asm__ volatile("yield");
#endif
}

/* Does the chunks of this thread's run, and then steals from each other run, until none is left. */
static void take_chunks(int thread) {
  const loop work = pool.work;
  for (int k = 0; k < work.threads; k++) {
    const int run = (thread + k) % work.threads;

    /* Reading first leaves a finished run's cache line shared, where every thread would otherwise write to each. */
    while (__atomic_load_n(&pool.runs[run].next, __ATOMIC_RELAXED) < pool.runs[run].end) {
      const nz_count chunk = __atomic_fetch_add(&pool.runs[run].next, 1, __ATOMIC_RELAXED);
      if (chunk >= pool.runs[run].end) break;

      if (!run_chunk(&work, chunk, thread)) {
        __atomic_store_n(&pool.skipped, true, __ATOMIC_RELAXED);
        return;
      }
    }
  }
}

/* Counts this worker in, unless the gate is closed. An exchange that fails reloads `gate`. */
static bool enter_gate(void) {
  int gate = __atomic_load_n(&pool.gate, __ATOMIC_RELAXED);
  while (gate & GATE_OPEN)
    if (__atomic_compare_exchange_n(&pool.gate, &gate, gate + 1, true, __ATOMIC_ACQUIRE, __ATOMIC_RELAXED)) return true;
  return false;
}

static void leave_gate(void) { __atomic_fetch_sub(&pool.gate, 1, __ATOMIC_RELEASE); }

/* Spins until there is a call after number `seen`. False if there is none in SPIN_MICROSECONDS. */
static bool spin_for_call(const worker_bell *bell, uint64_t seen) {
  const int64_t deadline = nz_microseconds() + SPIN_MICROSECONDS;
  do {
    for (int spin = 0; spin < SPINS_PER_CLOCK_READ; spin++) {
      if (__atomic_load_n(&bell->calls, __ATOMIC_RELAXED) != seen) return true;
      relax();
    }
    nz_yield(); /* The caller may be waiting for this very core. */
  } while (nz_microseconds() < deadline);
  return false;
}

/* Waits until there is a call after number `seen`. */
static void wait_for_call(int thread, uint64_t seen) {
  worker_bell *bell = &pool.bells[thread];
  if (spin_for_call(bell, seen)) return;

  /* This writes `is_asleep` and then reads `calls`, and call_worker does the reverse. With sequential consistency, at
   * least one sees the other's write, so no wake-up is lost. */
  __atomic_store_n(&bell->is_asleep, true, __ATOMIC_SEQ_CST);
  nz_sleep_while(thread, &bell->calls, seen);
  __atomic_store_n(&bell->is_asleep, false, __ATOMIC_SEQ_CST);
}

static void call_worker(int thread) {
  worker_bell *bell = &pool.bells[thread];
  __atomic_fetch_add(&bell->calls, 1, __ATOMIC_SEQ_CST);
  if (__atomic_load_n(&bell->is_asleep, __ATOMIC_SEQ_CST)) nz_wake(thread);
}

static void run_worker(int thread) {
  nz_enter_full_precision();

  for (;;) {
    const uint64_t seen = __atomic_load_n(&pool.bells[thread].calls, __ATOMIC_ACQUIRE);
    if (enter_gate()) {
      if (thread < pool.work.threads) take_chunks(thread);
      leave_gate();
    }
    wait_for_call(thread, seen);
  }
}

/* Starts the workers that a loop of so many threads lacks. If one cannot start, the others take its chunks. */
static void start_workers(int threads) {
  while (pool.started + 1 < threads) {
    if (!nz_start_thread(run_worker, pool.started + 1)) return;
    pool.started++;
  }
}

static void open_loop(const loop *work, nz_count chunks) {
  /* Give each thread an even run of chunks. */
  pool.work = *work;
  pool.skipped = false;
  for (int run = 0; run < work->threads; run++) {
    pool.runs[run].next = nz_share(chunks, run, work->threads);
    pool.runs[run].end = nz_share(chunks, run + 1, work->threads);
  }

  /* Opening the gate publishes those writes. */
  __atomic_store_n(&pool.gate, GATE_OPEN, __ATOMIC_RELEASE);
  for (int thread = 1; thread < work->threads; thread++) call_worker(thread);
}

/* Closes the gate, and waits for the workers inside to leave. Their writes are then visible to the caller. */
static void close_loop(void) {
  __atomic_fetch_sub(&pool.gate, GATE_OPEN, __ATOMIC_RELAXED);

  for (nz_count spin = 0; __atomic_load_n(&pool.gate, __ATOMIC_ACQUIRE) != 0; spin++) {
    if (spin < SPINS_BEFORE_YIELD)
      relax();
    else
      nz_yield();
  }
}

static nz_status run_on_pool(const loop *work, nz_count chunks) {
  start_workers(work->threads);
  open_loop(work, chunks);
  take_chunks(0);
  close_loop();
  return pool.skipped ? NZ_CANCELLED : NZ_OK;
}
#endif

nz_status nz_parallel_for(nz_control *control, int threads, nz_count chunks, nz_task task, void *job) {
  const loop work = {.control = control, .task = task, .job = job, .threads = (int)nz_min(threads, chunks)};
  nz_start_progress(control, (int32_t)nz_min(chunks, INT32_MAX));

#if NZ_MAX_THREADS > 1
  if (work.threads > 1) {
    const bool is_pool_busy = __atomic_test_and_set(&pool.taken, __ATOMIC_ACQUIRE);
    if (!is_pool_busy) {
      const nz_status status =
          nz_is_timing_loops() ? nz_run_timed(control, work.threads, chunks, task, job) : run_on_pool(&work, chunks);
      __atomic_clear(&pool.taken, __ATOMIC_RELEASE);
      return status;
    }
  }
#endif
  return run_alone(&work, chunks);
}

typedef struct {
  char *at;
  size_t bytes;
} byte_block;

enum { CLEARED_AT_ONCE = 1 << 19 };

static void clear_chunk(void *job, nz_count chunk, int thread) {
  (void)thread;
  const byte_block *block = job;
  const size_t skipped = (size_t)chunk * CLEARED_AT_ONCE;
  memset(block->at + skipped, 0, (size_t)nz_min(CLEARED_AT_ONCE, (nz_count)(block->bytes - skipped)));
}

void nz_clear_in_parallel(int threads, void *block, size_t bytes) {
  byte_block whole = {.at = block, .bytes = bytes};
  nz_parallel_for(NULL, threads, nz_divide_up((nz_count)bytes, CLEARED_AT_ONCE), clear_chunk, &whole);
}
