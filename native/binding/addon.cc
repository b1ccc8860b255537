// The Node-API host: one JavaScript function for each kernel, which turns its arguments into slots.
//
// A function takes the type code, a value for each input slot and, if the kernel has results, an Allocator.
// It returns nz_call's number on failure, and otherwise an array of its outputs, if it has any.
// Calls use the C API, which costs half as much as the C++ wrappers. A wrapper that can fail also makes a Napi::Error,
// whose std::string needs the C++ library, and the addon is not linked with that.
#include "custom.h"
#include <napi.h>

extern "C" {
#include "runtime/call.h"
}

namespace {

// The type code and the Allocator, which come before and after the input slots.
constexpr size_t EXTRA_ARGUMENTS = 2;

// One call in progress. The slot of each result points back to it, for nz_host_allocate.
struct Call {
  napi_env env;
  napi_value allocate; // The Allocator.
  nz_slot slots[NZ_MAX_SLOTS];
  napi_value results[NZ_MAX_SLOTS]; // The typed array that was made for each result slot.
};

struct ArrayClass {
  int32_t id; // An nz_array_class, or NZ_OTHER_ARRAY.
  int elementSize;
};

ArrayClass classOf(napi_typedarray_type type) {
  switch (type) {
#define CLASS_CASE(id, name, bytes)                                                                                    \
  case napi_##name##_array: return {id, bytes};
    NZ_FOR_ARRAY_CLASSES(CLASS_CASE)
    default: return {NZ_OTHER_ARRAY, 1};
  }
}

// Fills the slot of an array, with its length in bytes. A detached array has the length 0, so the length checks refuse
// it.
void readArray(napi_env env, napi_value value, nz_slot &slot) {
  napi_typedarray_type type = napi_int8_array;
  size_t length = 0;
  if (napi_get_typedarray_info(env, value, &type, &length, &slot.data, nullptr, nullptr) != napi_ok) {
    slot.array_class = NZ_NO_ARRAY;
    slot.number = 0;
    return;
  }

  const ArrayClass found = classOf(type);
  slot.array_class = found.id;
  slot.number = static_cast<double>(length) * found.elementSize;
}

// Anything but a number becomes NaN, which nz_call refuses wherever it wants an integer.
void readNumber(napi_env env, napi_value value, nz_slot &slot) {
  if (napi_get_value_double(env, value, &slot.number) != napi_ok) slot.number = __builtin_nan("");
}

// Takes one value for each input slot, and then the Allocator.
void readArguments(Call &call, const nz_kernel &kernel, const napi_value *next) {
  for (int k = 0; k < kernel.slot_count; k++) {
    nz_slot &slot = call.slots[k];
    const int role = kernel.parameters[k].role;
    if (role >= NZ_ROLE_RESULT) {
      slot.host = &call;
      call.results[k] = nullptr;
    } else if (role == NZ_ROLE_NUMBER) {
      readNumber(call.env, *next++, slot);
    } else {
      readArray(call.env, *next++, slot);
    }
  }
  call.allocate = *next;
}

// Gives an array of the outputs, or null if the kernel has none. A result that it did not allocate leaves a hole.
napi_value collectOutputs(const Call &call, const nz_kernel &kernel) {
  napi_value outputs = nullptr;
  uint32_t count = 0;
  for (int k = 0; k < kernel.slot_count; k++) {
    const int role = kernel.parameters[k].role;
    if (role < NZ_ROLE_RESULT) continue;

    if (!outputs) {
      if (napi_create_array(call.env, &outputs) != napi_ok) return nullptr;
    }

    napi_value output = call.results[k];
    if (role == NZ_ROLE_RETURNED) napi_create_double(call.env, call.slots[k].number, &output);
    if (output) napi_set_element(call.env, outputs, count, output);
    count++;
  }
  return outputs;
}

napi_value callKernel(napi_env env, napi_callback_info info) {
  // Find the kernel, which is the function's data.
  void *data = nullptr;
  size_t given = 0;
  if (napi_get_cb_info(env, info, &given, nullptr, nullptr, &data) != napi_ok) return nullptr;
  const nz_kernel &kernel = *static_cast<const nz_kernel *>(data);

  // Fetch only as many arguments as this kernel can have, since Node fills the rest with undefined.
  napi_value values[NZ_MAX_SLOTS + EXTRA_ARGUMENTS];
  size_t wanted = kernel.slot_count + EXTRA_ARGUMENTS;
  if (napi_get_cb_info(env, info, &wanted, values, nullptr, nullptr) != napi_ok) return nullptr;

  // Fill the slots.
  Call call;
  call.env = env;
  int32_t typeCode = -1;
  napi_get_value_int32(env, values[0], &typeCode);
  readArguments(call, kernel, values + 1);

  const int failure = nz_call(&kernel, typeCode, call.slots);
  if (!failure) return collectOutputs(call, kernel);

  // If the Allocator threw, Node throws that instead of returning the code.
  napi_value code = nullptr;
  napi_create_int32(env, failure, &code);
  return code;
}

napi_value makeKernelList(napi_env env) {
  napi_value list;
  if (napi_create_array(env, &list) != napi_ok) return nullptr;

  for (int k = 0; k < nz_kernel_count; k++) {
    napi_value function;
    void *kernel = const_cast<nz_kernel *>(&nz_kernels[k]);
    const char *name = nz_kernels[k].name;
    if (napi_create_function(env, name, NAPI_AUTO_LENGTH, callKernel, kernel, &function) != napi_ok) return nullptr;
    if (napi_set_element(env, list, k, function) != napi_ok) return nullptr;
  }
  return list;
}

// Sets the exports of the addon. Each step fails only in a worker that is being terminated.
Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  napi_value kernels = makeKernelList(env);
  if (!kernels) return exports;

  napi_value opener;
  if (napi_create_function(env, "openLibrary", NAPI_AUTO_LENGTH, openLibrary, nullptr, &opener) != napi_ok)
    return exports;

  napi_value hash;
  if (napi_create_string_utf8(env, nz_interface_hash, NAPI_AUTO_LENGTH, &hash) != napi_ok) return exports;

  napi_set_named_property(env, exports, "openLibrary", opener);
  napi_set_named_property(env, exports, "kernels", kernels);
  napi_set_named_property(env, exports, "interfaceHash", hash);
  return exports;
}

// Gives allocate(arrayClass, bytes, zeroed), or null if that throws.
napi_value callAllocator(const Call &call, int32_t arrayClass, double bytes, bool zeroed) {
  napi_value arguments[3];
  if (napi_create_int32(call.env, arrayClass, &arguments[0]) != napi_ok) return nullptr;
  if (napi_create_double(call.env, bytes, &arguments[1]) != napi_ok) return nullptr;
  if (napi_get_boolean(call.env, zeroed, &arguments[2]) != napi_ok) return nullptr;

  napi_value receiver, array;
  if (napi_get_undefined(call.env, &receiver) != napi_ok) return nullptr;
  if (napi_call_function(call.env, receiver, call.allocate, 3, arguments, &array) != napi_ok) return nullptr;
  return array;
}

} // namespace

// JavaScript makes the array: its collector then owns it, and running out of memory throws rather than aborts.
extern "C" void *nz_host_allocate(nz_result *result, bool zeroed) {
  Call &call = *static_cast<Call *>(result->host);
  const double bytes = result->number;
  const napi_value array = callAllocator(call, result->array_class, bytes, zeroed);
  if (!array) return nullptr;

  // The kernel will write to the array unchecked, so it must be just what was asked for.
  nz_slot made;
  readArray(call.env, array, made);
  if (made.array_class != result->array_class || made.number != bytes) return nullptr;
  call.results[result - call.slots] = array;

  // An empty array may have null data, which would mean failure.
  static long double noElements;
  return bytes > 0 ? made.data : &noElements;
}

NODE_API_MODULE(nonzeros, initialize)
