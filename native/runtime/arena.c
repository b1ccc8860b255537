/* The scratch stack of arena.h, as a doubly linked list of chunks. Those above the current one are empty. */
#include "arena.h"
#include "memory.h"

/* In bytes. Each chunk is twice the last, up to LARGEST_CHUNK, unless one block needs more. */
enum { ALIGNMENT = 16, FIRST_CHUNK = 1 << 14, LARGEST_CHUNK = 1 << 23 };

/* The header of a chunk. Its `size` bytes for blocks follow it. */
struct __attribute__((aligned(ALIGNMENT))) nz_chunk {
  nz_chunk *below, *above;
  size_t used, size;
};

static char *blocks_of(nz_chunk *chunk) { return (char *)(chunk + 1); }

/* A chunk with room for `bytes`, right above `below`, which is NULL in an empty arena. NULL if memory runs out. */
static nz_chunk *chunk_above(nz_chunk *below, size_t bytes) {
  nz_chunk *spare = below ? below->above : NULL;
  if (spare && spare->size >= bytes) return spare;

  /* A spare chunk that is too small is replaced. Half as much again keeps that from happening at every push. */
  const size_t wanted = spare ? bytes + bytes / 2 : bytes;
  const nz_count usual = below ? nz_min(2 * (nz_count)below->size, LARGEST_CHUNK) : FIRST_CHUNK;
  const size_t size = (size_t)nz_max((nz_count)wanted, usual);
  nz_chunk *chunk = nz_allocate((nz_count)(sizeof(nz_chunk) + size), 1);
  if (!chunk) return NULL;

  /* Link the new chunk in the place of the spare one. */
  nz_chunk *above = spare ? spare->above : NULL;
  *chunk = (nz_chunk){.below = below, .above = above, .used = 0, .size = size};
  if (below) below->above = chunk;
  if (above) above->below = chunk;
  nz_free(spare);
  return chunk;
}

void *nz_push(nz_arena *arena, nz_count count, size_t size) {
  if (count < 0 || (uint64_t)count > PTRDIFF_MAX / 2 / size) return NULL;

  /* Even an empty block takes some bytes, so that its address lies within its chunk, where nz_pop looks for it. */
  const size_t bytes = ((size_t)count * size / ALIGNMENT + 1) * ALIGNMENT;

  /* Move up a chunk if the current one has no room. */
  nz_chunk *chunk = arena->current;
  if (!chunk || chunk->size - chunk->used < bytes) {
    chunk = chunk_above(chunk, bytes);
    if (!chunk) return NULL;
    chunk->used = 0;
    arena->current = chunk;
  }

  void *block = blocks_of(chunk) + chunk->used;
  chunk->used += bytes;
  return block;
}

/* For a block at a lower address than the chunk, the offset wraps and is huge. */
static size_t offset_in(nz_chunk *chunk, const void *block) { return (uintptr_t)block - (uintptr_t)blocks_of(chunk); }

void nz_pop(nz_arena *arena, void *block) {
  nz_chunk *chunk = arena->current;
  while (offset_in(chunk, block) >= chunk->size) chunk = chunk->below;

  chunk->used = offset_in(chunk, block);
  arena->current = chunk;
}

void nz_free_arena(nz_arena *arena) {
  /* Find the top chunk, and free them all from there down. */
  nz_chunk *chunk = arena->current;
  while (chunk && chunk->above) chunk = chunk->above;

  while (chunk) {
    nz_chunk *below = chunk->below;
    nz_free(chunk);
    chunk = below;
  }
  arena->current = NULL;
}
