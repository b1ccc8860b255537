/* runtime/memory.h for WebAssembly. Zig's own malloc rounds sizes up to powers of two and never joins free blocks,
 * which would waste most of the 4 GiB. Few blocks are live at once, so this allocator is first fit: it takes the first
 * gap between them that is large enough. */
#include "runtime/ledger.h"
#include "runtime/memory.h"
#include <string.h>

enum { PAGE_BYTES = 1 << 16, ALIGNMENT = 16 };

/* The header before each live block. The blocks are listed by address, from an empty one at the start of the heap. */
typedef struct __attribute__((aligned(ALIGNMENT))) block {
  struct block *previous, *next;
  uint64_t end; /* The address after the block's last byte. */
} block;

extern char __heap_base;
static block first;

static uint64_t align(uint64_t address) { return (address + ALIGNMENT - 1) & ~(uint64_t)(ALIGNMENT - 1); }

/* Grows the module's memory to at least `end` bytes. False if it cannot. */
static bool grow_to(uint64_t end) {
  if (end >= UINT32_MAX) return false;

  const nz_count missing_pages = nz_divide_up((nz_count)end, PAGE_BYTES) - (nz_count)__builtin_wasm_memory_size(0);
  if (missing_pages <= 0) return true;
  return __builtin_wasm_memory_grow(0, (size_t)missing_pages) != SIZE_MAX;
}

void *nz_allocate(nz_count count, size_t size) {
  if (count < 0 || (uint64_t)count > UINT32_MAX / size) return NULL;
  if (!nz_may_allocate()) return NULL;
  const uint64_t bytes = sizeof(block) + align((uint64_t)count * size);

  /* Find the first block with enough room after it. After the last one, the memory may have to grow. */
  first.end = align((uintptr_t)&__heap_base);
  block *before = &first;
  while (before->next && before->end + bytes > (uintptr_t)before->next) before = before->next;
  if (!before->next) {
    if (!grow_to(before->end + bytes)) return NULL;
  }

  /* Link the new block in. */
  block *made = (block *)(uintptr_t)before->end;
  *made = (block){.previous = before, .next = before->next, .end = before->end + bytes};
  if (made->next) made->next->previous = made;
  before->next = made;
  return nz_note_allocated(made + 1);
}

void *nz_allocate_zeroed(nz_count count, size_t size) {
  void *memory = nz_allocate(count, size);
  if (memory) memset(memory, 0, (size_t)count * size);
  return memory;
}

void nz_free(void *memory) {
  if (!memory) return;
  nz_note_freed(memory);

  /* Unlinking the block makes it part of a gap. */
  const block *freed = (block *)memory - 1;
  freed->previous->next = freed->next;
  if (freed->next) freed->next->previous = freed->previous;
}

/* WebAssembly has no huge pages, and never gives memory back. */
void nz_prefer_huge_pages(const void *memory, size_t bytes) {
  (void)memory;
  (void)bytes;
}

void nz_keep_freed_memory(void) {}
