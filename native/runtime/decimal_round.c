/* Rounds a scanned decimal to a binary type. One 64-bit product decides nearly every case, after Lemire, "Number
 * parsing at a gigabyte per second" (2021). The C library does the rest, from text with no decimal point in it. */
#include "decimal.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No halfway point between two binary128 numbers has this many digits, so one digit can stand for all later ones. */
enum { DECIDING_DIGITS = 11600, PLAIN_TEXT_BYTES = DECIDING_DIGITS + 16 };

/* An exponent of five digits is enough to overflow or underflow every type. */
enum { LARGEST_PLAIN_EXPONENT = 99999 };

/* Finds the IEEE bits, without the sign, in the type with this precision and exponent bias. False if the result is
 * subnormal or overflows, or if the number is too near a halfway point for 64 bits to decide. */
static inline bool round_quickly(const nz_decimal *number, int precision, int bias, uint64_t *bits) {
  *bits = 0;
  if (number->digits == 0) return true;
  if (number->exponent < NZ_LEAST_POWER || number->exponent > NZ_GREATEST_POWER) return false;

  /* Multiply the normalized digits by the leading 64 bits of the power of ten. */
  const nz_power_of_ten power = nz_powers_of_ten[number->exponent - NZ_LEAST_POWER];
  const int zeros = __builtin_clzll(number->digits);
  const uint64_t product = nz_high_product(number->digits << zeros, power.significand);

  /* The true product is below product + error: the power and the product are truncated, and perhaps the digits. */
  const uint64_t error = 2 + (number->is_cut ? (uint64_t)1 << zeros : 0);

  /* The product has 63 or 64 bits. Those beyond the precision are dropped, and decide the rounding. */
  const int dropped = 63 + (int)(product >> 63) - precision;
  const uint64_t half = (uint64_t)1 << (dropped - 1);
  const uint64_t rest = product & (2 * half - 1);
  const bool may_reach_half = half - rest <= error; /* If rest > half, the difference wraps and is huge. */
  if (may_reach_half) return false;

  const int biased_exponent = power.exponent + 64 - zeros + dropped + precision - 1 + bias;
  if (biased_exponent < 1 || biased_exponent > 2 * bias) return false;

  /* The significand's leading one, and any carry from rounding up, add to the exponent field. */
  const uint64_t exponent_field = (uint64_t)(biased_exponent - 1) << (precision - 1);
  const bool rounds_up = rest > half;
  *bits = exponent_field + (product >> dropped) + rounds_up;
  return true;
}

/* Writes the magnitude as DIGITSe±EXPONENT, which strtod reads alike in every locale. Gives `text`. */
static const char *plain_text(const nz_decimal *number, char *text) {
  nz_count exponent = number->last_exponent;
  int length = 0;

  /* Copy the significant digits after one zero. The last place is sticky: it is nonzero if any later digit is. */
  text[length++] = '0';
  for (const uint8_t *c = number->begin; c < number->end; c++) {
    const bool is_leading_zero = length == 1 && *c == '0';
    if (!nz_is_digit(*c) || is_leading_zero) continue;

    if (length < DECIDING_DIGITS) {
      text[length++] = (char)*c;
    } else {
      if (*c != '0') text[length - 1] = '1';
      exponent++;
    }
  }

  /* Append the exponent, in five digits. */
  const int size = (int)nz_min(exponent < 0 ? -exponent : exponent, LARGEST_PLAIN_EXPONENT);
  text[length++] = 'e';
  text[length++] = exponent < 0 ? '-' : '+';
  for (int place = 10000; place > 0; place /= 10) text[length++] = (char)('0' + size / place % 10);
  text[length] = '\0';
  return text;
}

static float nan_or_infinity(const nz_decimal *number) {
  if (number->kind == NZ_NAN) return NAN;
  return number->negative ? -INFINITY : INFINITY;
}

/* The slow paths round the magnitude. They are outlined to keep their large buffer out of the fast path's frame. */
NZ_OUTLINE float round_slowly_to_float(const nz_decimal *number) {
  char text[PLAIN_TEXT_BYTES];
  return strtof(plain_text(number, text), NULL);
}

NZ_OUTLINE double round_slowly_to_double(const nz_decimal *number) {
  char text[PLAIN_TEXT_BYTES];
  return strtod(plain_text(number, text), NULL);
}

float nz_decimal_to_float(const nz_decimal *number) {
  if (number->kind != NZ_FINITE) return nan_or_infinity(number);

  uint64_t bits;
  if (!round_quickly(number, FLT_MANT_DIG, FLT_MAX_EXP - 1, &bits))
    return number->negative ? -round_slowly_to_float(number) : round_slowly_to_float(number);

  const uint32_t with_sign = (uint32_t)bits | (uint32_t)number->negative << 31;
  float value;
  memcpy(&value, &with_sign, sizeof value);
  return value;
}

double nz_decimal_to_double(const nz_decimal *number) {
  if (number->kind != NZ_FINITE) return nan_or_infinity(number);

  uint64_t bits;
  if (!round_quickly(number, DBL_MANT_DIG, DBL_MAX_EXP - 1, &bits))
    return number->negative ? -round_slowly_to_double(number) : round_slowly_to_double(number);

  const uint64_t with_sign = bits | (uint64_t)number->negative << 63;
  double value;
  memcpy(&value, &with_sign, sizeof value);
  return value;
}

long double nz_decimal_to_long_double(const nz_decimal *number) {
  if (LDBL_MANT_DIG == DBL_MANT_DIG || number->kind != NZ_FINITE) return nz_decimal_to_double(number);

  const nz_count largest_exact_power = 27; /* 5^27 < 2^64 */
  long double value;
  if (!number->is_cut && llabs(number->exponent) <= largest_exact_power) {
    /* Both operands are exact, so the one operation rounds correctly (Clinger, 1990). */
    long double power = 1;
    for (nz_count k = llabs(number->exponent); k > 0; k--) power *= 10;
    value = number->exponent < 0 ? number->digits / power : number->digits * power;
  } else {
    char text[PLAIN_TEXT_BYTES];
    value = strtold(plain_text(number, text), NULL);
  }
  return number->negative ? -value : value;
}

/* magnitude = 10 · magnitude + digit. False if that overflows. */
static bool append_digit(uint64_t *magnitude, uint64_t digit) {
  if (__builtin_mul_overflow(*magnitude, 10, magnitude)) return false;
  return !__builtin_add_overflow(*magnitude, digit, magnitude);
}

nz_wholeness nz_decimal_to_magnitude(const nz_decimal *number, uint64_t *magnitude) {
  if (number->kind != NZ_FINITE) return NZ_NOT_WHOLE;

  /* A plain integer is already in `digits`. */
  *magnitude = number->digits;
  if (number->exponent == 0 && !number->is_cut) return NZ_WHOLE;

  /* Start one place above the first digit. */
  nz_count power = number->last_exponent;
  for (const uint8_t *c = number->begin; c < number->end; c++) power += nz_is_digit(*c);

  /* Take the digits down to the units. Any below those must be zeros, which is checked even after an overflow. */
  bool fits = true;
  *magnitude = 0;
  for (const uint8_t *c = number->begin; c < number->end; c++) {
    if (!nz_is_digit(*c)) continue;

    power--;
    if (power < 0) {
      if (*c != '0') return NZ_NOT_WHOLE;
    } else if (fits) {
      fits = append_digit(magnitude, (uint64_t)(*c - '0'));
    }
  }
  if (!fits) return NZ_TOO_LARGE;

  /* Append the zeros that the exponent stands for. Only 0 would never overflow, and its exponent may be huge. */
  if (*magnitude == 0) return NZ_WHOLE;
  for (; power > 0; power--)
    if (!append_digit(magnitude, 0)) return NZ_TOO_LARGE;
  return NZ_WHOLE;
}
