/* Stands in for native/generated, so that the binding and the runtime can be linked without compiling a kernel. */
#include "runtime/call.h"
#include "runtime/decimal.h"

const char nz_interface_hash[] = "";
const nz_element nz_value_elements[NZ_DTYPE_COUNT], nz_index_elements[NZ_ITYPE_COUNT];
const nz_kernel nz_kernels[1];
const int nz_kernel_count = 0;
const nz_power_of_ten nz_powers_of_ten[NZ_GREATEST_POWER - NZ_LEAST_POWER + 1];
