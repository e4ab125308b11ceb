/* Polynomials and the exponential, on groups of vectors of doubles. */
#pragma once
#include "vector.h"

typedef vec group[GROUP];
#define EACH_OF_GROUP UNROLLED(int v = 0; v < GROUP; v++)

INLINE vec keep(vec x, vec_bits mask) { return (vec)((vec_bits)x & mask); }

INLINE bool has_any(vec_bits mask) {
  real_bits any = 0;
  UNROLLED(int i = 0; i < LANES; i++) any |= mask[i];
  return any != 0;
}

enum { SHORT_SERIES = 7 /* terms */ };

/* The even and the odd terms of a long series go side by side, as one chain of dependent steps would leave the units
 * half idle. A short chain overlaps with its neighbours, and needs half the registers. */
INLINE void evaluate_series(group y, const group x, series s) {
  if (s.length <= SHORT_SERIES) {
    group sum;
    EACH_OF_GROUP sum[v] = splat(s.terms[s.length - 1]);
    for (size_t k = s.length - 1; k > 0; k--) EACH_OF_GROUP sum[v] = sum[v] * x[v] + s.terms[k - 1];
    EACH_OF_GROUP y[v] = sum[v];
    return;
  }
  size_t k = (s.length - 1) / 2 * 2;
  group square, even, odd;
  EACH_OF_GROUP {
    square[v] = x[v] * x[v];
    even[v] = splat(s.terms[k]);
    odd[v] = splat(k + 1 < s.length ? s.terms[k + 1] : 0);
  }
  for (; k > 0; k -= 2) {
    EACH_OF_GROUP even[v] = even[v] * square[v] + s.terms[k - 2];
    EACH_OF_GROUP odd[v] = odd[v] * square[v] + s.terms[k - 1];
  }
  EACH_OF_GROUP y[v] = odd[v] * x[v] + even[v];
}

/* y = exp(-x) = 2^n exp(-x - n log 2), or 0 where that nears underflow. Adding 1.5 × 2^52 rounds to an integer. */
INLINE void decays(group y, const group x, series exponential) {
  group rounded, rest;
  EACH_OF_GROUP {
    rounded[v] = 0x1.8p52 - x[v] * 0x1.71547652b82fep0;
    const vec n = rounded[v] - 0x1.8p52;
    rest[v] = (-x[v] - n * 0x1.62e42fee00000p-1) - n * 0x1.a39ef35793c76p-33;
  }
  evaluate_series(y, rest, exponential);
  EACH_OF_GROUP y[v] = keep((vec)((vec_bits)y[v] + ((vec_bits)rounded[v] << 52)), (vec_bits)(x[v] < 690));
}
