/* runtime/memory.h for WebAssembly. Zig's own malloc rounds sizes up to powers of two and never joins free blocks,
 * which would waste most of the 4 GiB. Few blocks are live at once, so this takes the first gap between them. */
#include "runtime/ledger.h"
#include "runtime/memory.h"
#include <string.h>

enum { PAGE_BYTES = 1 << 16, ALIGNMENT = 16 };

/* Goes before each live block. They are listed by address, from an empty one at the start of the heap. */
typedef struct __attribute__((aligned(ALIGNMENT))) block {
  struct block *previous, *next;
  uint64_t end;
} block;

extern char __heap_base;
static block first;

static uint64_t align(uint64_t address) { return (address + ALIGNMENT - 1) & ~(uint64_t)(ALIGNMENT - 1); }

static bool grow_to(uint64_t end) {
  const nz_count missing = nz_divide_up((nz_count)end, PAGE_BYTES) - (nz_count)__builtin_wasm_memory_size(0);
  return end < UINT32_MAX && (missing <= 0 || __builtin_wasm_memory_grow(0, (size_t)missing) != SIZE_MAX);
}

void *nz_allocate(nz_count count, size_t size) {
  if (count < 0 || (uint64_t)count > UINT32_MAX / size || !nz_may_allocate()) return NULL;
  const uint64_t bytes = sizeof(block) + align((uint64_t)count * size);
  block *before = &first;
  first.end = align((uintptr_t)&__heap_base);
  while (before->next && before->end + bytes > (uintptr_t)before->next) before = before->next;
  if (!before->next && !grow_to(before->end + bytes)) return NULL;
  block *made = (block *)(uintptr_t)before->end;
  *made = (block){before, before->next, before->end + bytes};
  if (made->next) made->next->previous = made;
  before->next = made;
  return nz_note_allocated(made + 1);
}

void *nz_allocate_zeroed(nz_count count, size_t size) {
  void *memory = nz_allocate(count, size);
  return memory ? memset(memory, 0, (size_t)count * size) : NULL;
}

void nz_free(void *memory) {
  if (!nz_note_freed(memory)) return;
  const block *freed = (block *)memory - 1;
  freed->previous->next = freed->next;
  if (freed->next) freed->next->previous = freed->previous;
}

void nz_prefer_huge_pages(const void *memory, size_t bytes) { (void)memory, (void)bytes; }
void nz_keep_freed_memory(void) {}
