/* The arithmetic of integers, which wraps. Signed overflow is undefined in C, so it is done in an unsigned type that is
 * no narrower than int. */
typedef uint{{ 64 if bits == 64 else 32 }}_t unsigned_t;

static inline value_t from_parts(real_t re, real_t im) {
  (void)im;
  return re;
}

static inline real_t real_part(value_t a) { return a; }

static inline real_t imag_part(value_t a) {
  (void)a;
  return 0;
}

static inline value_t add(value_t a, value_t b) { return (value_t)((unsigned_t)a + (unsigned_t)b); }
static inline value_t sub(value_t a, value_t b) { return (value_t)((unsigned_t)a - (unsigned_t)b); }
static inline value_t mul(value_t a, value_t b) { return (value_t)((unsigned_t)a * (unsigned_t)b); }
static inline value_t negate(value_t a) { return sub(0, a); }
static inline wide_t magnitude(value_t a) { return fabs((wide_t)a); }

static inline bool is_finite(value_t a) {
  (void)a;
  return true;
}
