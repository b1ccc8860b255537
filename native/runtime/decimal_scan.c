/* Splits the text of a number into its digits and its power of ten. */
#include "decimal.h"
#include <string.h>

enum { KEPT_DIGITS = 19 };

/* Appends the digits at `text` to *digits, which may wrap. Eight go at a time, summed in pairs, fours and eights. */
static inline const uint8_t *append_digits(const uint8_t *text, const uint8_t *end, uint64_t *digits) {
  const uint64_t bytes = UINT64_C(0x0101010101010101);
  uint64_t value = *digits, eight;
  for (; __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && end - text >= 8; text += 8) {
    memcpy(&eight, text, 8);
    eight ^= '0' * bytes;
    if (((eight + (0x80 - 10) * bytes) | eight) & 0x80 * bytes) break;
    eight = (eight * 10 + (eight >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    eight = (eight * 100 + (eight >> 16)) & UINT64_C(0x0000ffff0000ffff);
    value = value * 100000000 + (uint32_t)(eight * 10000 + (eight >> 32));
  }
  for (; text < end && nz_is_digit(*text); text++) value = value * 10 + (uint64_t)(*text - '0');
  *digits = value;
  return text;
}

static void keep_leading_digits(nz_decimal *number) {
  int kept = 0;
  number->digits = 0;
  for (const uint8_t *c = number->begin; c < number->end; c++) {
    if (!nz_is_digit(*c)) continue;
    if (kept < KEPT_DIGITS) {
      number->digits = number->digits * 10 + (uint64_t)(*c - '0');
      kept += number->digits != 0;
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
  *negative = text < end && *text == '-';
  return text + (text < end && (*text == '-' || *text == '+'));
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
  const uint8_t *point = append_digits(begin, end, &digits), *after = point;
  if (point < end && *point == '.') after = append_digits(point + 1, end, &digits);
  const nz_count decimals = after > point ? after - point - 1 : 0, count = (point - begin) + decimals;
  if (count == 0) return scan_name(begin, end, number);
  nz_count exponent;
  text = scan_exponent(after, end, &exponent);
  exponent -= decimals;
  *number = (nz_decimal){digits, exponent, number->negative, false, NZ_FINITE, begin, after, exponent};
  if (count > KEPT_DIGITS) keep_leading_digits(number);
  return text;
}
