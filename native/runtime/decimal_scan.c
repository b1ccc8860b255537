/* Splits the text of a number into its digits and its power of ten. */
#include "decimal.h"

enum { KEPT_DIGITS = 19 };

static void keep_leading_digits(nz_decimal *number) {
  const uint8_t *c = number->begin;
  while (c < number->end && (*c == '0' || *c == '.')) c++;
  if (number->end - c <= KEPT_DIGITS) return;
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

static const uint8_t *skip_word(const uint8_t *text, const uint8_t *end, const char *word) {
  for (; *word; word++, text++)
    if (text == end || (*text | 0x20) != *word) return NULL;
  return text;
}

static const uint8_t *scan_name(const uint8_t *text, const uint8_t *end, nz_decimal *number) {
  const uint8_t *after = skip_word(text, end, "nan");
  number->kind = after ? NZ_NAN : NZ_INFINITE;
  if (!after) after = skip_word(text, end, "infinity");
  return after ? after : skip_word(text, end, "inf");
}

static inline const uint8_t *skip_sign(const uint8_t *text, const uint8_t *end, bool *negative) {
  const uint8_t first = text < end ? *text : 0;
  *negative = first == '-';
  return text + (((first - '+') & ~2) == 0); /* Signs are random, so this must not branch. */
}

static inline const uint8_t *scan_exponent(const uint8_t *text, const uint8_t *end, nz_count *exponent) {
  const nz_count beyond_any_text = INT64_C(1) << 50;
  bool negative;
  *exponent = 0;
  if (text == end || ((*text | 0x20) != 'e' && (*text | 0x20) != 'd')) return text;
  text = skip_sign(text + 1, end, &negative);
  if (text == end || !nz_is_digit(*text)) return NULL;
  for (; text < end && nz_is_digit(*text); text++) *exponent = nz_min(*exponent * 10 + (*text - '0'), beyond_any_text);
  if (negative) *exponent = -*exponent;
  return text;
}

const uint8_t *nz_scan_decimal(const uint8_t *text, const uint8_t *end, nz_decimal *number) {
  const uint8_t *begin = skip_sign(text, end, &number->negative);
  uint64_t digits = 0;
  const uint8_t *point = nz_append_digits(begin, end, &digits), *after = point;
  if (point < end && *point == '.') after = nz_append_digits(point + 1, end, &digits);
  const nz_count decimals = after > point ? after - point - 1 : 0, count = (point - begin) + decimals;
  if (count == 0) return scan_name(begin, end, number);
  nz_count exponent;
  text = scan_exponent(after, end, &exponent);
  exponent -= decimals;
  *number = (nz_decimal){digits, exponent, number->negative, false, NZ_FINITE, begin, after, exponent};
  if (count > KEPT_DIGITS) keep_leading_digits(number);
  return text;
}
