/* Numbers to their shortest decimal text. Doubles follow Giulietti, "The Schubfach way to render doubles" (2020). */
#include "decimal.h"
#include <float.h>
#include <math.h>
#include <string.h>

/* Digits move in blocks of a constant size, which costs less than moving just as many as there are. */
enum { DIGIT_BLOCK = 40, MOST_PLAIN_DIGITS = 17, MOST_LEADING_ZEROS = 4 };

static const uint64_t EIGHT_DIGITS = 100000000, ASCII_ZEROS = UINT64_C(0x3030303030303030);

/* The digits of a value below 10^8, one a byte, the first in the lowest. It is halved into fours, pairs and ones. */
static inline uint64_t spread_digits(uint64_t value) {
  const uint64_t fours = value / 10000 | value % 10000 << 32;
  const uint64_t high_pairs = fours * 10486 >> 20 & UINT64_C(0x0000007f0000007f);
  const uint64_t pairs = high_pairs | (fours - 100 * high_pairs) << 16;
  const uint64_t tens = pairs * 103 >> 10 & UINT64_C(0x000f000f000f000f);
  return tens | (pairs - 10 * tens) << 8;
}

static inline uint8_t *put_digits(uint8_t *text, uint64_t digits, int skipped) {
  digits = (digits | ASCII_ZEROS) >> 8 * skipped;
  if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) digits = __builtin_bswap64(digits);
  memcpy(text, &digits, 8);
  return text + 8 - skipped;
}

static inline uint8_t *print_short(uint8_t *text, uint64_t value) {
  const uint64_t digits = spread_digits(value);
  return put_digits(text, digits, __builtin_ctzll(digits | UINT64_C(1) << 56) / 8);
}

uint8_t *nz_print_unsigned(uint8_t *text, uint64_t value) {
  if (value < EIGHT_DIGITS) return print_short(text, value);
  const uint64_t high = value / EIGHT_DIGITS;
  if (high < EIGHT_DIGITS)
    text = print_short(text, high);
  else
    text = put_digits(print_short(text, high / EIGHT_DIGITS), spread_digits(high % EIGHT_DIGITS), 0);
  return put_digits(text, spread_digits(value % EIGHT_DIGITS), 0);
}

static inline uint8_t *lay_out_with_exponent(uint8_t *text, const uint8_t *digits, int count, int point, bool fortran) {
  const int size = point > 0 ? point - 1 : 1 - point;
  text[0] = digits[0];
  text[1] = '.';
  memcpy(text + 2, digits + 1, DIGIT_BLOCK);
  if (count == 1) text[2] = '0';
  text += count > 1 ? count + 1 : fortran ? 3 : 1;
  *text++ = fortran ? 'E' : 'e';
  *text++ = point > 0 ? '+' : '-';
  if (size < 10) *text++ = '0';
  return print_short(text, (uint64_t)size);
}

/* 0.DIGITS · 10^point. Two blocks can be read from `digits`. */
static inline uint8_t *lay_out(uint8_t *text, const uint8_t *digits, int count, int point, bool fortran) {
  if (fortran || point > MOST_PLAIN_DIGITS || point < -MOST_LEADING_ZEROS)
    return lay_out_with_exponent(text, digits, count, point, fortran);
  if (point <= 0) {
    memcpy(text, "0.000000", 8);
    memcpy(text + 2 - point, digits, DIGIT_BLOCK);
    return text + 2 - point + count;
  }
  memcpy(text, digits, DIGIT_BLOCK);
  if (count <= point) {
    memset(text + count, '0', MOST_PLAIN_DIGITS);
    return text + point;
  }
  text[point] = '.';
  memcpy(text + point + 1, digits + point, DIGIT_BLOCK);
  return text + count + 1;
}

/* floor(x · power / 2^64), with its last bit set if that cut anything off. */
static inline uint64_t product_rounded_to_odd(nz_power_of_ten power, uint64_t x) {
  const uint64_t carried = nz_high_product(power.fraction + 1, x), middle = power.significand * x + carried;
  return (nz_high_product(power.significand, x) + (middle < carried)) | (middle > 1);
}

/* The shortest digits · 10^*exponent that rounds to the positive, finite double with these bits. The interval that
 * rounds to it, in units of that power of ten, holds a whole number, and at most one multiple of ten. */
static inline uint64_t shortest_double(uint64_t bits, int *exponent) {
  const uint64_t leading_one = UINT64_C(1) << 52, fraction = bits & (leading_one - 1);
  const int biased = (int)(bits >> 52), binary = (biased ? biased : 1) - 1075;
  const uint64_t significand = biased ? fraction | leading_one : fraction, is_open = significand & 1;
  const bool is_lopsided = fraction == 0 && biased > 1;
  *exponent = (binary * 1262611 - (is_lopsided ? 524031 : 0)) >> 22; /* floor(log10 of the interval's width) */
  const nz_power_of_ten power = nz_powers_of_ten[-*exponent - NZ_LEAST_POWER];
  const int shift = binary + power.exponent + 64;
  /* These three are in quarters. */
  const uint64_t low = product_rounded_to_odd(power, (4 * significand - 2 + is_lopsided) << shift) + is_open;
  const uint64_t exact = product_rounded_to_odd(power, 4 * significand << shift);
  const uint64_t high = product_rounded_to_odd(power, (4 * significand + 2) << shift) - is_open;
  const uint64_t below = exact / 4, round_below = below / 10 * 10;
  const bool has_round_below = low <= 4 * round_below, has_round_above = 4 * round_below + 40 <= high;
  const bool has_below = low <= 4 * below, has_above = 4 * below + 4 <= high;
  const bool is_above_nearer = exact + (below & 1) > 4 * below + 2;
  const uint64_t nearest = below + (has_below == has_above ? is_above_nearer : has_above);
  return has_round_below != has_round_above ? round_below + 10 * has_round_above : nearest;
}

uint8_t *nz_print_double(uint8_t *text, double value, bool fortran) {
  uint8_t digits[2 * DIGIT_BLOCK];
  uint64_t bits;
  int exponent = 0;
  memcpy(&bits, &value, sizeof bits);
  *text = '-';
  text += bits >> 63 && value == value;
  if (!isfinite(value)) return (uint8_t *)memcpy(text, value == value ? "inf" : "nan", 3) + 3;
  const int length =
      (int)(nz_print_unsigned(digits, value == 0 ? 0 : shortest_double(bits << 1 >> 1, &exponent)) - digits);
  int count = length;
  while (count > 1 && digits[count - 1] == '0') count--;
  return lay_out(text, digits, count, length + exponent, fortran);
}

uint8_t *nz_print_long_double(uint8_t *text, long double value, bool fortran) {
  uint8_t digits[2 * DIGIT_BLOCK];
  int point;
  if (LDBL_MANT_DIG == DBL_MANT_DIG || value == 0 || value - value != 0)
    return nz_print_double(text, (double)value, fortran);
  if (value < 0) *text++ = '-';
  const int count = nz_shortest_long_double(value < 0 ? -value : value, digits, &point);
  return lay_out(text, digits, count, point, fortran);
}
