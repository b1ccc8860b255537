// Opens the shared library of a user's kernel. It has one entry point, which takes the data of some typed arrays,
// so it needs no Node headers. lib/custom/ checks the arrays. A library stays loaded until the process ends.
#include "custom.h"
#include <stdlib.h>
#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace {

using Entry = int (*)(void *const *arrays);

constexpr char ENTRY_NAME[] = "nz_custom_kernel";
constexpr size_t LONGEST_PATH = 4096;

// Puts the data of the call's `count` typed arrays in `arrays`. `values` is scratch for as many arguments.
bool readArrays(napi_env env, napi_callback_info info, size_t count, napi_value *values, void **arrays) {
  if (napi_get_cb_info(env, info, &count, values, nullptr, nullptr) != napi_ok) return false;

  for (size_t k = 0; k < count; k++)
    if (napi_get_typedarray_info(env, values[k], nullptr, nullptr, &arrays[k], nullptr, nullptr) != napi_ok)
      return false;
  return true;
}

// The JavaScript function for an entry point, which is the function's data. It gives the kernel's status.
napi_value callEntry(napi_env env, napi_callback_info info) {
  size_t count = 0;
  void *entry = nullptr;
  if (napi_get_cb_info(env, info, &count, nullptr, nullptr, &entry) != napi_ok) return nullptr;

  // One spare element, since calloc may give null for none.
  auto *values = static_cast<napi_value *>(calloc(count + 1, sizeof(napi_value)));
  auto *arrays = static_cast<void **>(calloc(count + 1, sizeof(void *)));
  bool isRead = false;
  if (values && arrays) isRead = readArrays(env, info, count, values, arrays);

  napi_value result = nullptr;
  if (isRead) {
    const int status = reinterpret_cast<Entry>(entry)(arrays);
    napi_create_int32(env, status, &result);
  } else {
    napi_throw_error(env, "ERR_OUT_OF_MEMORY", "the arrays of a custom kernel could not be passed to it");
  }

  free(values);
  free(arrays);
  return result;
}

// Loads the library at `path`, and gives its entry point or null. If the library cannot be loaded, it sets `reason`.
void *findEntry(napi_env env, napi_value path, const char *&reason) {
  size_t length = 0;
#ifdef _WIN32
  char16_t name[LONGEST_PATH];
  if (napi_get_value_string_utf16(env, path, name, LONGEST_PATH, &length) != napi_ok) return nullptr;

  const HMODULE library = LoadLibraryExW(reinterpret_cast<wchar_t *>(name), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
  if (!library) {
    reason = "it is for another machine, or a DLL that it needs is missing";
    return nullptr;
  }
  return reinterpret_cast<void *>(GetProcAddress(library, ENTRY_NAME));
#else
  char name[LONGEST_PATH];
  if (napi_get_value_string_utf8(env, path, name, LONGEST_PATH, &length) != napi_ok) return nullptr;

  void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
  if (!library) {
    reason = dlerror();
    return nullptr;
  }
  return dlsym(library, ENTRY_NAME);
#endif
}

} // namespace

napi_value openLibrary(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value path;
  if (napi_get_cb_info(env, info, &count, &path, nullptr, nullptr) != napi_ok) return nullptr;

  const char *reason = "it has no entry point";
  void *entry = findEntry(env, path, reason);

  napi_value result = nullptr;
  if (entry)
    napi_create_function(env, ENTRY_NAME, NAPI_AUTO_LENGTH, callEntry, entry, &result);
  else
    napi_create_string_utf8(env, reason, NAPI_AUTO_LENGTH, &result);
  return result;
}
