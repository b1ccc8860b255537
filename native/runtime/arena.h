/* A stack of scratch blocks that never move. A zeroed nz_arena is empty. */
#pragma once
#include "base.h"

typedef struct nz_chunk nz_chunk;

typedef struct {
  nz_chunk *current;
} nz_arena;

/* Room for `count` elements, or NULL when there is none. */
void *nz_push(nz_arena *arena, nz_count count, size_t size);

/* Releases a block, and all that were pushed after it. Their memory is kept for later blocks. */
void nz_pop(nz_arena *arena, void *block);

/* Frees all the memory, and leaves the arena empty. */
void nz_free_arena(nz_arena *arena);
