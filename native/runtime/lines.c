#include "lines.h"
#include "memory.h"
#include "threads.h"
#include <string.h>

enum { PIECE_BYTES = 1 << 17 };

const uint8_t *nz_next_line(const uint8_t *text, const uint8_t *end) {
  while (text < end && !nz_is_line_end(*text)) text++;
  if (end - text >= 2 && text[0] == '\r' && text[1] == '\n') return text + 2;
  return text + (text < end);
}

/* Counts sixteen bytes at a time, for the usual piece: every line ends in LF or CRLF, and starts with its entry.
 * False for any other piece. */
static bool count_usual_lines(nz_piece *piece) {
  typedef int8_t block __attribute__((vector_size(16)));
  const uint8_t *text = piece->begin;
  nz_count lines = 0;
  if (text == piece->end || *text <= '%' || piece->end[-1] != '\n') return false;
  while (piece->end - text > 16) {
    block ends = {0}, unusual = {0}, here, next;
    for (int round = 0; round < 127 && piece->end - text > 16; round++, text += 16) {
      memcpy(&here, text, 16);
      memcpy(&next, text + 1, 16);
      ends -= (block)(here == '\n');
      unusual |= (block)(((here == '\n') & (next <= '%')) | ((here == '\r') & (next != '\n')));
    }
    for (int lane = 0; lane < 16; lane++) {
      if (unusual[lane]) return false;
      lines += ends[lane];
    }
  }
  for (; text < piece->end - 1; text++) {
    if ((text[0] == '\n' && text[1] <= '%') || (text[0] == '\r' && text[1] != '\n')) return false;
    lines += text[0] == '\n';
  }
  piece->lines = piece->entries = lines + 1;
  return true;
}

static void count_piece(void *job, nz_count k, int thread) {
  nz_piece *piece = (nz_piece *)job + k;
  (void)thread;
  if (count_usual_lines(piece)) return;
  for (const uint8_t *line = piece->begin; line < piece->end; line = nz_next_line(line, piece->end)) {
    piece->lines++;
    piece->entries += !nz_is_line_over(nz_skip_blanks(line, piece->end), piece->end);
  }
}

nz_status nz_split_text(const uint8_t *text, nz_count length, nz_piece **made, nz_count *count) {
  const uint8_t *end = text + length;
  nz_piece *pieces = *made = nz_allocate_zeroed(length / PIECE_BYTES + 2, sizeof(nz_piece));
  if (!pieces) return NZ_OUT_OF_MEMORY;
  for (*count = 0; text < end; ++*count) {
    pieces[*count].begin = text;
    text = pieces[*count].end = nz_next_line(text + nz_min(PIECE_BYTES, end - text), end);
  }
  return NZ_OK;
}

void nz_count_lines(nz_piece *pieces, nz_count count) {
  nz_parallel_for(NULL, nz_thread_count(), count, count_piece, pieces);
  for (nz_count k = 0; k < count; k++) {
    pieces[k + 1].first_line = pieces[k].first_line + pieces[k].lines;
    pieces[k + 1].first_entry = pieces[k].first_entry + pieces[k].entries;
  }
}
