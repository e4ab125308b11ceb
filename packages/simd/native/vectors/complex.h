/* Vectors of complex numbers, with their real and imaginary parts apart. */
#pragma once
#include "vector.h"

typedef struct {
  vec re, im;
} cvec;

INLINE cvec times(cvec a, cvec b) { return (cvec){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }
INLINE cvec scaled(cvec a, double factor) { return (cvec){factor * a.re, factor * a.im}; }
INLINE cvec plus(cvec a, cvec b) { return (cvec){a.re + b.re, a.im + b.im}; }
INLINE cvec minus(cvec a, cvec b) { return (cvec){a.re - b.re, a.im - b.im}; }
INLINE vec squared_size(cvec a) { return a.re * a.re + a.im * a.im; }

/* c + ab, in an order that lets every product fuse with a sum. */
INLINE cvec plus_times(cvec c, cvec a, cvec b) {
  return (cvec){c.re + a.re * b.re - a.im * b.im, c.im + a.re * b.im + a.im * b.re};
}

INLINE cvec minus_times(cvec c, cvec a, cvec b) {
  return (cvec){c.re - a.re * b.re + a.im * b.im, c.im - a.re * b.im - a.im * b.re};
}

INLINE cvec stretched(cvec a, vec factor) { return (cvec){factor * a.re, factor * a.im}; }
INLINE cvec plus_scaled(cvec c, cvec a, vec factor) { return (cvec){c.re + factor * a.re, c.im + factor * a.im}; }
INLINE cvec splat_complex(const double *parts) { return (cvec){splat(parts[0]), splat(parts[1])}; }

/* Vector g of `count` pairs of numbers that lie `stride` apart. Spare lanes repeat the last. */
INLINE cvec gather_complex(const double *from, size_t stride, size_t g, size_t count) {
  vec re = {0}, im = {0};
  UNROLLED(int i = 0; i < LANES; i++) {
    const double *parts = from + stride * smaller(g * LANES + i, count - 1);
    re[i] = parts[0], im[i] = parts[1];
  }
  return (cvec){re, im};
}

INLINE void add_lanes(double *to, cvec a) {
  const vec total = lane_sums((vec[]){a.re, a.im}, 2);
  to[0] += total[0], to[1] += total[1];
}

INLINE cvec reciprocal(cvec a) {
  const vec inverse = 1 / squared_size(a);
  return (cvec){a.re * inverse, -a.im * inverse};
}

INLINE cvec choose_complex(vec_bits mask, cvec yes, cvec no) {
  return (cvec){choose(mask, yes.re, no.re), choose(mask, yes.im, no.im)};
}
