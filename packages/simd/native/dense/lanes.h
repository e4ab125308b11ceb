/* Parts of vectors, and vectors of interleaved complex numbers. */
#pragma once
#include <math.h>

#include "../vectors/vector.h"
#include "loops.h"

INLINE ptrdiff_t least(ptrdiff_t a, ptrdiff_t b) { return a < b ? a : b; }
INLINE ptrdiff_t most(ptrdiff_t a, ptrdiff_t b) { return a > b ? a : b; }

/* lanes_between(first, end) picks the lanes k with first ≤ k < end. The memory of the others is never touched,
 * which the compiler's vector types cannot express; they load as zero. */
#if defined(__AVX512F__) && LANES == 8
#include <immintrin.h>
typedef __mmask8 lane_mask;
INLINE unsigned lanes_under(ptrdiff_t end) { return (1u << least(most(end, 0), LANES)) - 1; }
INLINE lane_mask lanes_between(ptrdiff_t first, ptrdiff_t end) { return lanes_under(end) & ~lanes_under(first); }
INLINE vec load_some(const double *from, lane_mask mask) { return _mm512_maskz_loadu_pd(mask, from); }
INLINE void store_some(double *to, vec v, lane_mask mask) { _mm512_mask_storeu_pd(to, mask, v); }
#elif defined(__AVX2__) && LANES == 4
#include <immintrin.h>
typedef __m256i lane_mask;
INLINE lane_mask lanes_between(ptrdiff_t first, ptrdiff_t end) {
  const lane_mask lane = {0, 1, 2, 3};
  return (lane >= first) & (lane < end);
}
INLINE vec load_some(const double *from, lane_mask mask) { return _mm256_maskload_pd(from, mask); }
INLINE void store_some(double *to, vec v, lane_mask mask) { _mm256_maskstore_pd(to, mask, v); }
#else
typedef struct {
  ptrdiff_t first, end;
} lane_mask;
INLINE lane_mask lanes_between(ptrdiff_t first, ptrdiff_t end) { return (lane_mask){first, end}; }
INLINE vec load_some(const double *from, lane_mask mask) {
  if (mask.first <= 0 && mask.end >= LANES) return load(from);
  vec v = {0};
  for (int k = 0; k < LANES; k++) v[k] = k >= mask.first && k < mask.end ? from[k] : 0;
  return v;
}
INLINE void store_some(double *to, vec v, lane_mask mask) {
  for (ptrdiff_t k = most(mask.first, 0); k < least(mask.end, LANES); k++) to[k] = v[k];
}
#endif

/* The first `count` lanes, or all of them. */
INLINE vec load_first(const double *from, ptrdiff_t count) {
  return count >= LANES ? load(from) : load_some(from, lanes_between(0, count));
}

INLINE void store_first(double *to, vec v, ptrdiff_t count) {
  if (count >= LANES) store(to, v);
  else store_some(to, v, lanes_between(0, count));
}

/* Runs the statement for each vector of `length` doubles, with `i` at its start and `count` lanes in use. The
 * ragged end is apart, so that in the loop `count` is a constant. */
#define EACH_VECTOR(i, count, length, ...)                                   \
  do {                                                                       \
    ptrdiff_t i = 0;                                                         \
    for (const ptrdiff_t count = LANES; i + LANES <= (length); i += LANES) { \
      __VA_ARGS__;                                                           \
    }                                                                        \
    const ptrdiff_t count = (length) - i;                                    \
    if (count > 0) {                                                         \
      __VA_ARGS__;                                                           \
    }                                                                        \
  } while (0)

INLINE double sign_of(const matrix *a) { return a->is_conjugate ? -1 : 1; }

INLINE double total(vec v) {
#define ADD_PARTNER(s) v += SHUFFLE(v, v, EACH_LANE(PARTNER_LANE, s));
  EACH_RUN_LENGTH(ADD_PARTNER)
  return v[0];
}

/* A real or complex number, ready to multiply a vector of its kind. */
typedef struct {
  vec straight, crossed;
} factor;

/* `sign` is -1 to conjugate the vector first. */
INLINE factor factor_of(double re, double im, double sign) {
  return (factor){alternate(re, sign * re), alternate(-sign * im, im)};
}

/* sum + z f. */
INLINE vec add_times(vec sum, vec z, factor f, ptrdiff_t width) {
  sum += z * f.straight;
  return width == 2 ? sum + swap_parts(z) * f.crossed : sum;
}

/* z / (re + i im). The divisor is scaled so that its square stays in range. */
INLINE vec quotient(vec z, double re, double im, ptrdiff_t width) {
  if (width == 1 || im == 0) return z / re;
  const double size = fabs(re) > fabs(im) ? fabs(re) : fabs(im), x = re / size, y = im / size;
  const double square = x * x + y * y;
  return add_times(splat(0), z, factor_of(x / square, -y / square, 1), 2) / size;
}
