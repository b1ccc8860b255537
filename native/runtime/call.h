/* One way into every kernel, for every host. The host fills a slot for each argument and calls nz_call, which
 * checks the slots against the signature table before any kernel sees them. */
#pragma once
#include "base.h"
#include "dispatch/types.h"

#define NZ_MAX_SLOTS 32

typedef enum { NZ_ROLE_NUMBER, NZ_ROLE_IN, NZ_ROLE_OUT, NZ_ROLE_INOUT, NZ_ROLE_RESULT, NZ_ROLE_RETURNED } nz_role;

typedef enum {
  NZ_OF_VALUE,
  NZ_OF_REAL,
  NZ_OF_INDEX,
  NZ_OF_COUNT,
  NZ_OF_DOUBLE,
  NZ_OF_FLAG,
  NZ_OF_BYTE,
  NZ_OF_CONTROL,
  NZ_OF_ANY
} nz_slot_type;

typedef struct {
  double number;       /* A scalar, or an array's length: the host gives bytes, and nz_call makes it elements. */
  void *data;          /* An array's first element. */
  int32_t array_class; /* An nz_array_class, NZ_NO_ARRAY or NZ_OTHER_ARRAY. */
  int32_t element_size;
  void *host; /* For nz_host_allocate. */
} nz_slot;

/* The slot of an array whose length only the kernel knows. */
typedef nz_slot nz_result;

typedef struct {
  uint8_t role, type;
  bool optional;
} nz_parameter;

typedef struct {
  int32_t array_class, size, alignment;
} nz_element;

typedef struct {
  const char *name;
  int slot_count;
  const nz_parameter *parameters;
  int (*first_short)(const nz_slot *slots);
  nz_status (*instances[NZ_TYPE_CODES])(nz_slot *slots);
} nz_kernel;

extern const char nz_interface_hash[];
extern const nz_element nz_value_elements[NZ_DTYPE_COUNT], nz_index_elements[NZ_ITYPE_COUNT];
extern const nz_kernel nz_kernels[];
extern const int nz_kernel_count;

static inline bool nz_is_shorter(const nz_slot *slot, double length) {
  return slot->array_class != NZ_NO_ARRAY && (length < 0 || slot->number < length);
}

/* Gives an nz_status, plus 256 times the number of the slot at fault. */
int nz_call(const nz_kernel *kernel, int type_code, nz_slot *slots);

/* Makes the result's array, zeroed, or gives NULL. Call it once for each result, on the thread of nz_call. */
void *nz_allocate_result(nz_result *result, nz_count length);

/* The same for an array that the kernel writes in full. */
void *nz_allocate_unzeroed_result(nz_result *result, nz_count length);

/* Each host defines this: result->number bytes for a typed array of result->array_class. */
void *nz_host_allocate(nz_result *result, bool zeroed);
