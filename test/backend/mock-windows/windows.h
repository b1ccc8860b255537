/* The few calls of Windows that runtime/processor_groups.c makes. main.c answers them. */
#pragma once
#include <stddef.h>
#include <stdint.h>

typedef uint16_t WORD;
typedef uint64_t DWORD_PTR, KAFFINITY;
typedef struct {
  KAFFINITY Mask;
  WORD Group;
} GROUP_AFFINITY;

#define ALL_PROCESSOR_GROUPS 0xffff
#define GetCurrentProcess() NULL
#define GetCurrentThread() NULL

int GetProcessAffinityMask(void *process, DWORD_PTR *allowed, DWORD_PTR *all);
uint32_t GetActiveProcessorCount(WORD group);
WORD GetActiveProcessorGroupCount(void);
int GetThreadGroupAffinity(void *thread, GROUP_AFFINITY *affinity);
int SetThreadGroupAffinity(void *thread, const GROUP_AFFINITY *affinity, GROUP_AFFINITY *before);
