/* The arithmetic of complex numbers. Products and quotients are written out: the compilers' helper functions are slow,
 * and some are broken. */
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

/* For an infinite or NaN part, that part of a − a is NaN. */
static inline bool is_finite(value_t a) { return real_part(a - a) == 0 && imag_part(a - a) == 0; }

static inline value_t mul(value_t a, value_t b) {
  const real_t ar = real_part(a);
  const real_t ai = imag_part(a);
  const real_t br = real_part(b);
  const real_t bi = imag_part(b);

  return from_parts(ar * br - ai * bi, ar * bi + ai * br);
}

/* fraction · 2^exponent, which can neither overflow nor underflow. Users' kernels see these names, hence the prefix. */
typedef struct {
  wide_t fraction;
  int exponent;
} nz_unbounded;

static inline nz_unbounded nz_unbounded_product(wide_t x, wide_t y) {
  /* A zero gets an exponent below all others, so that a sum is never scaled to it. */
  enum { EXPONENT_OF_ZERO = -(1 << 20) };

  int x_exponent, y_exponent;
  const wide_t x_fraction = WIDE(frexp)(x, &x_exponent);
  const wide_t y_fraction = WIDE(frexp)(y, &y_exponent);
  const int exponent = x == 0 || y == 0 ? EXPONENT_OF_ZERO : x_exponent + y_exponent;
  return (nz_unbounded){.fraction = x_fraction * y_fraction, .exponent = exponent};
}

static inline nz_unbounded nz_unbounded_sum(nz_unbounded x, nz_unbounded y) {
  const int exponent = (int)nz_max(x.exponent, y.exponent);
  const wide_t x_fraction = WIDE(ldexp)(x.fraction, x.exponent - exponent);
  const wide_t y_fraction = WIDE(ldexp)(y.fraction, y.exponent - exponent);
  return (nz_unbounded){.fraction = x_fraction + y_fraction, .exponent = exponent};
}

static inline real_t nz_unbounded_quotient(nz_unbounded x, nz_unbounded y) {
  return (real_t)WIDE(ldexp)(x.fraction / y.fraction, x.exponent - y.exponent);
}

/* a · conjugate(b) / |b|², for finite values of any size. */
NZ_OUTLINE value_t nz_divide_unbounded(value_t a, value_t b) {
  const real_t ar = real_part(a);
  const real_t ai = imag_part(a);
  const real_t br = real_part(b);
  const real_t bi = imag_part(b);

  const nz_unbounded re = nz_unbounded_sum(nz_unbounded_product(ar, br), nz_unbounded_product(ai, bi));
  const nz_unbounded im = nz_unbounded_sum(nz_unbounded_product(ai, br), nz_unbounded_product(-ar, bi));
  const nz_unbounded square = nz_unbounded_sum(nz_unbounded_product(br, br), nz_unbounded_product(bi, bi));
  return from_parts(nz_unbounded_quotient(re, square), nz_unbounded_quotient(im, square));
}

/* Whether x is so large or so small that a product of three such numbers may leave the range. */
static inline bool nz_is_extreme(real_t x) {
  const wide_t limit = REAL_BITS == 32 ? 0x1p40 : 0x1p300;
  const wide_t size = WIDE(fabs)(x);
  return size > limit || (size < 1 / limit && size != 0);
}

/* Some C libraries' hypot rounds differently near the ends of the range, so this brings its arguments near 1. */
NZ_OUTLINE wide_t nz_scaled_hypot(wide_t x, wide_t y) {
  int exponent;
  WIDE(frexp)(WIDE(fabs)(x) > WIDE(fabs)(y) ? x : y, &exponent);
  return WIDE(ldexp)(WIDE(hypot)(WIDE(ldexp)(x, -exponent), WIDE(ldexp)(y, -exponent)), exponent);
}

static inline wide_t magnitude(value_t a) {
  /* A float is never near the ends of a wide_t's range. */
  const bool is_extreme = REAL_BITS > 32 && (nz_is_extreme(real_part(a)) || nz_is_extreme(imag_part(a)));
  if (is_extreme && is_finite(a)) return nz_scaled_hypot(real_part(a), imag_part(a));
  return WIDE(hypot)(real_part(a), imag_part(a));
}

/* Smith, "Algorithm 116: Complex division" (1962). Its steps can overflow or underflow where the quotient does not, so
 * extreme values go to nz_divide_unbounded. A divisor that is real or imaginary is safe at any size. */
static inline value_t divide(value_t a, value_t b) {
  const real_t ar = real_part(a);
  const real_t ai = imag_part(a);
  const real_t br = real_part(b);
  const real_t bi = imag_part(b);

  const bool is_at_risk =
      br != 0 && bi != 0 && (nz_is_extreme(ar) || nz_is_extreme(ai) || nz_is_extreme(br) || nz_is_extreme(bi));
  if (is_at_risk && is_finite(a) && is_finite(b)) return nz_divide_unbounded(a, b);

  /* Divide through by the larger part of b, so that the ratio is at most 1 in size. */
  if (WIDE(fabs)(br) >= WIDE(fabs)(bi)) {
    const real_t ratio = bi / br;
    const real_t scale = br + bi * ratio;
    return from_parts((ar + ai * ratio) / scale, (ai - ar * ratio) / scale);
  }

  const real_t ratio = br / bi;
  const real_t scale = br * ratio + bi;
  return from_parts((ar * ratio + ai) / scale, (ai * ratio - ar) / scale);
}
