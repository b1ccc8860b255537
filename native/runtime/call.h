/* One way into every kernel, for every host. The host fills a slot for each argument and calls nz_call, which
 * checks the slots against the signature table before any kernel sees them. */
#pragma once
#include "base.h"
#include "dispatch/types.h"

#define NZ_MAX_SLOTS 32

/* How an argument is passed. The caller supplies those before NZ_ROLE_RESULT, and gets the others back. */
typedef enum {
  NZ_ROLE_NUMBER,  /* A scalar. */
  NZ_ROLE_IN,      /* An array that the kernel reads. */
  NZ_ROLE_OUT,     /* An array that it overwrites. */
  NZ_ROLE_INOUT,   /* An array that it reads and writes. */
  NZ_ROLE_RESULT,  /* An array that it sizes and the call returns. */
  NZ_ROLE_RETURNED /* A scalar that the call returns. */
} nz_role;

/* The type of a scalar, or of an array's elements. native/signatures/notation.ts explains them. */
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

/* One argument of a call. */
typedef struct {
  double number;       /* A scalar, or an array's length: the host gives bytes, and nz_call makes it elements. */
  void *data;          /* An array's first element. */
  int32_t array_class; /* An nz_array_class, NZ_NO_ARRAY or NZ_OTHER_ARRAY. */
  int32_t element_size;
  void *host; /* For nz_host_allocate. */
} nz_slot;

/* The slot of an array whose length only the kernel knows. */
typedef nz_slot nz_result;

/* What the signature says of one slot. */
typedef struct {
  uint8_t role; /* An nz_role. */
  uint8_t type; /* An nz_slot_type. */
  bool optional;
} nz_parameter;

/* The typed array that holds an element, and the element's size and alignment in bytes. */
typedef struct {
  int32_t array_class, size, alignment;
} nz_element;

/* One row of the signature table. */
typedef struct {
  const char *name;
  int slot_count;
  const nz_parameter *parameters;
  int (*first_short)(const nz_slot *slots);              /* The slot of the first array that is too short, or −1. */
  nz_status (*instances[NZ_TYPE_CODES])(nz_slot *slots); /* NULL for the types that it lacks. */
} nz_kernel;

/* dispatch/table.c.njk generates these. */
extern const char nz_interface_hash[];
extern const nz_element nz_value_elements[NZ_DTYPE_COUNT], nz_index_elements[NZ_ITYPE_COUNT];
extern const nz_kernel nz_kernels[];
extern const int nz_kernel_count;

/* Whether an array lacks `length` elements. A negative length never fits; an array that was left out always does. */
static inline bool nz_is_shorter(const nz_slot *slot, double length) {
  return slot->array_class != NZ_NO_ARRAY && (length < 0 || slot->number < length);
}

/* Gives 0, or an nz_status plus NZ_STATUS_RANGE times the number of the slot at fault. That is NZ_MAX_SLOTS if no one
 * slot is. */
int nz_call(const nz_kernel *kernel, int type_code, nz_slot *slots);

/* Makes the result's array, zeroed, or gives NULL. Call it once for each result, on the thread of nz_call. */
void *nz_allocate_result(nz_result *result, nz_count length);

/* As nz_allocate_result, but not zeroed, for an array that the kernel writes in full. */
void *nz_allocate_unzeroed_result(nz_result *result, nz_count length);

/* Each host defines this. It allocates result->number bytes for a typed array of result->array_class. */
void *nz_host_allocate(nz_result *result, bool zeroed);
