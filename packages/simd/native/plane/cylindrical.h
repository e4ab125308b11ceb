/* Between points and series of cylindrical waves, one point in each lane; the twin is plane/cylindrical.ts. */
#pragma once
#include "hankel.h"
#include "series.h"

/* One term at each point of a batch. */
typedef cvec batch_term[SIDE_BY_SIDE];

/* The ratios of J downward, which the Wronskian then turns into values. */
static void regular_radii(const cylindrical_args *a, const vec *r, const hankel_values *h, batch_term *radial) {
  const cvec k = {splat(a->hankel.re), splat(a->hankel.im)};
  batch_term z2, zeta, ratio;
  EACH_SIDE {
    const cvec z = stretched(k, r[g]);
    z2[g] = times(z, z), zeta[g] = scaled(z, 1 / a->scale), ratio[g] = (cvec){0};
  }
  for (int n = a->order; n > 0; n--) {
    EACH_SIDE {
      cvec below = minus_times((cvec){splat(2 * n), splat(0)}, z2[g], ratio[g]);
      below.re += 1e-100; /* At a zero of J it may vanish. */
      ratio[g] = reciprocal(below);
      radial[n][g] = times(ratio[g], zeta[g]);
    }
  }
  EACH_SIDE {
    const cvec wronskian = plus_times(h->slope[g], times(z2[g], ratio[g]), h->value[g]);
    radial[0][g] = reciprocal(scaled(wronskian, -2 * 3.141592653589793));
  }
  for (size_t n = 1; n <= a->order; n++) EACH_SIDE radial[n][g] = times(radial[n][g], radial[n - 1][g]);
}

/* H by its recurrence upward. */
static void outgoing_radii(const cylindrical_args *a, const vec *r, const hankel_values *h, batch_term *radial) {
  const cvec per_length = scaled(reciprocal((cvec){splat(a->hankel.re), splat(a->hankel.im)}), a->scale);
  batch_term step;
  EACH_SIDE {
    step[g] = stretched(per_length, 1 / r[g]);
    radial[0][g] = h->value[g];
    if (a->order > 0) radial[1][g] = times(scaled(step[g], -1), h->slope[g]);
  }
  for (size_t n = 1; n < a->order; n++) {
    EACH_SIDE {
      const cvec older = scaled(radial[n - 1][g], -a->scale * a->scale);
      radial[n + 1][g] = plus_times(older, scaled(step[g], 2 * n), radial[n][g]);
    }
  }
}

/* The waves from −order to order at a group's points from `first` on, with their angles times `turn`, which is ±1.
 * Spare lanes repeat the last point. Returns the number of points. */
static size_t fill_waves(const cylindrical_args *a, size_t group, size_t first, double turn, batch_term *waves) {
  const size_t count = smaller(BATCH, a->groups[3 * group + 1] - first);
  vec r2[SIDE_BY_SIDE], r[SIDE_BY_SIDE];
  batch_term direction, power;
  EACH_SIDE {
    const cvec z = gather_complex(a->points + 2 * first, 2, g, count);
    const cvec offset = {z.re - a->frames[3 * group], turn * (z.im - a->frames[3 * group + 1])};
    r2[g] = at_least(squared_size(offset), DBL_MIN);
    r[g] = square_root(r2[g]);
    power[g] = direction[g] = stretched(offset, 1 / r[g]);
  }
  hankel_values h;
  hankel(&a->hankel, r2, true, &h);
  batch_term *middle = waves + a->order;
  (a->is_outgoing ? outgoing_radii : regular_radii)(a, r, &h, middle);
  for (int n = 1; n <= (int)a->order; n++) {
    const double parity = n & 1 ? -1 : 1;
    EACH_SIDE {
      middle[-n][g] = times(middle[n][g], (cvec){parity * power[g].re, -parity * power[g].im});
      middle[n][g] = times(middle[n][g], power[g]);
      power[g] = times(power[g], direction[g]);
    }
  }
  return count;
}

static void add_batch_moments(const cylindrical_args *a, size_t first, size_t count, batch_term *waves, cvec *sums) {
  const size_t terms = 2 * a->order + 1;
  vec lane;
  UNROLLED(int i = 0; i < LANES; i++) lane[i] = i;
  for (size_t set = 0; set < a->sets; set++, sums += terms) {
    batch_term strength;
    EACH_SIDE {
      const cvec values = gather_complex(a->values + 2 * (first * a->sets + set), 2 * a->sets, g, count);
      strength[g] = choose_complex((vec_bits)(lane + (double)(g * LANES) < (double)count), values, (cvec){0});
    }
    for (size_t n = 0; n < terms; n++) {
      cvec sum = sums[n];
      EACH_SIDE sum = plus_times(sum, strength[g], waves[n][g]);
      sums[n] = sum;
    }
  }
}

static bool cylindrical_moments(const cylindrical_args *a) {
  const size_t terms = 2 * a->order + 1, row_terms = a->sets * terms;
  batch_term *waves = (batch_term *)allocate(2 * (SIDE_BY_SIDE * terms + row_terms));
  if (!waves) return false;
  cvec *sums = (cvec *)(waves + terms);
  for (size_t group = 0; group < a->group_count; group++) {
    memset(sums, 0, row_terms * sizeof(cvec));
    for (size_t first = a->groups[3 * group]; first < (size_t)a->groups[3 * group + 1]; first += BATCH) {
      add_batch_moments(a, first, fill_waves(a, group, first, -1, waves), waves, sums);
    }
    double *row = a->coefficients + 2 * row_terms * a->groups[3 * group + 2];
    for (size_t n = 0; n < row_terms; n++) add_lanes(row + 2 * n, sums[n]);
  }
  free(waves);
  return true;
}

static void add_batch_values(const cylindrical_args *a, size_t first, size_t count, batch_term *waves, const double *row) {
  const size_t terms = 2 * a->order + 1;
  for (size_t set = 0; set < a->sets; set++, row += 2 * terms) {
    batch_term sum = {0}, found;
    for (size_t n = 0; n < terms; n++) EACH_SIDE sum[g] = plus_times(sum[g], splat_complex(row + 2 * n), waves[n][g]);
    EACH_SIDE found[g] = sum[g];
    for (size_t i = 0; i < count; i++) {
      double *to = a->values + 2 * ((first + i) * a->sets + set);
      to[0] += found[i / LANES].re[i % LANES];
      to[1] += found[i / LANES].im[i % LANES];
    }
  }
}

static bool cylindrical_values(const cylindrical_args *a) {
  const size_t terms = 2 * a->order + 1;
  batch_term *waves = (batch_term *)allocate(2 * SIDE_BY_SIDE * terms);
  if (!waves) return false;
  for (size_t group = 0; group < a->group_count; group++) {
    const double *row = a->coefficients + 2 * a->sets * terms * a->groups[3 * group + 2];
    for (size_t first = a->groups[3 * group]; first < (size_t)a->groups[3 * group + 1]; first += BATCH) {
      add_batch_values(a, first, fill_waves(a, group, first, 1, waves), waves, row);
    }
  }
  free(waves);
  return true;
}
