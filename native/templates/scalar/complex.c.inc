/* Products and quotients are written out: the compilers' helper functions are slow, and some are broken. */
typedef union {
  real_t parts[2];
  value_t value;
} complex_parts;

static inline value_t from_parts(real_t re, real_t im) { return (complex_parts){.parts = {re, im}}.value; }
static inline real_t real_part(value_t a) { return (complex_parts){.value = a}.parts[0]; }
static inline real_t imag_part(value_t a) { return (complex_parts){.value = a}.parts[1]; }
static inline value_t add(value_t a, value_t b) { return a + b; }
static inline value_t sub(value_t a, value_t b) { return a - b; }
static inline value_t negate(value_t a) { return -a; }
static inline wide_t magnitude(value_t a) { return WIDE(hypot)(real_part(a), imag_part(a)); }
static inline bool is_finite(value_t a) { return real_part(a - a) == 0 && imag_part(a - a) == 0; }

static inline value_t mul(value_t a, value_t b) {
  const real_t ar = real_part(a), ai = imag_part(a), br = real_part(b), bi = imag_part(b);
  return from_parts(ar * br - ai * bi, ar * bi + ai * br);
}

/* Smith, "Algorithm 116: Complex division" (1962), which never squares the divisor. */
static inline value_t divide(value_t a, value_t b) {
  const real_t ar = real_part(a), ai = imag_part(a), br = real_part(b), bi = imag_part(b);
  if (WIDE(fabs)(br) >= WIDE(fabs)(bi)) {
    const real_t ratio = bi / br, scale = br + bi * ratio;
    return from_parts((ar + ai * ratio) / scale, (ai - ar * ratio) / scale);
  }
  const real_t ratio = br / bi, scale = br * ratio + bi;
  return from_parts((ar * ratio + ai) / scale, (ai * ratio - ar) / scale);
}
