/* Counts the processors in all of Windows' processor groups, and spreads the pool's threads over the groups. */
#include "processor_groups.h"

#if defined(_WIN32)
#include <windows.h>

/* The process's affinity mask if that leaves out some processors of its group, and otherwise 0. Windows gives two
 * masks of 0 for a process with threads in several groups. */
static DWORD_PTR confining_mask(void) {
  DWORD_PTR allowed, all;
  if (!GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all)) return 0;
  return allowed == all ? 0 : allowed;
}

int nz_count_processors(void) {
  const DWORD_PTR mask = confining_mask();
  const int count = mask ? __builtin_popcountll(mask) : (int)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
  return count > 0 ? count : 1;
}

void nz_place_thread(void *thread, int number) {
  const WORD groups = GetActiveProcessorGroupCount();
  if (groups < 2 || confining_mask()) return;

  GROUP_AFFINITY home;
  if (!GetThreadGroupAffinity(GetCurrentThread(), &home)) return;

  /* Threads fill the caller's group first, and then each of the others in turn. */
  int place = number % nz_count_processors();
  for (WORD step = 0; step < groups; step++) {
    const WORD group = (WORD)((home.Group + step) % groups);
    const int size = (int)GetActiveProcessorCount(group);
    if (place >= size) {
      place -= size;
      continue;
    }

    /* A thread of the caller's group stays where it is, and so does one that cannot be moved. */
    const GROUP_AFFINITY whole_group = {.Mask = ~(KAFFINITY)0 >> (64 - size), .Group = group};
    if (step > 0) SetThreadGroupAffinity(thread, &whole_group, NULL);
    return;
  }
}
#endif
