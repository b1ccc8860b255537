// Loads the shared libraries of users' custom kernels.
#pragma once
#include <node_api.h>

// openLibrary(path) gives the library's entry point as a function, or else the reason as a string.
napi_value openLibrary(napi_env env, napi_callback_info info);
