#include "arena.h"
#include "memory.h"

enum { ALIGNMENT = 16, FIRST_CHUNK = 1 << 14, LARGEST_CHUNK = 1 << 23 };

/* Its blocks follow it. */
struct __attribute__((aligned(ALIGNMENT))) nz_chunk {
  nz_chunk *below, *above;
  size_t used, size;
};

/* The chunks above are all empty, and the first is too small. Half as much again keeps that from happening each time.
 */
static nz_chunk *replace_above(nz_chunk *below, size_t bytes) {
  const nz_count usual = below ? nz_min(2 * (nz_count)below->size, LARGEST_CHUNK) : FIRST_CHUNK;
  const size_t size = (size_t)nz_max((nz_count)(below && below->above ? bytes + bytes / 2 : bytes), usual);
  nz_chunk *above = below && below->above ? below->above->above : NULL;
  nz_chunk *chunk = nz_allocate((nz_count)(sizeof(nz_chunk) + size), 1);
  if (!chunk) return NULL;
  if (below) nz_free(below->above), below->above = chunk;
  if (above) above->below = chunk;
  *chunk = (nz_chunk){below, above, 0, size};
  return chunk;
}

void *nz_push(nz_arena *arena, nz_count count, size_t size) {
  if (count < 0 || (uint64_t)count > PTRDIFF_MAX / 2 / size) return NULL;
  const size_t bytes = ((size_t)count * size / ALIGNMENT + 1) * ALIGNMENT;
  nz_chunk *chunk = arena->current;
  if (!chunk || chunk->size - chunk->used < bytes) {
    chunk = chunk && chunk->above && chunk->above->size >= bytes ? chunk->above : replace_above(chunk, bytes);
    if (!chunk) return NULL;
    chunk->used = 0;
    arena->current = chunk;
  }
  chunk->used += bytes;
  return (char *)(chunk + 1) + chunk->used - bytes;
}

void nz_pop(nz_arena *arena, void *block) {
  size_t offset;
  while ((offset = (uintptr_t)block - (uintptr_t)(arena->current + 1)) >= arena->current->size)
    arena->current = arena->current->below;
  arena->current->used = offset;
}

void nz_free_arena(nz_arena *arena) {
  nz_chunk *chunk = arena->current;
  while (chunk && chunk->above) chunk = chunk->above;
  for (nz_chunk *below; chunk; chunk = below) {
    below = chunk->below;
    nz_free(chunk);
  }
  arena->current = NULL;
}
