#include "call.h"
#include "control.h"
#include "cpu.h"
#include "ledger.h"

/* Stands in for the NULL of an empty array, so that NULL always means an array that was left out. */
static long double no_elements;

static nz_element element_of(nz_slot_type type, int type_code) {
  const nz_element value = nz_value_elements[type_code / NZ_ITYPE_COUNT];
  switch (type) {
    case NZ_OF_VALUE: return value;
    case NZ_OF_REAL: return (nz_element){value.array_class, value.alignment, value.alignment};
    case NZ_OF_INDEX: return nz_index_elements[type_code % NZ_ITYPE_COUNT];
    case NZ_OF_DOUBLE: return (nz_element){NZ_FLOAT64ARRAY, sizeof(double), sizeof(double)};
    case NZ_OF_CONTROL: return (nz_element){NZ_INT32ARRAY, sizeof(nz_control), sizeof(int32_t)};
    default: return (nz_element){NZ_UINT8ARRAY, 1, 1};
  }
}

static nz_status check_number(double number, nz_slot_type type, int type_code) {
  if (type == NZ_OF_DOUBLE) return NZ_OK;
  const bool narrow = type == NZ_OF_INDEX && element_of(type, type_code).size == sizeof(int32_t);
  const double limit = narrow ? INT32_MAX : 0x1p53;
  return number >= -limit && number <= limit && number == (double)(nz_count)number ? NZ_OK : NZ_BAD_NUMBER;
}

static nz_status check_array(nz_slot *slot, const nz_parameter *parameter, int type_code) {
  if (slot->array_class == NZ_NO_ARRAY) {
    slot->data = NULL;
    return parameter->optional ? NZ_OK : NZ_BAD_TYPE;
  }
  const nz_element element = element_of(parameter->type, type_code);
  if (parameter->type != NZ_OF_ANY && slot->array_class != element.array_class) return NZ_BAD_TYPE;
  if (slot->number == 0) slot->data = &no_elements;
  if ((uintptr_t)slot->data & (uintptr_t)(element.alignment - 1)) return NZ_BAD_TYPE;
  slot->number = (double)(nz_count)(slot->number / element.size);
  return NZ_OK;
}

static nz_status prepare_slot(nz_slot *slot, const nz_parameter *parameter, int type_code) {
  if (parameter->role == NZ_ROLE_NUMBER) return check_number(slot->number, parameter->type, type_code);
  if (parameter->role < NZ_ROLE_RESULT) return check_array(slot, parameter, type_code);
  const nz_element element = element_of(parameter->type, type_code);
  *slot = (nz_slot){0, NULL, element.array_class, element.size, slot->host};
  return NZ_OK;
}

static int blame(nz_status status, int slot) { return (int)status + 256 * slot; }

int nz_call(const nz_kernel *kernel, int type_code, nz_slot *slots) {
  if (type_code < 0 || type_code >= NZ_TYPE_CODES || !kernel->instances[type_code])
    return blame(NZ_BAD_TYPE, NZ_MAX_SLOTS);
  for (int k = 0; k < kernel->slot_count; k++) {
    const nz_status status = prepare_slot(&slots[k], &kernel->parameters[k], type_code);
    if (status) return blame(status, k);
  }
  const int too_short = kernel->first_short(slots);
  if (too_short >= 0) return blame(NZ_BAD_LENGTH, too_short);
  const unsigned precision = nz_enter_full_precision();
  const nz_status status = kernel->instances[type_code](slots);
  nz_restore_precision(precision);
  return status ? blame(status, NZ_MAX_SLOTS) : 0;
}

static void *allocate_result(nz_result *result, nz_count length, bool zeroed) {
  result->number = (double)length * result->element_size;
  return result->data = nz_may_allocate() ? nz_host_allocate(result, zeroed) : NULL;
}

void *nz_allocate_result(nz_result *result, nz_count length) { return allocate_result(result, length, true); }
void *nz_allocate_unzeroed_result(nz_result *result, nz_count length) { return allocate_result(result, length, false); }
