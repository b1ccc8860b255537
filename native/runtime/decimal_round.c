/* Rounds a scanned decimal to a binary type. One 64-bit product decides nearly every case, after Lemire, "Number
 * parsing at a gigabyte per second" (2021). The C library does the rest, from text with no decimal point in it. */
#include "decimal.h"
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No halfway point between two binary128 numbers has this many digits, so one digit can stand for all later ones. */
enum { DECIDING_DIGITS = 11600, PLAIN_TEXT_BYTES = DECIDING_DIGITS + 16 };

/* The IEEE bits, without the sign, of a normal number with this precision and bias. False if it is too close to call.
 */
static inline bool round_quickly(const nz_decimal *number, int precision, int bias, uint64_t *bits) {
  *bits = 0;
  if (number->digits == 0) return true;
  if (number->exponent < NZ_LEAST_POWER || number->exponent > NZ_GREATEST_POWER) return false;
  const nz_power_of_ten power = nz_powers_of_ten[number->exponent - NZ_LEAST_POWER];
  const int zeros = __builtin_clzll(number->digits);
  const uint64_t product = nz_high_product(number->digits << zeros, power.significand);
  /* The true product is below product + error: the power and the product are cut, and perhaps the digits. */
  const uint64_t error = 2 + (number->is_cut ? (uint64_t)1 << zeros : 0);
  const int dropped = 63 + (int)(product >> 63) - precision;
  const uint64_t half = (uint64_t)1 << (dropped - 1), rest = product & (2 * half - 1);
  if (half - rest <= error) return false;
  const int biased = power.exponent + 64 - zeros + dropped + precision - 1 + bias;
  if (biased < 1 || biased > 2 * bias) return false;
  /* The significand's leading one, and any carry out of it, add to the exponent. */
  *bits = ((uint64_t)(biased - 1) << (precision - 1)) + (product >> dropped) + (rest > half);
  return true;
}

/* The magnitude as DIGITSe±EXPONENT, which every locale reads alike. */
static const char *plain_text(const nz_decimal *number, char *text) {
  nz_count exponent = number->last_exponent;
  int length = 0;
  text[length++] = '0';
  for (const uint8_t *c = number->begin; c < number->end; c++) {
    if (!nz_is_digit(*c) || (length == 1 && *c == '0')) continue;
    if (length < DECIDING_DIGITS) {
      text[length++] = (char)*c;
    } else {
      if (*c != '0') text[length - 1] = '1';
      exponent++;
    }
  }
  const int size = (int)nz_min(exponent < 0 ? -exponent : exponent, 99999);
  text[length++] = 'e';
  text[length++] = exponent < 0 ? '-' : '+';
  for (int place = 10000; place > 0; place /= 10) text[length++] = (char)('0' + size / place % 10);
  text[length] = 0;
  return text;
}

static float special_value(const nz_decimal *number) {
  return number->kind == NZ_NAN ? NAN : number->negative ? -INFINITY : INFINITY;
}

NZ_OUTLINE float round_slowly_to_float(const nz_decimal *number) {
  char text[PLAIN_TEXT_BYTES];
  return strtof(plain_text(number, text), NULL);
}

NZ_OUTLINE double round_slowly_to_double(const nz_decimal *number) {
  char text[PLAIN_TEXT_BYTES];
  return strtod(plain_text(number, text), NULL);
}

float nz_decimal_to_float(const nz_decimal *number) {
  uint64_t bits;
  float value;
  if (number->kind != NZ_FINITE) return special_value(number);
  if (!round_quickly(number, FLT_MANT_DIG, FLT_MAX_EXP - 1, &bits))
    return number->negative ? -round_slowly_to_float(number) : round_slowly_to_float(number);
  const uint32_t with_sign = (uint32_t)bits | (uint32_t)number->negative << 31;
  memcpy(&value, &with_sign, sizeof value);
  return value;
}

double nz_decimal_to_double(const nz_decimal *number) {
  uint64_t bits;
  double value;
  if (number->kind != NZ_FINITE) return special_value(number);
  if (!round_quickly(number, DBL_MANT_DIG, DBL_MAX_EXP - 1, &bits))
    return number->negative ? -round_slowly_to_double(number) : round_slowly_to_double(number);
  bits |= (uint64_t)number->negative << 63;
  memcpy(&value, &bits, sizeof value);
  return value;
}

long double nz_decimal_to_long_double(const nz_decimal *number) {
  const nz_count exact_powers = 27; /* 5^27 < 2^64 */
  char text[PLAIN_TEXT_BYTES];
  long double value, power = 1;
  if (LDBL_MANT_DIG == DBL_MANT_DIG || number->kind != NZ_FINITE) return nz_decimal_to_double(number);
  if (!number->is_cut && llabs(number->exponent) <= exact_powers) {
    /* Both operands are exact, so the one operation rounds correctly (Clinger, 1990). */
    for (nz_count k = llabs(number->exponent); k > 0; k--) power *= 10;
    value = number->exponent < 0 ? number->digits / power : number->digits * power;
  } else {
    value = strtold(plain_text(number, text), NULL);
  }
  return number->negative ? -value : value;
}

static bool append_digit(uint64_t *magnitude, uint64_t digit) {
  return !__builtin_mul_overflow(*magnitude, 10, magnitude) && !__builtin_add_overflow(*magnitude, digit, magnitude);
}

nz_wholeness nz_decimal_to_magnitude(const nz_decimal *number, uint64_t *magnitude) {
  if (number->kind != NZ_FINITE) return NZ_NOT_WHOLE;
  *magnitude = number->digits;
  if (number->exponent == 0 && !number->is_cut) return NZ_WHOLE;
  nz_count power = number->last_exponent; /* Of the digit before the one at hand. */
  bool fits = true;
  for (const uint8_t *c = number->begin; c < number->end; c++) power += nz_is_digit(*c);
  *magnitude = 0;
  for (const uint8_t *c = number->begin; c < number->end; c++) {
    if (!nz_is_digit(*c)) continue;
    if (--power >= 0)
      fits = fits && append_digit(magnitude, (uint64_t)(*c - '0'));
    else if (*c != '0')
      return NZ_NOT_WHOLE;
  }
  for (; fits && *magnitude && power > 0; power--) fits = append_digit(magnitude, 0);
  return fits ? NZ_WHOLE : NZ_TOO_LARGE;
}
