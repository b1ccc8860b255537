/* Each piece prints where it would begin if all before it were as long as can be. Then the gaps are closed. */
#include "print_pieces.h"
#include "decimal.h"
#include "threads.h"
#include <string.h>

enum { LEAST_PIECE = 1024, MOST_PIECES = 256 };

typedef struct {
  nz_printer print;
  const void *job;
  nz_count n, pieces, stride;
  uint8_t *text, *ends[MOST_PIECES];
} printing;

static uint8_t *start_of(const printing *p, nz_count piece) {
  return p->text + nz_share(p->n, piece, p->pieces) * p->stride;
}

static void print_piece(void *job, nz_count piece, int thread) {
  printing *p = job;
  (void)thread;
  p->ends[piece] =
      p->print(p->job, nz_share(p->n, piece, p->pieces), nz_share(p->n, piece + 1, p->pieces), start_of(p, piece));
}

nz_status nz_print_pieces(nz_printer print, const void *job, nz_count n, nz_count longest, uint8_t *text, nz_count room,
                          nz_count *length) {
  printing p = {print, job, n, nz_clamp(n / LEAST_PIECE, 1, MOST_PIECES), longest + 1, text, {NULL}};
  if (room < n * p.stride + NZ_PRINT_ROOM) return NZ_BAD_LENGTH;
  nz_parallel_for(NULL, nz_thread_count(), p.pieces, print_piece, &p);
  for (nz_count piece = 0; piece < p.pieces; piece++) {
    const size_t bytes = (size_t)(p.ends[piece] - start_of(&p, piece));
    memmove(text + *length, start_of(&p, piece), bytes);
    *length += (nz_count)bytes;
  }
  return NZ_OK;
}
