/* The shortest digits of a double: Giulietti, "The Schubfach way to render doubles" (2020). It is a header so that
 * decimal_print.c can inline it. */
#pragma once
#include "decimal.h"

/* A double is significand · 2^(biased exponent − SIGNIFICAND_BIAS), for a whole significand. */
enum { FRACTION_BITS = 52, SIGNIFICAND_BIAS = 1023 + FRACTION_BITS };

/* Logarithms in fixed point, times 2^LOG_BITS. */
enum { LOG_BITS = 22, LOG10_OF_TWO = 1262611, LOG10_OF_FOUR_THIRDS = 524031 };

/* The numbers that round to a double, from `low` to `high` inclusive, and its own value. The unit is a quarter of the
 * last decimal digit. */
typedef struct {
  uint64_t low, exact, high;
} rounding_interval;

/* floor(x · power / 2^64), with its last bit set if that cut anything off. The power is rounded up first, and so a
 * remainder of one unit is only that error. */
static inline uint64_t product_rounded_to_odd(nz_power_of_ten power, uint64_t x) {
  const uint64_t from_fraction = nz_high_product(power.fraction + 1, x);
  const uint64_t remainder = power.significand * x + from_fraction;
  const bool has_carry = remainder < from_fraction;
  const bool is_inexact = remainder > 1;
  return (nz_high_product(power.significand, x) + has_carry) | is_inexact;
}

/* The interval holds a whole number, and at most one multiple of ten. That multiple is shorter by a digit, so it is
 * chosen if it is there. Otherwise the nearest whole number in the interval is, with ties to even.
 *
 * The choices are as good as random, so they are made by arithmetic on booleans, not by branches. */
static inline uint64_t shortest_within(rounding_interval interval) {
  /* The multiples of ten on each side of the value. */
  const uint64_t below = interval.exact / 4;
  const uint64_t ten_below = below / 10 * 10;
  const bool has_ten_below = interval.low <= 4 * ten_below;
  const bool has_ten_above = 4 * (ten_below + 10) <= interval.high;

  /* The whole numbers on each side of it. */
  const bool has_below = interval.low <= 4 * below;
  const bool has_above = 4 * (below + 1) <= interval.high;
  const uint64_t halfway = 4 * below + 2;
  const bool is_above_nearer = interval.exact + (below & 1) > halfway;
  const uint64_t nearest = below + (has_below == has_above ? is_above_nearer : has_above);

  return has_ten_below != has_ten_above ? ten_below + 10 * has_ten_above : nearest;
}

/* The shortest digits · 10^*exponent that rounds to the positive, finite double with these bits. The digits may end in
 * zeros. */
static inline uint64_t shortest_double(uint64_t bits, int *exponent) {
  /* Unpack the double as significand · 2^binary_exponent. A subnormal has no leading one. */
  const uint64_t leading_one = UINT64_C(1) << FRACTION_BITS;
  const uint64_t fraction = bits & (leading_one - 1);
  const int biased_exponent = (int)(bits >> FRACTION_BITS);
  const int binary_exponent = (biased_exponent ? biased_exponent : 1) - SIGNIFICAND_BIAS;
  const uint64_t significand = biased_exponent ? fraction | leading_one : fraction;

  /* Ties round to even, so an odd significand's interval lacks its ends. Below a power of two the doubles are twice as
   * dense, so its interval is only three quarters as wide. */
  const uint64_t is_open = significand & 1;
  const bool is_lopsided = fraction == 0 && biased_exponent > 1;

  /* The decimal exponent is floor(log10 of the interval's width). */
  *exponent = (binary_exponent * LOG10_OF_TWO - (is_lopsided ? LOG10_OF_FOUR_THIRDS : 0)) >> LOG_BITS;

  /* Divide the interval by that power of ten. */
  const nz_power_of_ten power = nz_powers_of_ten[-*exponent - NZ_LEAST_POWER];
  const int shift = binary_exponent + power.exponent + 64;
  const uint64_t quarters = 4 * significand;
  const rounding_interval interval = {
      .low = product_rounded_to_odd(power, (quarters - 2 + is_lopsided) << shift) + is_open,
      .exact = product_rounded_to_odd(power, quarters << shift),
      .high = product_rounded_to_odd(power, (quarters + 2) << shift) - is_open,
  };
  return shortest_within(interval);
}
