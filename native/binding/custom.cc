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

napi_value callEntry(napi_env env, napi_callback_info info) {
  size_t count = 0;
  void *entry = nullptr;
  if (napi_get_cb_info(env, info, &count, nullptr, nullptr, &entry) != napi_ok) return nullptr;
  auto *values = static_cast<napi_value *>(calloc(count + 1, sizeof(napi_value)));
  auto *arrays = static_cast<void **>(calloc(count + 1, sizeof(void *)));
  bool isRead = values && arrays && napi_get_cb_info(env, info, &count, values, nullptr, nullptr) == napi_ok;
  for (size_t k = 0; isRead && k < count; k++)
    isRead = napi_get_typedarray_info(env, values[k], nullptr, nullptr, &arrays[k], nullptr, nullptr) == napi_ok;
  napi_value status = nullptr;
  if (isRead)
    napi_create_int32(env, reinterpret_cast<Entry>(entry)(arrays), &status);
  else
    napi_throw_error(env, "ERR_OUT_OF_MEMORY", "the arrays of a custom kernel could not be passed to it");
  free(values);
  free(arrays);
  return status;
}

// Gives null if it fails, and then perhaps a better reason.
void *findEntry(napi_env env, napi_value path, const char *&reason) {
  size_t length = 0;
#ifdef _WIN32
  char16_t name[LONGEST_PATH];
  if (napi_get_value_string_utf16(env, path, name, LONGEST_PATH, &length) != napi_ok) return nullptr;
  const HMODULE library = LoadLibraryExW(reinterpret_cast<wchar_t *>(name), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
  if (!library) reason = "it is for another machine, or a DLL that it needs is missing";
  return library ? reinterpret_cast<void *>(GetProcAddress(library, ENTRY_NAME)) : nullptr;
#else
  char name[LONGEST_PATH];
  if (napi_get_value_string_utf8(env, path, name, LONGEST_PATH, &length) != napi_ok) return nullptr;
  void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL);
  if (!library) reason = dlerror();
  return library ? dlsym(library, ENTRY_NAME) : nullptr;
#endif
}

} // namespace

napi_value openLibrary(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value path, result = nullptr;
  if (napi_get_cb_info(env, info, &count, &path, nullptr, nullptr) != napi_ok) return nullptr;
  const char *reason = "it has no entry point";
  if (void *entry = findEntry(env, path, reason))
    napi_create_function(env, ENTRY_NAME, NAPI_AUTO_LENGTH, callEntry, entry, &result);
  else
    napi_create_string_utf8(env, reason, NAPI_AUTO_LENGTH, &result);
  return result;
}
