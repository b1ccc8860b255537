/* The few things that the pool needs from the system: detached threads, a place to sleep, and a clock. */
#pragma once
#include "base.h"

/* Starts a thread that runs until the process ends, and pins this library in memory so that its code does too.
 * `argument` is the thread's number in the pool, where the caller is 0. */
bool nz_start_thread(void (*run)(int), int argument);

/* The pool's thread of that number sleeps while *word equals `seen`. Whoever changes the word calls nz_wake next. */
void nz_sleep_while(int thread, const uint64_t *word, uint64_t seen);
void nz_wake(int thread);

/* Offers this processor to another thread. */
void nz_yield(void);

/* A monotonic clock. */
int64_t nz_microseconds(void);
