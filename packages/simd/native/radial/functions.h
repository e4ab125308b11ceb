/* The radial parts f and g of the kernels in src/radial/pairs.ts, on groups of vectors of squared distances. */
#pragma once
#include "../vectors/exponential.h"
#include "../vectors/logarithm.h"

/* y = 1/√x, or 0 at 0, as in invert_distances of laplace/pair-tile.h. */
INLINE void inverse_roots(group y, const group x, const radial_args *a) {
  group guess, offset;
  EACH_OF_GROUP {
    guess[v] = keep((vec)(0x5FE4000000000000u - ((vec_bits)x[v] >> 1)), (vec_bits)(x[v] > 0));
    offset[v] = x[v] * guess[v] * guess[v] - 0.796875;
  }
  evaluate_series(y, offset, a->rsqrt);
  EACH_OF_GROUP y[v] *= guess[v];
}

/* y = -log √x, or 0 at 0, as accurate as the caller's polynomial. */
INLINE void minus_log_roots(group y, const group x, const radial_args *a) {
  group e, s, square;
  EACH_OF_GROUP {
    s[v] = reduce_logarithm(x[v], e + v);
    square[v] = s[v] * s[v];
  }
  evaluate_series(y, square, a->logarithm);
  EACH_OF_GROUP y[v] = keep(-HALF_LOG_TWO * e[v] - s[v] * y[v], (vec_bits)(x[v] > 0));
}

INLINE void reciprocals(group y, const group x) { EACH_OF_GROUP y[v] = keep(1 / x[v], (vec_bits)(x[v] > 0)); }

INLINE series part_of(series table, size_t parts, size_t k) {
  return (series){table.terms + k * (table.length / parts), table.length / parts};
}

INLINE void yukawa_in_space(group f, group g, const group r2, const radial_args *a) {
  group inverse, x;
  inverse_roots(inverse, r2, a);
  EACH_OF_GROUP x[v] = a->parameter * r2[v] * inverse[v];
  decays(f, x, a->exponential);
  EACH_OF_GROUP {
    f[v] *= inverse[v];
    g[v] = -f[v] * inverse[v] * (inverse[v] + a->parameter);
  }
}

/* K0 from its ascending series in t = (κr/2)². */
INLINE void ascending_bessel(group f, group g, const group t, const group r2, const radial_args *a) {
  group sums[4], logs, inverse;
  for (size_t k = 0; k < 4; k++) evaluate_series(sums[k], t, part_of(a->ascending, 4, k));
  minus_log_roots(logs, t, a);
  reciprocals(inverse, r2);
  EACH_OF_GROUP {
    const vec_bits holds = (vec_bits)(t[v] <= 1) & (vec_bits)(t[v] > 0);
    const vec slope = 0.5 * a->parameter * a->parameter * (sums[3][v] + logs[v] * sums[2][v]);
    f[v] += keep(sums[1][v] + logs[v] * sums[0][v], holds);
    g[v] += keep(slope - sums[0][v] * inverse[v], holds);
  }
}

/* K0 and K1 as exp(-x)/√x times polynomials in 4/x - 1. */
INLINE void descending_bessel(group f, group g, const group t, const group r2, const radial_args *a) {
  group inverse, x, root, decay, z, sums[2];
  inverse_roots(inverse, r2, a);
  EACH_OF_GROUP x[v] = a->parameter * r2[v] * inverse[v];
  inverse_roots(root, x, a);
  decays(decay, x, a->exponential);
  EACH_OF_GROUP z[v] = 4 * root[v] * root[v] - 1;
  for (size_t k = 0; k < 2; k++) evaluate_series(sums[k], z, part_of(a->descending, 2, k));
  EACH_OF_GROUP {
    const vec_bits holds = (vec_bits)(t[v] > 1);
    f[v] += keep(decay[v] * root[v] * sums[0][v], holds);
    g[v] -= keep(decay[v] * root[v] * sums[1][v] * a->parameter * inverse[v], holds);
  }
}

INLINE void yukawa_in_plane(group f, group g, const group r2, const radial_args *a) {
  group t;
  vec_bits is_near = {0}, is_far = {0};
  EACH_OF_GROUP {
    t[v] = 0.25 * a->parameter * a->parameter * r2[v];
    is_near |= (vec_bits)(t[v] <= 1);
    is_far |= (vec_bits)(t[v] > 1);
    f[v] = g[v] = splat(0);
  }
  if (has_any(is_near)) ascending_bessel(f, g, t, r2, a);
  if (has_any(is_far)) descending_bessel(f, g, t, r2, a);
}

/* The Green's function of the Laplacian at the squared distance r2 + shift, and `sign` times its f′(r)/r. */
INLINE void shifted_coulomb(group f, group g, const group r2, double shift, double sign, const radial_args *a, int dim) {
  group x;
  EACH_OF_GROUP x[v] = r2[v] + shift;
  if (dim == 3) {
    inverse_roots(f, x, a);
    EACH_OF_GROUP g[v] = f[v] * f[v] * f[v];
  } else {
    minus_log_roots(f, x, a);
    reciprocals(g, x);
  }
  EACH_OF_GROUP g[v] *= -sign;
}

INLINE void gaussians(group f, group g, const group r2, const radial_args *a) {
  group x;
  EACH_OF_GROUP x[v] = a->parameter * r2[v];
  decays(f, x, a->exponential);
  EACH_OF_GROUP g[v] = -2 * a->parameter * f[v];
}

INLINE void radial_parts(group f, group g, const group r2, const radial_args *a, int form, int dim) {
  if (form == YUKAWA && dim == 3) yukawa_in_space(f, g, r2, a);
  else if (form == YUKAWA) yukawa_in_plane(f, g, r2, a);
  else if (form == GAUSS) gaussians(f, g, r2, a);
  else if (form == STOKES) shifted_coulomb(f, g, r2, 0, -1, a, dim);
  else shifted_coulomb(f, g, r2, a->parameter * a->parameter, 1, a, dim);
}
