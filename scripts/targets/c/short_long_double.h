/* Included before every C file of a build with -mlong-double-64. The C library's long double functions still take and
 * return 80 bits, so their double twins stand in for them, as they do on Apple's processors. */
#include <math.h>
#include <stdlib.h>

#define atan2l atan2
#define copysignl copysign
#define cosl cos
#define fabsl fabs
#define fmaxl fmax
#define fmodl fmod
#define frexpl frexp
#define hypotl hypot
#define ldexpl ldexp
#define log1pl log1p
#define powl pow
#define sinl sin
#define sqrtl sqrt
#define strtold strtod
