/* The control block, which cancels a long kernel and shows its progress. It is an Int32Array that another thread may
 * share, or NULL. */
#pragma once
#include "base.h"
#include "dispatch/shared.h"

typedef struct {
  int32_t cancel, done, total;
} nz_control;

NZ_STATIC_CHECK(control_layout, offsetof(nz_control, cancel) == NZ_CONTROL_CANCEL * sizeof(int32_t) &&
                                    offsetof(nz_control, done) == NZ_CONTROL_DONE * sizeof(int32_t) &&
                                    offsetof(nz_control, total) == NZ_CONTROL_TOTAL * sizeof(int32_t));

static inline bool nz_is_cancelled(const nz_control *control) {
  return control && __atomic_load_n(&control->cancel, __ATOMIC_RELAXED);
}

static inline void nz_start_progress(nz_control *control, int32_t total) {
  if (!control) return;

  __atomic_store_n(&control->done, 0, __ATOMIC_RELAXED);
  __atomic_store_n(&control->total, total, __ATOMIC_RELAXED);
}

static inline void nz_add_progress(nz_control *control, int32_t steps) {
  if (control) __atomic_fetch_add(&control->done, steps, __ATOMIC_RELAXED);
}
