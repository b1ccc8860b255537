/* The shortest digits of a long double, in exact arithmetic: Burger and Dybvig, "Printing floating-point numbers
 * quickly and accurately" (1996). The C library's printf follows the locale, and Windows' has no long double. */
#include "decimal.h"
#include <float.h>
#include <math.h>

enum { WORD_BITS = 32 };

static const double LOG10_OF_TWO = 0.30102999566398120;

/* A big integer, lowest word first, with no leading zero words. */
typedef struct {
  int length;
  uint32_t words[(LDBL_MAX_EXP + 2 * LDBL_MANT_DIG) / WORD_BITS + 4];
} natural;

/* x = x · factor + carry, for a factor of at most 2^32. */
static void multiply_add(natural *x, uint64_t factor, uint64_t carry) {
  for (int k = 0; k < x->length; k++) {
    carry += x->words[k] * factor;
    x->words[k] = (uint32_t)carry;
    carry >>= WORD_BITS;
  }

  if (carry) {
    x->words[x->length] = (uint32_t)carry;
    x->length++;
  }
}

/* x = x · 2^twos · 10^tens, where a negative power counts as none. 10^9 is the largest power of ten in a word. */
static void enlarge(natural *x, int twos, int tens) {
  for (; twos > 0; twos -= WORD_BITS) multiply_add(x, UINT64_C(1) << nz_min(twos, WORD_BITS), 0);
  for (; tens >= 9; tens -= 9) multiply_add(x, 1000000000, 0);
  for (; tens > 0; tens--) multiply_add(x, 10, 0);
}

static uint32_t word_of(const natural *x, int k) { return k < x->length ? x->words[k] : 0; }

/* The sign of a + b − c; b may be NULL. */
static int compare_sum(const natural *a, const natural *b, const natural *c) {
  const int length = (int)nz_max(nz_max(a->length, c->length), b ? b->length : 0);

  /* `lead` is a + b − c in the words from k up. The lower words add more than −1 and less than 2 to it. */
  int64_t lead = 0;
  for (int k = length - 1; k >= 0; k--) {
    lead = lead * (INT64_C(1) << WORD_BITS) + word_of(a, k) + (b ? word_of(b, k) : 0) - word_of(c, k);
    if (lead > 0) return 1;
    if (lead < -1) return -1;
  }
  return lead < 0 ? -1 : 0;
}

/* x = x − y, for y ≤ x. */
static void subtract(natural *x, const natural *y) {
  uint64_t borrow = 0;
  for (int k = 0; k < x->length; k++) {
    const uint64_t difference = (uint64_t)x->words[k] - word_of(y, k) - borrow;
    x->words[k] = (uint32_t)difference;
    borrow = difference >> 63;
  }

  while (x->length > 0 && x->words[x->length - 1] == 0) x->length--;
}

static void set_small(natural *x, uint32_t value) {
  x->length = 1;
  x->words[0] = value;
}

/* Sets x to the leading `bits` of a fraction below 1, as a whole number. */
static void set_significand(natural *x, long double fraction, int bits) {
  x->length = 0;
  for (; bits > 0; bits -= WORD_BITS) {
    const uint64_t factor = UINT64_C(1) << nz_min(bits, WORD_BITS);
    fraction *= factor;
    const uint32_t word = (uint32_t)fraction;
    fraction -= word;
    multiply_add(x, factor, word);
  }
}

/* What is left to print is rest / unit. Everything from (rest − below) / unit to (rest + above) / unit rounds to the
 * same long double. The paper calls these r, s, m⁻ and m⁺. */
typedef struct {
  natural rest, unit, below, above;
  bool is_closed; /* Whether the two ends round to it too. Ties go to an even significand. */
} rounding_interval;

static void enlarge_numerators(rounding_interval *interval, int twos, int tens) {
  enlarge(&interval->rest, twos, tens);
  enlarge(&interval->below, twos, tens);
  enlarge(&interval->above, twos, tens);
}

static bool reaches_zero(const rounding_interval *interval) {
  const int sign = compare_sum(&interval->rest, NULL, &interval->below);
  return interval->is_closed ? sign <= 0 : sign < 0;
}

static bool reaches_one(const rounding_interval *interval) {
  const int sign = compare_sum(&interval->rest, &interval->above, &interval->unit);
  return interval->is_closed ? sign >= 0 : sign > 0;
}

/* Sets the interval of value / 10^point, for the least point that keeps all of it below 1. Gives that point. */
static int set_scaled_interval(rounding_interval *interval, long double value) {
  /* value = significand · 2^last_bit, and is below 2^top_bit. A subnormal has fewer bits. */
  int top_bit;
  const long double fraction = frexpl(value, &top_bit);
  const int last_bit = (int)nz_max(top_bit, LDBL_MIN_EXP) - LDBL_MANT_DIG;
  set_significand(&interval->rest, fraction, top_bit - last_bit);
  interval->is_closed = interval->rest.words[0] % 2 == 0;

  /* Count in quarters of the last bit. The interval reaches halfway to each neighbour, and the neighbour below a power
   * of two is half as far. */
  const bool is_lopsided = fraction == 0.5 && top_bit > LDBL_MIN_EXP;
  const int quarter_bit = last_bit - 2;
  enlarge(&interval->rest, 2, 0);
  set_small(&interval->unit, 1);
  set_small(&interval->above, 2);
  set_small(&interval->below, is_lopsided ? 1 : 2);

  /* Multiply by 2^quarter_bit / 10^point, with an estimate of the point that is right or one too small. */
  int point = (int)ceil((top_bit - 1) * LOG10_OF_TWO - 1e-9);
  enlarge_numerators(interval, quarter_bit, -point);
  enlarge(&interval->unit, -quarter_bit, point);

  /* Correct the estimate. */
  while (reaches_one(interval)) {
    enlarge(&interval->unit, 0, 1);
    point++;
  }
  return point;
}

/* Multiplies by ten, and takes off the whole part. */
static int take_digit(rounding_interval *interval) {
  enlarge_numerators(interval, 0, 1);

  int digit = 0;
  while (compare_sum(&interval->rest, NULL, &interval->unit) >= 0) {
    subtract(&interval->rest, &interval->unit);
    digit++;
  }
  return digit;
}

/* Whether digit + 1 is nearer to the value than `digit`, with ties to even. */
static bool is_above_nearer(const rounding_interval *interval, int digit) {
  const int sign = compare_sum(&interval->rest, &interval->rest, &interval->unit);
  return sign > 0 || (sign == 0 && digit % 2 == 1);
}

int nz_shortest_long_double(long double value, uint8_t *digits, int *point) {
  rounding_interval interval;
  *point = set_scaled_interval(&interval, value);

  /* Generate digits until rounding the last one, down or up, gives a number in the interval. */
  for (int count = 1;; count++) {
    const int digit = take_digit(&interval);
    const bool may_round_down = reaches_zero(&interval);
    const bool may_round_up = reaches_one(&interval);
    const bool rounds_up = may_round_down && may_round_up ? is_above_nearer(&interval, digit) : may_round_up;

    digits[count - 1] = (uint8_t)('0' + digit + rounds_up);
    if (may_round_down || may_round_up) return count;
  }
}
