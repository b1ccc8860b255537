/* Prints integers, and lays out the shortest digits of floating-point numbers as text. */
#include "decimal.h"
#include "decimal_shortest.h"
#include <float.h>
#include <math.h>
#include <string.h>

/* Digits are copied in blocks of a constant size, which costs less than copying just as many as there are. */
enum { DIGIT_BLOCK = 40 };

/* A number gets an exponent if it would have more digits than this before its point, or more zeros right after it. */
enum { MOST_PLAIN_DIGITS = 17, MOST_LEADING_ZEROS = 4 };

static const uint64_t TEN_TO_THE_EIGHT = 100000000;
static const uint64_t ASCII_ZEROS = UINT64_C(0x3030303030303030);

/* The eight digits of a value below 10^8, one a byte, the first in the lowest. Each step halves all the groups of
 * digits in the word at once, and divides by multiplying. */
static inline uint64_t spread_digits(uint64_t value) {
  /* Two groups of four digits, in 32 bits each. */
  const uint64_t fours = (value / 10000) | ((value % 10000) << 32);

  /* Four pairs, in 16 bits each. Below 10^4, x / 100 is x · 10486 / 2^20. */
  const uint64_t hundreds = ((fours * 10486) >> 20) & UINT64_C(0x0000007f0000007f);
  const uint64_t pairs = hundreds | ((fours - 100 * hundreds) << 16);

  /* Eight digits. Below 100, x / 10 is x · 103 / 2^10. */
  const uint64_t tens = ((pairs * 103) >> 10) & UINT64_C(0x000f000f000f000f);
  return tens | ((pairs - 10 * tens) << 8);
}

/* Prints the result of spread_digits, without its first `skipped` digits. It always writes eight bytes. */
static inline uint8_t *put_digits(uint8_t *text, uint64_t digits, int skipped) {
  uint64_t characters = (digits | ASCII_ZEROS) >> (8 * skipped);
  if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) characters = __builtin_bswap64(characters);
  memcpy(text, &characters, 8);
  return text + 8 - skipped;
}

/* Prints a value below 10^8 as exactly eight digits. */
static inline uint8_t *print_padded(uint8_t *text, uint64_t value) { return put_digits(text, spread_digits(value), 0); }

/* Prints a value below 10^8 without leading zeros. A bit set in the last digit keeps that one, so that 0 is printed. */
static inline uint8_t *print_short(uint8_t *text, uint64_t value) {
  const uint64_t digits = spread_digits(value);
  const uint64_t last_digit = UINT64_C(1) << 56;
  const int leading_zeros = __builtin_ctzll(digits | last_digit) / 8;
  return put_digits(text, digits, leading_zeros);
}

uint8_t *nz_print_unsigned(uint8_t *text, uint64_t value) {
  if (value < TEN_TO_THE_EIGHT) return print_short(text, value);

  const uint64_t high = value / TEN_TO_THE_EIGHT;
  if (high < TEN_TO_THE_EIGHT) {
    text = print_short(text, high);
  } else {
    text = print_short(text, high / TEN_TO_THE_EIGHT);
    text = print_padded(text, high % TEN_TO_THE_EIGHT);
  }
  return print_padded(text, value % TEN_TO_THE_EIGHT);
}

/* As lay_out, in the form 1.25e+03. */
static inline uint8_t *lay_out_with_exponent(uint8_t *text, const uint8_t *digits, int count, int point, bool fortran) {
  const int exponent_size = point > 0 ? point - 1 : 1 - point;

  /* The point goes after the first digit. A lone digit is printed as 1, or for Fortran as 1.0. */
  text[0] = digits[0];
  text[1] = '.';
  memcpy(text + 2, digits + 1, DIGIT_BLOCK);
  if (count == 1) text[2] = '0';
  if (count > 1)
    text += count + 1;
  else
    text += fortran ? 3 : 1;

  /* The exponent is point − 1, with a sign and at least two digits. */
  *text++ = fortran ? 'E' : 'e';
  *text++ = point > 0 ? '+' : '-';
  if (exponent_size < 10) *text++ = '0';
  return print_short(text, (uint64_t)exponent_size);
}

/* Prints 0.DIGITS · 10^point, which has `count` digits. Two blocks must be readable at `digits`. */
static inline uint8_t *lay_out(uint8_t *text, const uint8_t *digits, int count, int point, bool fortran) {
  if (fortran || point > MOST_PLAIN_DIGITS || point < -MOST_LEADING_ZEROS)
    return lay_out_with_exponent(text, digits, count, point, fortran);

  /* The point is before the digits: 0.00125 */
  if (point <= 0) {
    memcpy(text, "0.000000", 8);
    memcpy(text + 2 - point, digits, DIGIT_BLOCK);
    return text + 2 - point + count;
  }

  /* The point is after them, and is left out: 12500 */
  memcpy(text, digits, DIGIT_BLOCK);
  if (count <= point) {
    memset(text + count, '0', MOST_PLAIN_DIGITS);
    return text + point;
  }

  /* The point is among them: 12.5 */
  text[point] = '.';
  memcpy(text + point + 1, digits + point, DIGIT_BLOCK);
  return text + count + 1;
}

uint8_t *nz_print_double(uint8_t *text, double value, bool fortran) {
  const uint64_t sign_bit = UINT64_C(1) << 63;
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);

  /* To avoid a branch on the sign, the minus is always written, and then kept or overwritten. NaN gets none. */
  const bool is_number = value == value;
  const bool has_minus = (bits & sign_bit) && is_number;
  *text = '-';
  text += has_minus;

  if (!isfinite(value)) {
    memcpy(text, is_number ? "inf" : "nan", 3);
    return text + 3;
  }

  /* Find the digits, and drop their trailing zeros. */
  int exponent = 0;
  const uint64_t shortest = value == 0 ? 0 : shortest_double(bits & ~sign_bit, &exponent);
  uint8_t digits[2 * DIGIT_BLOCK];
  const int length = (int)(nz_print_unsigned(digits, shortest) - digits);
  int count = length;
  while (count > 1 && digits[count - 1] == '0') count--;

  return lay_out(text, digits, count, length + exponent, fortran);
}

uint8_t *nz_print_long_double(uint8_t *text, long double value, bool fortran) {
  /* Zeros, infinities and NaN are the same as doubles. Only for the last two is value − value not 0. */
  if (LDBL_MANT_DIG == DBL_MANT_DIG || value == 0 || value - value != 0)
    return nz_print_double(text, (double)value, fortran);

  if (value < 0) *text++ = '-';

  uint8_t digits[2 * DIGIT_BLOCK];
  int point;
  const int count = nz_shortest_long_double(value < 0 ? -value : value, digits, &point);
  return lay_out(text, digits, count, point, fortran);
}
