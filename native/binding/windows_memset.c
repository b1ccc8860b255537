/* A fast memset for Windows, where Zig would link one of its own that writes one byte at a time. */
#include <stddef.h>

#ifdef __x86_64__
void *memset(void *memory, int byte, size_t bytes) {
  void *to = memory;
  __asm__ volatile("rep stosb" : "+D"(to), "+c"(bytes) : "a"(byte) : "memory");
  return memory;
}
#endif
