/* f = (i/4) H0(kr) and its slope r f′, from the polynomials that the twin, plane/hankel.ts, describes. */
#pragma once
#include <float.h>

#include "../vectors/complex.h"
#include "../vectors/exponential.h"
#include "../vectors/logarithm.h"
#include "loops.h"

typedef struct {
  cvec value[GROUP], slope[GROUP];
} hankel_values;

/* Polynomial `part` of a table of `parts`, whose coefficients are complex. */
INLINE void evaluate_part(series table, size_t parts, size_t part, const vec *x, cvec *y) {
  const size_t length = table.length / parts;
  const double *terms = table.terms + part * length;
  cvec sum[GROUP];
  EACH_OF_GROUP sum[v] = (cvec){splat(terms[length - 2]), splat(terms[length - 1])};
  for (size_t k = length - 2; k > 0; k -= 2) {
    EACH_OF_GROUP sum[v] = (cvec){sum[v].re * x[v] + terms[k - 2], sum[v].im * x[v] + terms[k - 1]};
  }
  EACH_OF_GROUP y[v] = sum[v];
}

INLINE void ascending_hankel(const hankel_series *h, const vec *t, bool with_slope, hankel_values *found) {
  group logarithm;
  minus_half_logs(logarithm, t);
  UNROLLED(int slope = 0; slope <= with_slope; slope++) {
    cvec plain[GROUP], singular[GROUP];
    evaluate_part(h->ascending, 4, 2 * slope, t, plain);
    evaluate_part(h->ascending, 4, 2 * slope + 1, t, singular);
    cvec *to = slope ? found->slope : found->value;
    EACH_OF_GROUP to[v] = plus_scaled(plain[v], singular[v], logarithm[v]);
  }
}

/* Leaves the lanes within reach as they are. */
INLINE void descending_hankel(const hankel_series *h, const vec *t, bool with_slope, hankel_values *found) {
  const double half_turns = h->re * h->reach / M_PI, rate = h->im * h->reach;
  group distance, z;
  cvec wave[GROUP], sum[GROUP];
  EACH_OF_GROUP {
    distance[v] = square_root(t[v]);
    const vec inverse = 1 / distance[v];
    z[v] = 2 * inverse - 1;
    /* In squares, so that the test does not wait for the root. */
    const vec_bits has_phase = (vec_bits)(half_turns * half_turns * t[v] < MOST_HALF_TURNS * MOST_HALF_TURNS);
    cis_pi(keep(splat(half_turns), has_phase) * distance[v], &wave[v].re, &wave[v].im);
    wave[v] = stretched(wave[v], square_root(inverse));
  }
  if (rate > 0) EACH_OF_GROUP wave[v] = stretched(wave[v], decay(rate * distance[v]));
  evaluate_part(h->descending, 2, 0, z, sum);
  EACH_OF_GROUP found->value[v] = choose_complex((vec_bits)(t[v] > 1), times(wave[v], sum[v]), found->value[v]);
  if (!with_slope) return;
  evaluate_part(h->descending, 2, 1, z, sum);
  EACH_OF_GROUP {
    const cvec slope = stretched(times(wave[v], sum[v]), distance[v]);
    found->slope[v] = choose_complex((vec_bits)(t[v] > 1), slope, found->slope[v]);
  }
}

/* At these squared distances. Near 0 it gives the values at the least distance that it can. */
INLINE void hankel(const hankel_series *h, const vec *r2, bool with_slope, hankel_values *found) {
  const double per_square = 1 / (h->reach * h->reach);
  group t;
  vec_bits is_near = {0}, is_far = {0};
  EACH_OF_GROUP {
    t[v] = at_least(per_square * r2[v], DBL_MIN);
    is_near |= (vec_bits)(t[v] <= 1);
    is_far |= (vec_bits)(t[v] > 1);
    found->value[v] = found->slope[v] = (cvec){0};
  }
  if (has_any(is_near)) ascending_hankel(h, t, with_slope, found);
  if (has_any(is_far)) descending_hankel(h, t, with_slope, found);
}
