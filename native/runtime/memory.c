/* Scratch memory from the C library's allocator. WebAssembly has binding/wasm_memory.c instead. */
#include "memory.h"
#include "ledger.h"
#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

static bool is_addressable(nz_count count, size_t size) { return count >= 0 && (uint64_t)count <= PTRDIFF_MAX / size; }

void *nz_allocate(nz_count count, size_t size) {
  if (!is_addressable(count, size)) return NULL;
  if (!nz_may_allocate()) return NULL;

  const size_t bytes = (size_t)nz_max(count, 1) * size;
  void *memory = malloc(bytes);
  if (memory) nz_prefer_huge_pages(memory, bytes);
  return nz_note_allocated(memory);
}

void *nz_allocate_zeroed(nz_count count, size_t size) {
  if (!is_addressable(count, size)) return NULL;
  if (!nz_may_allocate()) return NULL;

  void *memory = calloc((size_t)nz_max(count, 1), size);
  if (memory) nz_prefer_huge_pages(memory, (size_t)count * size);
  return nz_note_allocated(memory);
}

void nz_free(void *memory) { free(nz_note_freed(memory)); }

void nz_prefer_huge_pages(const void *memory, size_t bytes) {
#if defined(__linux__) && defined(MADV_HUGEPAGE)
  /* Only the whole huge pages within the block are advised. */
  const uintptr_t huge_page = (uintptr_t)2 << 20;
  const uintptr_t begin = ((uintptr_t)memory + huge_page - 1) & ~(huge_page - 1);
  const uintptr_t end = ((uintptr_t)memory + bytes) & ~(huge_page - 1);
  if (begin < end) madvise((void *)begin, end - begin, MADV_HUGEPAGE);
#else
  (void)memory;
  (void)bytes;
#endif
}

void nz_keep_freed_memory(void) {
#ifdef __GLIBC__
  /* Freeing a mapped block of up to 32 MB raises glibc's mmap threshold to its size, and the trim threshold to twice
   * that: see mallopt(3), on the dynamic mmap threshold. A process that has set its own thresholds is not affected.
   * `volatile` keeps the compiler from dropping the two calls. */
  const size_t nearly_32_mb = (size_t)31 << 20;
  void *volatile untouched = malloc(nearly_32_mb);
  free(untouched);
#endif
}
