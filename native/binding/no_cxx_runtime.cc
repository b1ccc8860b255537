// All that node-addon-api needs from the C++ library. With these, the binary depends on the C library alone.
#include <stddef.h>
#include <stdlib.h>

#pragma GCC visibility push(hidden)
void *operator new(size_t bytes) {
  void *memory = malloc(bytes ? bytes : 1);
  if (!memory) abort();
  return memory;
}
void operator delete(void *memory) noexcept { free(memory); }
void operator delete(void *memory, size_t) noexcept { free(memory); }
#pragma GCC visibility pop
