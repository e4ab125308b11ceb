/* f = (i/4) H0(kr) and its slope r f′, from the polynomials that the twin, plane/hankel.ts, describes. */
#pragma once
#include <float.h>

#include "../phase.h"
#include "complex.h"
#include "logarithm.h"

#define EACH_SIDE UNROLLED(int g = 0; g < SIDE_BY_SIDE; g++)

typedef struct {
  cvec value[SIDE_BY_SIDE], slope[SIDE_BY_SIDE];
} hankel_values;

INLINE vec choose(vec_bits mask, vec yes, vec no) { return (vec)(((vec_bits)yes & mask) | ((vec_bits)no & ~mask)); }
INLINE cvec choose_complex(vec_bits mask, cvec yes, cvec no) {
  return (cvec){choose(mask, yes.re, no.re), choose(mask, yes.im, no.im)};
}
INLINE vec at_least(vec x, double least) { return choose((vec_bits)(x > least), x, splat(least)); }

INLINE vec square_root(vec x) {
  UNROLLED(int i = 0; i < LANES; i++) x[i] = __builtin_sqrt(x[i]);
  return x;
}

INLINE bool any_lane(vec_bits mask) {
  real_bits any = 0;
  UNROLLED(int i = 0; i < LANES; i++) any |= mask[i];
  return any != 0;
}

/* Polynomial `part` of a table of `parts`, whose coefficients are complex. */
INLINE void evaluate_part(series table, size_t parts, size_t part, const vec *x, cvec *y) {
  const size_t length = table.length / parts;
  const double *terms = table.terms + part * length;
  cvec sum[SIDE_BY_SIDE];
  EACH_SIDE sum[g] = (cvec){splat(terms[length - 2]), splat(terms[length - 1])};
  for (size_t k = length - 2; k > 0; k -= 2) {
    EACH_SIDE sum[g] = (cvec){sum[g].re * x[g] + terms[k - 2], sum[g].im * x[g] + terms[k - 1]};
  }
  EACH_SIDE y[g] = sum[g];
}

INLINE void ascending_hankel(const hankel_series *h, const vec *t, bool with_slope, hankel_values *found) {
  vec logarithm[SIDE_BY_SIDE];
  minus_half_logs(t, logarithm);
  UNROLLED(int slope = 0; slope <= with_slope; slope++) {
    cvec plain[SIDE_BY_SIDE], singular[SIDE_BY_SIDE];
    evaluate_part(h->ascending, 4, 2 * slope, t, plain);
    evaluate_part(h->ascending, 4, 2 * slope + 1, t, singular);
    EACH_SIDE(slope ? found->slope : found->value)[g] = plus_scaled(plain[g], singular[g], logarithm[g]);
  }
}

/* Leaves the lanes within reach as they are. */
INLINE void descending_hankel(const hankel_series *h, const vec *t, bool with_slope, hankel_values *found) {
  const double half_turns = h->re * h->reach / 3.141592653589793, rate = h->im * h->reach;
  vec distance[SIDE_BY_SIDE], z[SIDE_BY_SIDE];
  cvec wave[SIDE_BY_SIDE], sum[SIDE_BY_SIDE];
  EACH_SIDE {
    distance[g] = square_root(t[g]);
    const vec inverse = 1 / distance[g];
    z[g] = 2 * inverse - 1;
    cis_pi(half_turns * distance[g], &wave[g].re, &wave[g].im);
    wave[g] = stretched(wave[g], square_root(inverse));
  }
  if (rate > 0) EACH_SIDE wave[g] = stretched(wave[g], decay(rate * distance[g]));
  evaluate_part(h->descending, 2, 0, z, sum);
  EACH_SIDE found->value[g] = choose_complex((vec_bits)(t[g] > 1), times(wave[g], sum[g]), found->value[g]);
  if (!with_slope) return;
  evaluate_part(h->descending, 2, 1, z, sum);
  EACH_SIDE {
    const cvec slope = stretched(times(wave[g], sum[g]), distance[g]);
    found->slope[g] = choose_complex((vec_bits)(t[g] > 1), slope, found->slope[g]);
  }
}

/* At these squared distances. Near 0 it gives the values at the least distance that it can. */
INLINE void hankel(const hankel_series *h, const vec *r2, bool with_slope, hankel_values *found) {
  const double per_square = 1 / (h->reach * h->reach);
  vec t[SIDE_BY_SIDE];
  vec_bits is_near = {0}, is_far = {0};
  EACH_SIDE {
    t[g] = at_least(per_square * r2[g], DBL_MIN);
    is_near |= (vec_bits)(t[g] <= 1);
    is_far |= (vec_bits)(t[g] > 1);
    found->value[g] = found->slope[g] = (cvec){0};
  }
  if (any_lane(is_near)) ascending_hankel(h, t, with_slope, found);
  if (any_lane(is_far)) descending_hankel(h, t, with_slope, found);
}
