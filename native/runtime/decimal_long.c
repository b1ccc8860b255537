/* The shortest digits of a long double, in exact arithmetic: Burger and Dybvig, "Printing floating-point numbers
 * quickly and accurately" (1996). The C library's printf follows the locale, and Windows' has no long double. */
#include "decimal.h"
#include <float.h>
#include <math.h>

/* A whole number, lowest word first, with no leading zero words. */
typedef struct {
  int length;
  uint32_t words[(LDBL_MAX_EXP + 2 * LDBL_MANT_DIG) / 32 + 4];
} natural;

static void multiply_add(natural *x, uint64_t factor, uint64_t carry) {
  for (int k = 0; k < x->length; k++, carry >>= 32) x->words[k] = (uint32_t)(carry += x->words[k] * factor);
  if (carry) x->words[x->length++] = (uint32_t)carry;
}

/* x · 2^twos · 10^tens, where a negative power counts as none. */
static void enlarge(natural *x, int twos, int tens) {
  for (; twos > 0; twos -= 32) multiply_add(x, UINT64_C(1) << nz_min(twos, 32), 0);
  for (; tens >= 9; tens -= 9) multiply_add(x, 1000000000, 0);
  for (; tens > 0; tens--) multiply_add(x, 10, 0);
}

static uint32_t word_of(const natural *x, int k) { return k < x->length ? x->words[k] : 0; }

/* The sign of a + b − c; b may be NULL. */
static int compare_sum(const natural *a, const natural *b, const natural *c) {
  int64_t lead = 0;
  for (int k = (int)nz_max(nz_max(a->length, c->length), b ? b->length : 0); k-- > 0 && lead >= -1 && lead <= 0;)
    lead = lead * (INT64_C(1) << 32) + word_of(a, k) + (b ? word_of(b, k) : 0) - word_of(c, k);
  return (lead > 0) - (lead < 0);
}

static void subtract(natural *x, const natural *y) {
  uint64_t borrow = 0;
  for (int k = 0; k < x->length; k++) {
    const uint64_t difference = (uint64_t)x->words[k] - word_of(y, k) - borrow;
    x->words[k] = (uint32_t)difference;
    borrow = difference >> 63;
  }
  while (x->length > 0 && x->words[x->length - 1] == 0) x->length--;
}

static void set_small(natural *x, uint32_t value) { x->length = 1, x->words[0] = value; }

/* The leading `bits` of a fraction below 1, as a whole number. */
static void set_significand(natural *x, long double fraction, int bits) {
  for (x->length = 0; bits > 0; bits -= 32) {
    const uint64_t factor = UINT64_C(1) << nz_min(bits, 32);
    const uint32_t word = (uint32_t)(fraction *= factor);
    fraction -= word;
    multiply_add(x, factor, word);
  }
}

int nz_shortest_long_double(long double value, uint8_t *digits, int *point) {
  /* The value is rest / unit, and all from (rest − below) / unit to (rest + above) / unit rounds to it. */
  natural rest, unit, below, above;
  int top, count = 0;
  const long double fraction = frexpl(value, &top);
  const int last = (int)nz_max(top, LDBL_MIN_EXP) - LDBL_MANT_DIG;
  set_significand(&rest, fraction, top - last);
  const int is_closed = !(rest.words[0] & 1);
  set_small(&unit, 1);
  set_small(&above, 2);
  set_small(&below, fraction == 0.5 && top > LDBL_MIN_EXP ? 1 : 2);
  enlarge(&rest, 2, 0);
  *point = (int)ceil((top - 1) * 0.30102999566398120 - 1e-9); /* Right, or one too few. */
  natural *const numerators[] = {&rest, &below, &above};
  for (int k = 0; k < 3; k++) enlarge(numerators[k], last - 2, -*point);
  enlarge(&unit, 2 - last, *point);
  for (; compare_sum(&rest, &above, &unit) + is_closed > 0; ++*point) enlarge(&unit, 0, 1);

  for (bool may_round_down = false, may_round_up = false; !may_round_down && !may_round_up;) {
    uint8_t digit = '0';
    for (int k = 0; k < 3; k++) enlarge(numerators[k], 0, 1);
    for (; compare_sum(&rest, NULL, &unit) >= 0; digit++) subtract(&rest, &unit);
    may_round_down = compare_sum(&rest, NULL, &below) - is_closed < 0;
    may_round_up = compare_sum(&rest, &above, &unit) + is_closed > 0;
    digits[count++] = digit + (may_round_up && (!may_round_down || compare_sum(&rest, &rest, &unit) + (digit & 1) > 0));
  }
  return count;
}
