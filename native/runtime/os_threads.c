/* Threads, sleep and the clock for the pool: first for Windows, then for POSIX systems. */
#include "os_threads.h"
#include "threads.h"

/* What every thread runs. It is kept here because a new thread gets only one argument, which carries its number. */
static void (*thread_body)(int);

#if defined(_WIN32)
#include "processor_groups.h"
#include <windows.h>

static SRWLOCK lock = SRWLOCK_INIT;
static CONDITION_VARIABLE changed[NZ_MAX_THREADS]; /* Zeros are their initial state. */

static DWORD WINAPI enter_thread(void *argument) {
  void (*run)(int) = __atomic_load_n(&thread_body, __ATOMIC_RELAXED);
  run((int)(intptr_t)argument);
  return 0;
}

/* Keeps this DLL loaded until the process ends. The address of any of its variables names it. */
static bool pin_library(void) {
  HMODULE self;
  const DWORD pin = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
  return GetModuleHandleExW(pin, (LPCWSTR)(void *)&lock, &self);
}

bool nz_start_thread(void (*run)(int), int argument) {
  if (!pin_library()) return false;

  __atomic_store_n(&thread_body, run, __ATOMIC_RELAXED);
  const HANDLE thread = CreateThread(NULL, 0, enter_thread, (void *)(intptr_t)argument, 0, NULL);
  if (!thread) return false;

  nz_place_thread(thread, argument);
  return CloseHandle(thread);
}

void nz_sleep_while(int thread, const uint64_t *word, uint64_t seen) {
  AcquireSRWLockExclusive(&lock);
  while (__atomic_load_n(word, __ATOMIC_SEQ_CST) == seen)
    SleepConditionVariableSRW(&changed[thread], &lock, INFINITE, 0);
  ReleaseSRWLockExclusive(&lock);
}

void nz_wake(int thread) {
  /* Whoever saw the old word under the lock is asleep once the lock is free. */
  AcquireSRWLockExclusive(&lock);
  ReleaseSRWLockExclusive(&lock);
  WakeConditionVariable(&changed[thread]);
}

void nz_yield(void) { SwitchToThread(); }

int64_t nz_microseconds(void) {
  LARGE_INTEGER now, frequency;
  QueryPerformanceCounter(&now);
  QueryPerformanceFrequency(&frequency);
  return (int64_t)((double)now.QuadPart * 1e6 / (double)frequency.QuadPart);
}

#else
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <time.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed[NZ_MAX_THREADS]; /* Each is set up with its thread. */

static void *enter_thread(void *argument) {
  void (*run)(int) = __atomic_load_n(&thread_body, __ATOMIC_RELAXED);
  run((int)(intptr_t)argument);
  return NULL;
}

/* Node unloads an addon with the last worker that used it. ELF systems get the same pin from `-z nodelete`. */
static bool pin_library(void) {
#ifdef __APPLE__
  Dl_info self;
  if (!dladdr(&lock, &self)) return false;
  return dlopen(self.dli_fname, RTLD_NOW | RTLD_NODELETE) != NULL;
#else
  return true;
#endif
}

bool nz_start_thread(void (*run)(int), int argument) {
  if (!pin_library()) return false;

  const size_t stack_bytes = 1 << 20; /* musl's default is 128 KB. */
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  if (pthread_cond_init(&changed[argument], NULL) != 0) {
    pthread_attr_destroy(&attributes);
    return false;
  }
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_attr_setstacksize(&attributes, stack_bytes);

  __atomic_store_n(&thread_body, run, __ATOMIC_RELAXED);

  /* The thread inherits a mask that blocks all signals, so that the application's signals go to its own threads. */
  sigset_t all, before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pthread_t thread;
  const int error = pthread_create(&thread, &attributes, enter_thread, (void *)(intptr_t)argument);
  pthread_sigmask(SIG_SETMASK, &before, NULL);

  pthread_attr_destroy(&attributes);
  if (error) pthread_cond_destroy(&changed[argument]);
  return !error;
}

void nz_sleep_while(int thread, const uint64_t *word, uint64_t seen) {
  pthread_mutex_lock(&lock);
  while (__atomic_load_n(word, __ATOMIC_SEQ_CST) == seen) pthread_cond_wait(&changed[thread], &lock);
  pthread_mutex_unlock(&lock);
}

void nz_wake(int thread) {
  /* Whoever saw the old word under the lock is asleep once the lock is free. */
  pthread_mutex_lock(&lock);
  pthread_mutex_unlock(&lock);
  pthread_cond_signal(&changed[thread]);
}

void nz_yield(void) { sched_yield(); }

int64_t nz_microseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}
#endif
