// All that node-addon-api needs from the C++ library. With these, the binary depends on the C library alone.
#include <stddef.h>
#include <stdlib.h>

void *operator new(size_t bytes) {
  void *memory = malloc(bytes ? bytes : 1);
  if (!memory) abort();
  return memory;
}

void operator delete(void *memory) noexcept { free(memory); }
void operator delete(void *memory, size_t) noexcept { free(memory); }

// Compilers export these three operators whatever the visibility flags say, so they are hidden by their mangled names.
#if defined(__APPLE__)
__asm__(".private_extern __Znwm\n.private_extern __ZdlPv\n.private_extern __ZdlPvm");
#elif defined(__ELF__) && defined(__LP64__)
__asm__(".hidden _Znwm, _ZdlPv, _ZdlPvm");
#endif
