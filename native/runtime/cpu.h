/* What the processor offers, and how much of it the process has chosen to use. */
#pragma once
#include "base.h"
#include "dispatch/shared.h"

/* The best instruction set that the binary, the processor, the system and the ceiling all allow. */
nz_simd nz_simd_level(void);
void nz_set_simd_ceiling(nz_simd ceiling);

/* The processors that this process may use, by its affinity. lib/host/cgroup.ts reads its quota. */
int nz_available_cpus(void);

/* Windows runs the x87 unit with 53 bits of precision. The first of these gives long double its 64 on this thread, and
 * returns the setting that the second restores. On other systems they do nothing. */
unsigned nz_enter_full_precision(void);
void nz_restore_precision(unsigned saved);
