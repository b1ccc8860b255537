/* Decimal text to numbers, correctly rounded and the same in every locale. */
#pragma once
#include "base.h"

typedef enum { NZ_FINITE, NZ_INFINITE, NZ_NAN } nz_decimal_kind;

/* ±digits · 10^exponent, where `digits` has the leading 19 digits at most. */
typedef struct {
  uint64_t digits;
  nz_count exponent;
  bool negative;
  bool is_cut; /* Digits other than zeros follow those. */
  nz_decimal_kind kind;
  const uint8_t *begin, *end; /* All the digits, with the point among them, */
  nz_count last_exponent;     /* and the power of ten of the last. */
} nz_decimal;

/* Reads a number such as 12, +.5, 1.5D+02, inf or NaN. Gives where it ends, or NULL if there is none. */
const uint8_t *nz_scan_decimal(const uint8_t *text, const uint8_t *end, nz_decimal *number);

float nz_decimal_to_float(const nz_decimal *number);
double nz_decimal_to_double(const nz_decimal *number);
long double nz_decimal_to_long_double(const nz_decimal *number);

typedef enum { NZ_WHOLE, NZ_NOT_WHOLE, NZ_TOO_LARGE } nz_wholeness;

/* The number's magnitude, if it is a whole number below 2^64. */
nz_wholeness nz_decimal_to_magnitude(const nz_decimal *number, uint64_t *magnitude);

/* 10^p is significand · 2^exponent, rounded down. */
typedef struct {
  uint64_t significand;
  int32_t exponent;
} nz_power_of_ten;

enum { NZ_LEAST_POWER = -345, NZ_GREATEST_POWER = 345 };
extern const nz_power_of_ten nz_powers_of_ten[NZ_GREATEST_POWER - NZ_LEAST_POWER + 1];

static inline bool nz_is_digit(uint8_t c) { return (uint8_t)(c - '0') < 10; }
