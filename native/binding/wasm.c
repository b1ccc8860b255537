/* The WebAssembly host. lib/backend/wasm/ copies arrays into this memory, fills the slots and calls `call`. */
#include "runtime/call.h"
#include "runtime/memory.h"

#define EXPORT(name) __attribute__((export_name(name), visibility("default")))

NZ_STATIC_CHECK(slot_layout, sizeof(nz_slot) == NZ_SLOT_BYTES && offsetof(nz_slot, data) == NZ_SLOT_DATA_AT &&
                                 offsetof(nz_slot, array_class) == NZ_SLOT_CLASS_AT);

static nz_slot slots[NZ_MAX_SLOTS];

EXPORT("slots") nz_slot *nz_wasm_slots(void) { return slots; }
EXPORT("interfaceHash") const char *nz_wasm_interface_hash(void) { return nz_interface_hash; }
EXPORT("allocate") void *nz_wasm_allocate(double bytes) { return nz_allocate((nz_count)bytes, 1); }
EXPORT("release") void nz_wasm_release(void *memory) { nz_free(memory); }
EXPORT("call") int nz_wasm_call(int kernel, int type_code) { return nz_call(&nz_kernels[kernel], type_code, slots); }

/* JavaScript copies the result out, and releases it. */
void *nz_host_allocate(nz_result *result, bool zeroed) {
  const nz_count bytes = (nz_count)result->number;
  return zeroed ? nz_allocate_zeroed(bytes, 1) : nz_allocate(bytes, 1);
}
