/* Decimal text to numbers and back, correctly rounded and the same in every locale. */
#pragma once
#include "base.h"
#include "dispatch/shared.h"
#include <string.h>

typedef enum { NZ_FINITE, NZ_INFINITE, NZ_NAN } nz_decimal_kind;

/* ±digits · 10^exponent, where `digits` has the leading 19 digits at most. */
typedef struct {
  uint64_t digits;
  nz_count exponent;
  bool negative;
  bool is_cut; /* Whether `digits` is truncated: some later digit is not zero. */
  nz_decimal_kind kind;
  const uint8_t *begin, *end; /* The text of all the digits, with the point among them. */
  nz_count last_exponent;     /* The power of ten of the last digit in that text. */
} nz_decimal;

/* Reads a number such as 12, +.5, 1.5D+02, inf or NaN. Gives where it ends, or NULL if there is none. */
const uint8_t *nz_scan_decimal(const uint8_t *text, const uint8_t *end, nz_decimal *number);

float nz_decimal_to_float(const nz_decimal *number);
double nz_decimal_to_double(const nz_decimal *number);
long double nz_decimal_to_long_double(const nz_decimal *number);

typedef enum { NZ_WHOLE, NZ_NOT_WHOLE, NZ_TOO_LARGE } nz_wholeness;

/* The number's magnitude, if it is a whole number below 2^64. */
nz_wholeness nz_decimal_to_magnitude(const nz_decimal *number, uint64_t *magnitude);

/* These print the shortest text that reads back as the value, and give where it ends. They may overwrite
 * NZ_PRINT_ROOM bytes. `fortran` asks for the form 1.0E+00, whose point and exponent are always there. */

uint8_t *nz_print_unsigned(uint8_t *text, uint64_t value);
uint8_t *nz_print_double(uint8_t *text, double value, bool fortran);
uint8_t *nz_print_long_double(uint8_t *text, long double value, bool fortran);

/* Finds the shortest 0.DIGITS · 10^point that reads back as the positive, finite value. Gives the number of digits. */
int nz_shortest_long_double(long double value, uint8_t *digits, int *point);

/* 10^p is (significand + fraction / 2^64) · 2^exponent, rounded down. */
typedef struct {
  uint64_t significand, fraction;
  int32_t exponent;
} nz_power_of_ten;

enum { NZ_LEAST_POWER = -345, NZ_GREATEST_POWER = 345 };

/* 10^p is at [p − NZ_LEAST_POWER]. text/powers_of_ten.c.njk generates the table. */
extern const nz_power_of_ten nz_powers_of_ten[NZ_GREATEST_POWER - NZ_LEAST_POWER + 1];

static inline bool nz_is_digit(uint8_t c) { return (uint8_t)(c - '0') < 10; }

/* Lowers a capital letter. Other characters change too, but none becomes a letter. */
static inline uint8_t nz_lower_case(uint8_t c) { return c | 0x20; }

/* The number whose eight digits are the bytes of a word, the first in the lowest. Each step joins all neighbours at
 * once: digits into pairs, pairs into fours, and fours into the number. */
static inline uint32_t nz_eight_digits(uint64_t digits) {
  const uint64_t pairs = (digits * 10 + (digits >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
  const uint64_t fours = (pairs * 100 + (pairs >> 16)) & UINT64_C(0x0000ffff0000ffff);
  return (uint32_t)(fours * 10000 + (fours >> 32));
}

/* Appends the digits at `text` to *digits, which may wrap, and gives where they end. It takes eight bytes at a time, so
 * that no branch depends on the exact number of digits. */
static inline const uint8_t *nz_append_digits(const uint8_t *text, const uint8_t *end, uint64_t *digits) {
  static const uint32_t powers[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
  const uint64_t each_byte = UINT64_C(0x0101010101010101);

  if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
    for (; end - text >= 8; text += 8) {
      /* Turn '0' … '9' into 0 … 9. Every other byte becomes 10 or more. */
      uint64_t word;
      memcpy(&word, text, 8);
      word ^= '0' * each_byte;

      /* A byte of 10 or more has its top bit set, or gets it by adding 128 − 10. A carry spoils only later bytes. */
      const uint64_t non_digits = ((word + (0x80 - 10) * each_byte) | word) & (0x80 * each_byte);
      if (non_digits) {
        /* Shift out all from the first non-digit on. That takes two shifts, since one by 64 bits is undefined. */
        const int count = __builtin_ctzll(non_digits) / 8;
        const uint64_t zero_padded = word << 8 << (56 - 8 * count);
        *digits = *digits * powers[count] + nz_eight_digits(zero_padded);
        return text + count;
      }
      *digits = *digits * 100000000 + nz_eight_digits(word);
    }
  }

  /* Near the end of the text, or on a big-endian machine, take one digit at a time. */
  for (; text < end && nz_is_digit(*text); text++) *digits = *digits * 10 + (uint64_t)(*text - '0');
  return text;
}

/* floor(a · b / 2^64) */
static inline uint64_t nz_high_product(uint64_t a, uint64_t b) {
#if defined(__SIZEOF_INT128__) && !defined(__wasm__)
  return (uint64_t)((__uint128_t)a * b >> 64);
#else
  /* Long multiplication, in halves of 32 bits. */
  const uint64_t a_low = (uint32_t)a;
  const uint64_t a_high = a >> 32;
  const uint64_t b_low = (uint32_t)b;
  const uint64_t b_high = b >> 32;

  const uint64_t middle = a_high * b_low + (a_low * b_low >> 32);
  const uint64_t other_middle = a_low * b_high + (uint32_t)middle;
  return a_high * b_high + (middle >> 32) + (other_middle >> 32);
#endif
}
