/* The arithmetic of real floating-point numbers. */
static inline value_t from_parts(real_t re, real_t im) {
  (void)im;
  return re;
}

static inline real_t real_part(value_t a) { return a; }

static inline real_t imag_part(value_t a) {
  (void)a;
  return 0;
}

static inline value_t add(value_t a, value_t b) { return a + b; }
static inline value_t sub(value_t a, value_t b) { return a - b; }
static inline value_t mul(value_t a, value_t b) { return a * b; }
static inline value_t divide(value_t a, value_t b) { return a / b; }
static inline value_t negate(value_t a) { return -a; }
static inline wide_t magnitude(value_t a) { return WIDE(fabs)(a); }

/* For an infinity or NaN, a − a is NaN. */
static inline bool is_finite(value_t a) { return a - a == 0; }
