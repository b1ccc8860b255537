/* Splits the text of a number into its digits and its power of ten. */
#include "decimal.h"

/* The most digits that always fit in 64 bits. */
enum { KEPT_DIGITS = 19 };

/* Reads a long number again, since its `digits` may have wrapped. Only the leading significant digits are kept. */
static void keep_leading_digits(nz_decimal *number) {
  /* Leading zeros add nothing, so without them the number may fit after all. */
  const uint8_t *c = number->begin;
  while (c < number->end && (*c == '0' || *c == '.')) c++;
  if (number->end - c <= KEPT_DIGITS) return;

  /* Each digit that is dropped raises the exponent. */
  int kept = 0;
  number->digits = 0;
  for (; c < number->end; c++) {
    if (!nz_is_digit(*c)) continue;
    if (kept < KEPT_DIGITS) {
      number->digits = number->digits * 10 + (uint64_t)(*c - '0');
      kept++;
    } else {
      number->exponent++;
      number->is_cut |= *c != '0';
    }
  }
}

/* Gives where the lower-case `word` ends, if the text starts with it in either case, and otherwise NULL. */
static const uint8_t *skip_word(const uint8_t *text, const uint8_t *end, const char *word) {
  for (; *word; word++) {
    if (text == end || nz_lower_case(*text) != *word) return NULL;
    text++;
  }
  return text;
}

/* Reads "nan", "infinity" or "inf". Gives where it ends, or NULL. */
static const uint8_t *scan_nan_or_infinity(const uint8_t *text, const uint8_t *end, nz_decimal *number) {
  const uint8_t *after = skip_word(text, end, "nan");
  if (after) {
    number->kind = NZ_NAN;
    return after;
  }

  number->kind = NZ_INFINITE;
  after = skip_word(text, end, "infinity");
  return after ? after : skip_word(text, end, "inf");
}

/* Signs come at random, so this must not branch on them. '-' is '+' + 2, which lets one mask test for both. */
static inline const uint8_t *skip_sign(const uint8_t *text, const uint8_t *end, bool *negative) {
  const uint8_t first = text < end ? *text : 0;
  const bool is_sign = ((first - '+') & ~2) == 0;
  *negative = first == '-';
  return text + is_sign;
}

/* Reads an optional exponent, such as e-5 or Fortran's D+02. Gives where it ends, or NULL if it has no digits. */
static inline const uint8_t *scan_exponent(const uint8_t *text, const uint8_t *end, nz_count *exponent) {
  *exponent = 0;
  if (text == end) return text;
  if (nz_lower_case(*text) != 'e' && nz_lower_case(*text) != 'd') return text;

  bool negative;
  text = skip_sign(text + 1, end, &negative);
  if (text == end || !nz_is_digit(*text)) return NULL;

  /* The exponent saturates at a size that no text has enough digits to offset. */
  const nz_count largest = INT64_C(1) << 50;
  for (; text < end && nz_is_digit(*text); text++) *exponent = nz_min(*exponent * 10 + (*text - '0'), largest);
  if (negative) *exponent = -*exponent;
  return text;
}

const uint8_t *nz_scan_decimal(const uint8_t *text, const uint8_t *end, nz_decimal *number) {
  const uint8_t *begin = skip_sign(text, end, &number->negative);

  /* Read the digits on both sides of the point as one integer. */
  uint64_t digits = 0;
  const uint8_t *point = nz_append_digits(begin, end, &digits);
  const uint8_t *digits_end = point;
  if (point < end && *point == '.') digits_end = nz_append_digits(point + 1, end, &digits);

  const nz_count decimals = digits_end > point ? digits_end - point - 1 : 0;
  const nz_count digit_count = (point - begin) + decimals;
  if (digit_count == 0) return scan_nan_or_infinity(begin, end, number);

  /* Each digit after the point lowers the exponent. */
  nz_count exponent;
  const uint8_t *number_end = scan_exponent(digits_end, end, &exponent);
  exponent -= decimals;

  *number = (nz_decimal){
      .digits = digits,
      .exponent = exponent,
      .negative = number->negative,
      .is_cut = false,
      .kind = NZ_FINITE,
      .begin = begin,
      .end = digits_end,
      .last_exponent = exponent,
  };
  if (digit_count > KEPT_DIGITS) keep_leading_digits(number);
  return number_end;
}
