/* Prints a run of items on all threads. */
#pragma once
#include "base.h"

/* Prints items begin … end − 1 at `text`, and gives where they end. It may overwrite NZ_PRINT_ROOM bytes more. */
typedef uint8_t *(*nz_printer)(const void *job, nz_count begin, nz_count end, uint8_t *text);

/* Prints n items at `text`, and counts their bytes in *length, which must start at 0. Each item takes at most `longest`
 * bytes, and `room` must be at least n · (longest + 1) + NZ_PRINT_ROOM. */
nz_status nz_print_pieces(nz_printer print, const void *job, nz_count n, nz_count longest, uint8_t *text, nz_count room,
                          nz_count *length);
