/* For ThreadSanitizer: tries the pool from several callers at once, and then repeats the kernel calls that record.ts
 * wrote. */
#include "host.h"
#include "runtime/threads.h"
#include <pthread.h>

enum { CALLERS = 3, LOOPS = 2000, MOST_CHUNKS = 40, THREADS = 4 };

typedef struct {
  int visits[MOST_CHUNKS], by_thread[THREADS];
  nz_count cancelling_chunk;
  nz_control control;
} tally;

static void count_inner(void *job, nz_count chunk, int thread) {
  (void)chunk, (void)thread, __atomic_fetch_add((int *)job, 1, __ATOMIC_RELAXED);
}

/* Its plain writes race unless each chunk runs once, and each thread number is used by one thread at a time. */
static void visit(void *job, nz_count chunk, int thread) {
  tally *t = job;
  int inner = 0;
  nz_parallel_for(NULL, THREADS, 3, count_inner, &inner);
  REQUIRE(inner == 3);
  t->visits[chunk]++, t->by_thread[thread]++;
  if (chunk == t->cancelling_chunk) __atomic_store_n(&t->control.cancel, 1, __ATOMIC_RELAXED);
}

static void *run_loops(void *unused) {
  for (int loop = 0; loop < LOOPS; loop++) {
    const int chunks = loop % MOST_CHUNKS;
    tally t = {.cancelling_chunk = loop % 5 ? -1 : loop % 7};
    nz_set_thread_count(1 + loop % THREADS);
    const nz_status status = nz_parallel_for(&t.control, nz_thread_count(), chunks, visit, &t);
    int visited = 0;
    for (int chunk = 0; chunk < chunks; chunk++) REQUIRE(t.visits[chunk] <= 1), visited += t.visits[chunk];
    REQUIRE(visited == t.control.done && (status == NZ_OK) == (visited == chunks));
  }
  return unused;
}

/* A call is its kernel and type code, and for each input a number or an array's class, size and bytes; all are doubles.
 */
static bool repeat_call(FILE *file) {
  double head[2];
  nz_slot slots[NZ_MAX_SLOTS] = {{0}};
  if (fread(head, sizeof head, 1, file) != 1) return false;
  const nz_kernel *kernel = &nz_kernels[(int)head[0]];
  for (int k = 0; k < kernel->slot_count; k++) {
    double fields[2];
    if (kernel->parameters[k].role >= NZ_ROLE_RESULT) continue;
    REQUIRE(fread(fields, sizeof fields, 1, file) == 1);
    const bool is_number = kernel->parameters[k].role == NZ_ROLE_NUMBER;
    slots[k] = is_number ? number_slot(fields[1]) : array_slot((int)fields[0], NULL, (size_t)fields[1]);
    if (slots[k].data) REQUIRE(fread(slots[k].data, (size_t)fields[1], 1, file) == 1);
  }
  const int status = nz_call(kernel, (int)head[1], slots);
  if (status) fprintf(stderr, "%s failed with %d\n", kernel->name, status), abort();
  free_slots(kernel, slots);
  return true;
}

int main(int count, char **arguments) {
  pthread_t callers[CALLERS];
  for (int k = 0; k < CALLERS; k++) REQUIRE(!pthread_create(&callers[k], NULL, run_loops, NULL));
  for (int k = 0; k < CALLERS; k++) pthread_join(callers[k], NULL);
  FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
  int calls = 0;
  nz_set_thread_count(THREADS);
  REQUIRE(file);
  while (repeat_call(file)) calls++;
  REQUIRE(calls > 0);
  printf("No races in %d loops and %d kernel calls\n", CALLERS * LOOPS, calls);
  return fclose(file);
}
