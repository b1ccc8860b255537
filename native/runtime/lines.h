/* Lines of entries in a text. A line ends in LF, CR or CRLF. One that is blank, or starts with %, holds no entry. */
#pragma once
#include "base.h"

/* Whole lines of a text, for one thread to parse. */
typedef struct {
  const uint8_t *begin, *end;
  nz_count lines, entries;          /* How many this piece has. */
  nz_count first_line, first_entry; /* How many all earlier pieces have. */
} nz_piece;

/* Splits the text into *count pieces, whose lines are not counted yet. The caller frees *pieces. */
nz_status nz_split_text(const uint8_t *text, nz_count length, nz_piece **pieces, nz_count *count);

/* Counts each piece's lines and entries. The totals are the first_line and first_entry of pieces[count]. */
void nz_count_lines(nz_piece *pieces, nz_count count);

static inline bool nz_is_blank(uint8_t c) { return c == ' ' || c == '\t'; }
static inline bool nz_is_line_end(uint8_t c) { return c == '\n' || c == '\r'; }

static inline const uint8_t *nz_skip_blanks(const uint8_t *text, const uint8_t *end) {
  while (text < end && nz_is_blank(*text)) text++;
  return text;
}

/* Whether nothing but a comment is left of the line. */
static inline bool nz_is_line_over(const uint8_t *text, const uint8_t *end) {
  return text == end || nz_is_line_end(*text) || *text == '%';
}

/* Where the next line begins, or `end`. */
const uint8_t *nz_next_line(const uint8_t *text, const uint8_t *end);
