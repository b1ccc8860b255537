/* A host for the kernels with no JavaScript: each array is a block of exactly its size, which a sanitizer guards. */
#pragma once
#include "runtime/call.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition)                                                                                             \
  ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition), abort()))

void *nz_host_allocate(nz_result *result, bool zeroed) {
  return zeroed ? calloc((size_t)result->number + 1, 1) : malloc((size_t)result->number + 1);
}

static inline nz_slot number_slot(double number) { return (nz_slot){.number = number}; }

/* A copy of `content`, or zeros. */
static inline nz_slot array_slot(int array_class, const void *content, size_t bytes) {
  void *data = bytes ? calloc(bytes, 1) : NULL;
  if (content && bytes) memcpy(data, content, bytes);
  return (nz_slot){.number = (double)bytes, .data = data, .array_class = array_class, .host = data};
}

static inline void free_slots(const nz_kernel *kernel, nz_slot *slots) {
  for (int k = 0; k < kernel->slot_count; k++)
    free(kernel->parameters[k].role == NZ_ROLE_RESULT ? slots[k].data : slots[k].host);
}
