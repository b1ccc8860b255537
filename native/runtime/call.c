/* Checks a call's slots against the kernel's signature, runs the kernel, and allocates its results through the host. */
#include "call.h"
#include "control.h"
#include "cpu.h"
#include "ledger.h"

/* Blamed when the fault is not in one argument. */
enum { NO_SLOT = NZ_MAX_SLOTS };

/* Stands in for the NULL of an empty array, so that NULL always means an array that was left out. */
static long double no_elements;

/* The element of an array of this type, in the dtype and itype of the type code. */
static nz_element element_of(nz_slot_type type, int type_code) {
  const nz_element value = nz_value_elements[type_code / NZ_ITYPE_COUNT];
  switch (type) {
    case NZ_OF_VALUE: return value;
    case NZ_OF_INDEX: return nz_index_elements[type_code % NZ_ITYPE_COUNT];
    case NZ_OF_REAL: /* A value's alignment is the size of its real part. */
      return (nz_element){.array_class = value.array_class, .size = value.alignment, .alignment = value.alignment};
    case NZ_OF_DOUBLE:
      return (nz_element){.array_class = NZ_FLOAT64ARRAY, .size = sizeof(double), .alignment = sizeof(double)};
    case NZ_OF_CONTROL:
      return (nz_element){.array_class = NZ_INT32ARRAY, .size = sizeof(nz_control), .alignment = sizeof(int32_t)};
    default: return (nz_element){.array_class = NZ_UINT8ARRAY, .size = 1, .alignment = 1};
  }
}

/* Any scalar but a double must be a whole number that both its C type and a double hold exactly. */
static nz_status check_number(double number, nz_slot_type type, int type_code) {
  if (type == NZ_OF_DOUBLE) return NZ_OK;

  const bool is_int32 = type == NZ_OF_INDEX && element_of(type, type_code).size == sizeof(int32_t);
  const double limit = is_int32 ? INT32_MAX : 0x1p53;
  const bool is_in_range = number >= -limit && number <= limit; /* False for NaN too. */
  if (!is_in_range) return NZ_BAD_NUMBER;

  return number == (double)(nz_count)number ? NZ_OK : NZ_BAD_NUMBER;
}

/* Checks an array's class and alignment, and turns its length from bytes into elements. */
static nz_status check_array(nz_slot *slot, const nz_parameter *parameter, int type_code) {
  if (slot->array_class == NZ_NO_ARRAY) {
    slot->data = NULL;
    return parameter->optional ? NZ_OK : NZ_BAD_TYPE;
  }

  const nz_element element = element_of(parameter->type, type_code);
  if (parameter->type != NZ_OF_ANY && slot->array_class != element.array_class) return NZ_BAD_TYPE;

  if (slot->number == 0) slot->data = &no_elements;
  const bool is_misaligned = (uintptr_t)slot->data & (uintptr_t)(element.alignment - 1);
  if (is_misaligned) return NZ_BAD_TYPE;

  slot->number = (double)(nz_count)(slot->number / element.size);
  return NZ_OK;
}

static nz_status prepare_slot(nz_slot *slot, const nz_parameter *parameter, int type_code) {
  if (parameter->role == NZ_ROLE_NUMBER) return check_number(slot->number, parameter->type, type_code);
  if (parameter->role < NZ_ROLE_RESULT) return check_array(slot, parameter, type_code);

  /* An output starts empty, and tells the host what to allocate for it. */
  const nz_element element = element_of(parameter->type, type_code);
  *slot = (nz_slot){
      .number = 0,
      .data = NULL,
      .array_class = element.array_class,
      .element_size = element.size,
      .host = slot->host,
  };
  return NZ_OK;
}

static int failure_code(nz_status status, int slot) { return (int)status + NZ_STATUS_RANGE * slot; }

int nz_call(const nz_kernel *kernel, int type_code, nz_slot *slots) {
  /* The kernel must exist for these types. */
  if (type_code < 0 || type_code >= NZ_TYPE_CODES) return failure_code(NZ_BAD_TYPE, NO_SLOT);
  if (!kernel->instances[type_code]) return failure_code(NZ_BAD_TYPE, NO_SLOT);

  /* Check each slot alone, and then the lengths, which depend on other slots. */
  for (int k = 0; k < kernel->slot_count; k++) {
    const nz_status status = prepare_slot(&slots[k], &kernel->parameters[k], type_code);
    if (status) return failure_code(status, k);
  }
  const int too_short = kernel->first_short(slots);
  if (too_short >= 0) return failure_code(NZ_BAD_LENGTH, too_short);

  /* Run the kernel. */
  const unsigned precision = nz_enter_full_precision();
  const nz_status status = kernel->instances[type_code](slots);
  nz_restore_precision(precision);
  return status ? failure_code(status, NO_SLOT) : 0;
}

static void *allocate_result(nz_result *result, nz_count length, bool zeroed) {
  result->number = (double)length * result->element_size;
  result->data = nz_may_allocate() ? nz_host_allocate(result, zeroed) : NULL;
  return result->data;
}

void *nz_allocate_result(nz_result *result, nz_count length) { return allocate_result(result, length, true); }
void *nz_allocate_unzeroed_result(nz_result *result, nz_count length) { return allocate_result(result, length, false); }
