/* Takes the process's mask, the system's mask, the caller's group and the size of each group. Prints the count of
 * processors, and then how many threads of a pool of that size end up in each group. */
#include "windows.h"
#include <stdio.h>
#include <stdlib.h>

#define _WIN32
#include "runtime/processor_groups.c"

enum { MOST_GROUPS = 8 };

static DWORD_PTR process_mask, system_mask;
static WORD home, groups;
static uint32_t sizes[MOST_GROUPS], total;

int GetProcessAffinityMask(void *process, DWORD_PTR *allowed, DWORD_PTR *all) {
  *allowed = process_mask;
  *all = system_mask;
  return 1;
}

uint32_t GetActiveProcessorCount(WORD group) { return group == ALL_PROCESSOR_GROUPS ? total : sizes[group]; }

WORD GetActiveProcessorGroupCount(void) { return groups; }

int GetThreadGroupAffinity(void *thread, GROUP_AFFINITY *affinity) {
  affinity->Group = home;
  return 1;
}

/* A thread's handle points to its group. */
int SetThreadGroupAffinity(void *thread, const GROUP_AFFINITY *affinity, GROUP_AFFINITY *before) {
  if (__builtin_popcountll(affinity->Mask) != (int)sizes[affinity->Group]) return 0;
  *(WORD *)thread = affinity->Group;
  return 1;
}

int main(int count, char **words) {
  process_mask = strtoull(words[1], NULL, 16);
  system_mask = strtoull(words[2], NULL, 16);
  home = (WORD)atoi(words[3]);
  for (groups = 0; groups < count - 4; groups++) {
    sizes[groups] = (uint32_t)atoi(words[4 + groups]);
    total += sizes[groups];
  }

  int threads_in[MOST_GROUPS] = {0};
  for (int number = 0; number < nz_count_processors(); number++) {
    WORD group = home;
    nz_place_thread(&group, number);
    threads_in[group]++;
  }

  printf("%d:", nz_count_processors());
  for (int group = 0; group < groups; group++) printf(" %d", threads_in[group]);
  return 0;
}
