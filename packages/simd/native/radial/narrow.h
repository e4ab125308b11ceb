/* Yukawa's f and g in space, in single precision, which has twice the lanes. Differences are still taken in doubles,
 * and lengths are in units of 1/κ. */
#pragma once
#include "../tiles.h"

typedef float narrow __attribute__((vector_size(sizeof(vec))));
typedef uint32_t narrow_bits __attribute__((vector_size(sizeof(vec))));
typedef double two_vecs __attribute__((vector_size(2 * sizeof(vec))));

enum { NARROW_TERMS = 5 /* An exponential's series with no more terms errs by more than floats do. */ };

INLINE narrow narrowed(const vec *from) {
  two_vecs both;
  memcpy(&both, from, sizeof both);
  return __builtin_convertvector(both, narrow);
}

INLINE void widen(vec *to, narrow from, double factor) {
  const two_vecs both = __builtin_convertvector(from, two_vecs);
  vec halves[2];
  memcpy(halves, &both, sizeof both);
  to[0] = halves[0] * factor, to[1] = halves[1] * factor;
}

/* The terms of a series, with zeros after its last. */
INLINE void narrow_series(float *to, series from) {
  for (size_t k = 0; k < NARROW_TERMS; k++) to[k] = k < from.length ? from.terms[k] : 0;
}

INLINE narrow evaluate_narrow(const float *terms, int count, narrow x) {
  narrow sum = terms[count - 1] - (narrow){0};
  UNROLLED(int k = count - 2; k >= 0; k--) sum = sum * x + terms[k];
  return sum;
}

/* Replaces (κr)² in f by f, and fills g, for twice `count` vectors. Each square is 0 or between 1e-24 and 1e24.
 * In one loop the steps would make a chain too long for the processor to overlap with the next. */
INLINE void narrow_yukawa(vec *restrict f, vec *restrict g, size_t count, const radial_args *a) {
  float rsqrt[NARROW_TERMS], exponential[NARROW_TERMS];
  narrow_series(rsqrt, a->rsqrt);
  narrow_series(exponential, a->exponential);
  const double kappa = a->parameter;
  narrow x[COLUMN / 2], inverse[COLUMN / 2], decay[COLUMN / 2];
  for (size_t j = 0; j < count; j++) {
    const narrow x2 = narrowed(f + 2 * j);
    const narrow guess = (narrow)((0x5F200000u - ((narrow_bits)x2 >> 1)) & (narrow_bits)(x2 > 0));
    inverse[j] = guess * evaluate_narrow(rsqrt, NARROW_TERMS - 1, x2 * guess * guess - 0.796875f);
    x[j] = x2 * inverse[j];
  }
  for (size_t j = 0; j < count; j++) {
    const narrow rounded = 0x1.8p23f - x[j] * 0x1.715476p0f;
    const narrow rest = evaluate_narrow(exponential, NARROW_TERMS, (0x1.8p23f - rounded) * 0x1.62e43p-1f - x[j]);
    decay[j] = (narrow)(((narrow_bits)rest + ((narrow_bits)rounded << 23)) & (narrow_bits)(x[j] < 70));
  }
  for (size_t j = 0; j < count; j++) {
    const narrow potential = decay[j] * inverse[j];
    widen(f + 2 * j, potential, kappa);
    widen(g + 2 * j, potential * (inverse[j] * inverse[j] + inverse[j]), -kappa * kappa * kappa);
  }
}
