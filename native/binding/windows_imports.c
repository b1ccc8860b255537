/* Finds the Node-API functions when the addon loads on Windows. There an import names its file, so an addon linked
 * against node.exe cannot load in electron.exe. Instead, the pointers that imported calls go through are defined here,
 * and filled from whichever program is running. */
#include <windows.h>

#define NZ_IMPORT(name) FARPROC __imp_##name;
#include "node_api_functions.h"
#undef NZ_IMPORT

__attribute__((constructor)) static void find_node_api(void) {
  HMODULE host = GetModuleHandleW(L"libnode.dll");
  if (!host) host = GetModuleHandleW(NULL);

#define NZ_IMPORT(name) __imp_##name = GetProcAddress(host, #name);
#include "node_api_functions.h"
}
