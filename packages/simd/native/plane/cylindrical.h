/* Between points and series of cylindrical waves, one point in each lane; the twin is plane/cylindrical.ts. */
#pragma once
#include "hankel.h"
#include "series.h"

/* One term at each point of a batch. */
typedef cvec batch_term[GROUP];

/* The ratios of J downward, which the Wronskian then turns into values. */
static void regular_radii(const cylindrical_args *a, const vec *r, const hankel_values *h, batch_term *radial) {
  const cvec k = {splat(a->hankel.re), splat(a->hankel.im)};
  batch_term z2, zeta, ratio;
  EACH_OF_GROUP {
    const cvec z = stretched(k, r[v]);
    z2[v] = times(z, z), zeta[v] = scaled(z, 1 / a->scale), ratio[v] = (cvec){0};
  }
  for (int n = a->order; n > 0; n--) {
    EACH_OF_GROUP {
      cvec below = minus_times((cvec){splat(2 * n), splat(0)}, z2[v], ratio[v]);
      below.re += 1e-100; /* At a zero of J it may vanish. */
      ratio[v] = reciprocal(below);
      radial[n][v] = times(ratio[v], zeta[v]);
    }
  }
  EACH_OF_GROUP {
    const cvec wronskian = plus_times(h->slope[v], times(z2[v], ratio[v]), h->value[v]);
    radial[0][v] = reciprocal(scaled(wronskian, -2 * M_PI));
  }
  for (size_t n = 1; n <= a->order; n++) EACH_OF_GROUP radial[n][v] = times(radial[n][v], radial[n - 1][v]);
}

/* H by its recurrence upward. */
static void outgoing_radii(const cylindrical_args *a, const vec *r, const hankel_values *h, batch_term *radial) {
  const cvec per_length = scaled(reciprocal((cvec){splat(a->hankel.re), splat(a->hankel.im)}), a->scale);
  batch_term step;
  EACH_OF_GROUP {
    step[v] = stretched(per_length, 1 / r[v]);
    radial[0][v] = h->value[v];
    if (a->order > 0) radial[1][v] = times(scaled(step[v], -1), h->slope[v]);
  }
  for (size_t n = 1; n < a->order; n++) {
    EACH_OF_GROUP {
      const cvec older = scaled(radial[n - 1][v], -a->scale * a->scale);
      radial[n + 1][v] = plus_times(older, scaled(step[v], 2 * n), radial[n][v]);
    }
  }
}

/* The waves from −order to order at a group's points from `first` on, with their angles times `turn`, which is ±1.
 * Spare lanes repeat the last point. Returns the number of points. */
static size_t fill_waves(const cylindrical_args *a, size_t group, size_t first, double turn, batch_term *waves) {
  const size_t count = smaller(BATCH, a->groups.list[group].end - first);
  vec r2[GROUP], r[GROUP];
  batch_term direction, power;
  const double *center = a->groups.frames + 3 * group;
  EACH_OF_GROUP {
    const cvec z = gather_complex(a->groups.points + 2 * first, 2, v, count);
    const cvec offset = {z.re - center[0], turn * (z.im - center[1])};
    r2[v] = at_least(squared_size(offset), DBL_MIN);
    r[v] = square_root(r2[v]);
    power[v] = direction[v] = stretched(offset, 1 / r[v]);
  }
  hankel_values h;
  hankel(&a->hankel, r2, true, &h);
  batch_term *middle = waves + a->order;
  (a->is_outgoing ? outgoing_radii : regular_radii)(a, r, &h, middle);
  for (int n = 1; n <= (int)a->order; n++) {
    const double parity = n & 1 ? -1 : 1;
    EACH_OF_GROUP {
      middle[-n][v] = times(middle[n][v], (cvec){parity * power[v].re, -parity * power[v].im});
      middle[n][v] = times(middle[n][v], power[v]);
      power[v] = times(power[v], direction[v]);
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
    EACH_OF_GROUP {
      const cvec values = gather_complex(a->groups.values + 2 * (first * a->sets + set), 2 * a->sets, v, count);
      strength[v] = choose_complex((vec_bits)(lane + (double)(v * LANES) < (double)count), values, (cvec){0});
    }
    for (size_t n = 0; n < terms; n++) {
      cvec sum = sums[n];
      EACH_OF_GROUP sum = plus_times(sum, strength[v], waves[n][v]);
      sums[n] = sum;
    }
  }
}

static bool cylindrical_moments(const cylindrical_args *a) {
  const size_t terms = 2 * a->order + 1, row_terms = a->sets * terms;
  batch_term *waves = (batch_term *)allocate(2 * (GROUP * terms + row_terms));
  if (!waves) return false;
  cvec *sums = (cvec *)(waves + terms);
  for (size_t group = 0; group < a->groups.count; group++) {
    memset(sums, 0, row_terms * sizeof(cvec));
    for (size_t first = a->groups.list[group].begin; first < (size_t)a->groups.list[group].end; first += BATCH) {
      add_batch_moments(a, first, fill_waves(a, group, first, -1, waves), waves, sums);
    }
    double *row = a->groups.coefficients + 2 * row_terms * a->groups.list[group].row;
    for (size_t n = 0; n < row_terms; n++) add_lanes(row + 2 * n, sums[n]);
  }
  free(waves);
  return true;
}

static void add_batch_values(const cylindrical_args *a, size_t first, size_t count, batch_term *waves, const double *row) {
  const size_t terms = 2 * a->order + 1;
  for (size_t set = 0; set < a->sets; set++, row += 2 * terms) {
    batch_term sum = {0}, found;
    for (size_t n = 0; n < terms; n++) {
      EACH_OF_GROUP sum[v] = plus_times(sum[v], splat_complex(row + 2 * n), waves[n][v]);
    }
    EACH_OF_GROUP found[v] = sum[v];
    for (size_t i = 0; i < count; i++) {
      double *to = a->groups.values + 2 * ((first + i) * a->sets + set);
      to[0] += found[i / LANES].re[i % LANES];
      to[1] += found[i / LANES].im[i % LANES];
    }
  }
}

static bool cylindrical_values(const cylindrical_args *a) {
  const size_t terms = 2 * a->order + 1;
  batch_term *waves = (batch_term *)allocate(2 * GROUP * terms);
  if (!waves) return false;
  for (size_t group = 0; group < a->groups.count; group++) {
    const double *row = a->groups.coefficients + 2 * a->sets * terms * a->groups.list[group].row;
    for (size_t first = a->groups.list[group].begin; first < (size_t)a->groups.list[group].end; first += BATCH) {
      add_batch_values(a, first, fill_waves(a, group, first, 1, waves), waves, row);
    }
  }
  free(waves);
  return true;
}
