/* Splits a text into pieces of whole lines, and counts their lines and entries on all threads. */
#include "lines.h"
#include "memory.h"
#include "threads.h"
#include <string.h>

enum { PIECE_BYTES = 1 << 17 };

/* Lines are counted in vectors of LANES bytes. Each lane's count is an int8_t, which lasts for MOST_ROUNDS vectors. */
enum { LANES = 16, MOST_ROUNDS = INT8_MAX };
typedef int8_t byte_lanes __attribute__((vector_size(LANES)));

/* In ASCII the blanks and line ends come before the comment mark. A line that starts with a later character therefore
 * starts with its entry. */
#define LAST_NON_ENTRY '%'

const uint8_t *nz_next_line(const uint8_t *text, const uint8_t *end) {
  while (text < end && !nz_is_line_end(*text)) text++;

  if (end - text >= 2 && text[0] == '\r' && text[1] == '\n') return text + 2;
  return text + (text < end);
}

/* The fast count, for the usual piece: every line ends in LF or CRLF, and starts with its entry. Its lines and its
 * entries are then both as many as its LFs. False for any other piece. */
static bool count_usual_lines(nz_piece *piece) {
  const uint8_t *text = piece->begin;
  if (text == piece->end || *text <= LAST_NON_ENTRY || piece->end[-1] != '\n') return false;

  /* Look at each byte and the next, a vector at a time. A comparison gives −1 in the lanes where it holds. */
  nz_count lines = 0;
  while (piece->end - text > LANES) {
    byte_lanes line_feeds = {0};
    byte_lanes unusual = {0};
    for (int round = 0; round < MOST_ROUNDS && piece->end - text > LANES; round++) {
      byte_lanes here, next;
      memcpy(&here, text, LANES);
      memcpy(&next, text + 1, LANES);
      text += LANES;

      const byte_lanes may_lack_entry = (byte_lanes)((here == '\n') & (next <= LAST_NON_ENTRY));
      const byte_lanes is_lone_cr = (byte_lanes)((here == '\r') & (next != '\n'));
      unusual |= may_lack_entry | is_lone_cr;
      line_feeds -= (byte_lanes)(here == '\n');
    }

    for (int lane = 0; lane < LANES; lane++) {
      if (unusual[lane]) return false;
      lines += line_feeds[lane];
    }
  }

  /* Do the same for the remaining bytes, up to the final LF. */
  for (; text < piece->end - 1; text++) {
    if (text[0] == '\n' && text[1] <= LAST_NON_ENTRY) return false;
    if (text[0] == '\r' && text[1] != '\n') return false;
    lines += text[0] == '\n';
  }

  piece->lines = lines + 1;
  piece->entries = lines + 1;
  return true;
}

static void count_piece(void *job, nz_count k, int thread) {
  (void)thread;
  nz_piece *piece = (nz_piece *)job + k;
  if (count_usual_lines(piece)) return;

  for (const uint8_t *line = piece->begin; line < piece->end; line = nz_next_line(line, piece->end)) {
    const bool has_entry = !nz_is_line_over(nz_skip_blanks(line, piece->end), piece->end);
    piece->lines++;
    piece->entries += has_entry;
  }
}

nz_status nz_split_text(const uint8_t *text, nz_count length, nz_piece **made, nz_count *count) {
  /* There may be one short piece after the full ones, and one more closes the list. */
  nz_piece *pieces = nz_allocate_zeroed(length / PIECE_BYTES + 2, sizeof(nz_piece));
  *made = pieces;
  if (!pieces) return NZ_OUT_OF_MEMORY;

  /* Each piece takes PIECE_BYTES, and then the rest of the line. */
  const uint8_t *end = text + length;
  nz_count k = 0;
  for (; text < end; k++) {
    pieces[k].begin = text;
    text = nz_next_line(text + nz_min(PIECE_BYTES, end - text), end);
    pieces[k].end = text;
  }
  *count = k;
  return NZ_OK;
}

void nz_count_lines(nz_piece *pieces, nz_count count) {
  nz_parallel_for(NULL, nz_thread_count(), count, count_piece, pieces);

  for (nz_count k = 0; k < count; k++) {
    pieces[k + 1].first_line = pieces[k].first_line + pieces[k].lines;
    pieces[k + 1].first_entry = pieces[k].first_entry + pieces[k].entries;
  }
}
