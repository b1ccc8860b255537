/* Prints a run of items on all threads, in pieces. Each piece is printed where it would begin if all the items before
 * it were as long as can be. Then the gaps are closed. */
#include "print_pieces.h"
#include "decimal.h"
#include "threads.h"
#include <string.h>

/* A piece has at least LEAST_PIECE items, unless it is the only one. The spare byte of each item then adds up to more
 * than the NZ_PRINT_ROOM bytes that a printer may overwrite, so no piece writes into the next. */
enum { LEAST_PIECE = 1024, MOST_PIECES = 256 };

typedef struct {
  nz_printer print;
  const void *job;
  nz_count n, pieces;
  nz_count stride; /* The bytes set aside for each item. */
  uint8_t *text;
  uint8_t *ends[MOST_PIECES]; /* Where each piece's text ends. */
} printing;

static nz_count first_item_of(const printing *p, nz_count piece) { return nz_share(p->n, piece, p->pieces); }

static uint8_t *start_of(const printing *p, nz_count piece) { return p->text + first_item_of(p, piece) * p->stride; }

static void print_piece(void *job, nz_count piece, int thread) {
  (void)thread;
  printing *p = job;
  p->ends[piece] = p->print(p->job, first_item_of(p, piece), first_item_of(p, piece + 1), start_of(p, piece));
}

nz_status nz_print_pieces(nz_printer print, const void *job, nz_count n, nz_count longest, uint8_t *text, nz_count room,
                          nz_count *length) {
  printing p = {
      .print = print,
      .job = job,
      .n = n,
      .pieces = nz_clamp(n / LEAST_PIECE, 1, MOST_PIECES),
      .stride = longest + 1,
      .text = text,
  };
  if (room < n * p.stride + NZ_PRINT_ROOM) return NZ_BAD_LENGTH;

  nz_parallel_for(NULL, nz_thread_count(), p.pieces, print_piece, &p);

  /* Close the gaps. */
  for (nz_count piece = 0; piece < p.pieces; piece++) {
    const uint8_t *start = start_of(&p, piece);
    const size_t bytes = (size_t)(p.ends[piece] - start);
    memmove(text + *length, start, bytes);
    *length += (nz_count)bytes;
  }
  return NZ_OK;
}
