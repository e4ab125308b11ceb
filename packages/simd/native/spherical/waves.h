/* Spherical waves at points, one point in each lane; the twin is src/spherical/waves.ts. The solid harmonics and
 * the radial factors of a batch of points are tabulated once, and serve every set. */
#pragma once
#include "../laplace/walk.h"
#include "../vectors/complex.h"
#include "loops.h"

enum { BATCH = 4 /* vectors of points */ };

#define EACH_OF_BATCH UNROLLED(int h = 0; h < BATCH; h++)

typedef struct {
  vec (*harmonic)[BATCH]; /* for each term */
  cvec (*radial)[BATCH];  /* for each degree, and one more */
} wave_table;

/* u_n(w) by its power series, whose terms fall from the first on since |w| ≤ 4n + 6. */
INLINE void regular_series(cvec u[BATCH], const cvec w[BATCH], double largest, size_t n) {
  size_t terms = 0;
  for (double size = 1; size > 0x1p-55; terms++) size *= largest / (2 * (terms + 1) * (2 * (n + terms) + 3));
  EACH_OF_BATCH u[h] = (cvec){splat(1), splat(0)};
  for (size_t j = terms; j > 0; j--) {
    const double ratio = -1.0 / (2 * j * (2 * (n + j) + 1));
    EACH_OF_BATCH u[h] = plus_times((cvec){splat(1), splat(0)}, scaled(w[h], ratio), u[h]);
  }
}

/* Down from a degree where the series is harmless. `largest` bounds |w| within the box. */
INLINE void regular_factors(cvec (*radial)[BATCH], size_t order, const cvec w[BATCH], double largest) {
  const size_t top = largest > 4 * order ? (size_t)(largest / 4) : order;
  cvec u[BATCH], above[BATCH];
  regular_series(above, w, largest, top + 1);
  regular_series(u, w, largest, top);
  for (size_t n = top;; n--) {
    if (n <= order) memcpy(radial[n], u, sizeof u);
    if (n == 0) break;
    const double ratio = -1.0 / ((2 * n + 1) * (2 * n + 3));
    EACH_OF_BATCH {
      const cvec below = plus_times(u[h], scaled(w[h], ratio), above[h]);
      above[h] = u[h], u[h] = below;
    }
  }
}

/* Up from exp(ikr) and (1 − ikr) exp(ikr). */
INLINE void outgoing_factors(cvec (*radial)[BATCH], size_t order, const cvec w[BATCH], const vec r2[BATCH], cvec k) {
  for (int h = 0; h < BATCH; h++) {
    cvec kr = k, wave = k;
    for (int i = 0; i < LANES; i++) {
      kr.re[i] *= sqrt(r2[h][i]), kr.im[i] *= sqrt(r2[h][i]);
      const double size = exp(-kr.im[i]);
      wave.re[i] = size * cos(kr.re[i]), wave.im[i] = size * sin(kr.re[i]);
    }
    radial[0][h] = wave;
    radial[1][h] = times(wave, (cvec){1 + kr.im, -kr.re});
  }
  for (size_t n = 1; n < order; n++) {
    const double ratio = -1.0 / ((2 * n - 1) * (2 * n + 1));
    EACH_OF_BATCH radial[n + 1][h] = plus_times(radial[n][h], scaled(w[h], ratio), radial[n - 1][h]);
  }
}

INLINE void solid_harmonics(vec (*harmonic)[BATCH], const harmonics_args *a, walk w[BATCH]) {
  const double *step = a->recurrence;
  const size_t order = a->order;
  for (size_t m = 0; m <= order; m++, step += 2) {
    for (size_t n = m;; n++, step += 2) {
      EACH_OF_BATCH harmonic[n * n + n - m][h] = w[h].legendre * w[h].sine;
      EACH_OF_BATCH harmonic[n * n + n + m][h] = w[h].legendre * w[h].cosine;
      if (n == order) break;
      EACH_OF_BATCH next_degree(w + h, step);
    }
    EACH_OF_BATCH next_m(w + h, step);
  }
}

/* For the points from `first` on. Lanes past `end` repeat the last point. */
static void tabulate_waves(wave_table table, const spherical_waves_args *a, const double *frame, size_t first, size_t end) {
  const harmonics_args *harmonics = &a->harmonics;
  const cvec k = {splat(a->re * frame[3]), splat(a->im * frame[3])};
  walk walks[BATCH];
  vec r2[BATCH];
  cvec w[BATCH];
  for (int h = 0; h < BATCH; h++) {
    walks[h] = start_walk(harmonics, frame, first + h * LANES, end);
    r2[h] = harmonics->irregular ? 1 / walks[h].r2 : walks[h].r2;
    w[h] = stretched(times(k, k), r2[h]);
  }
  if (harmonics->irregular) outgoing_factors(table.radial, harmonics->order, w, r2, k);
  else regular_factors(table.radial, harmonics->order, w, 0.75 * squared_size(k)[0]);
  solid_harmonics(table.harmonic, harmonics, walks);
}

/* Adds the batch's moments to the coefficients of one set. Its `count` values lie `stride` apart. */
static void add_wave_moments(wave_table table, size_t order, double *coefficients, double *values, size_t stride,
                             size_t count, double unit) {
  cvec weight[BATCH] = {0};
  for (size_t i = 0; i < count; i++) {
    lanes_of(&weight[i / LANES].re)[i % LANES] = unit * values[i * stride];
    lanes_of(&weight[i / LANES].im)[i % LANES] = unit * values[i * stride + 1];
  }
  for (size_t n = 0; n <= order; n++) {
    cvec of_degree[BATCH];
    EACH_OF_BATCH of_degree[h] = times(weight[h], table.radial[n][h]);
    for (size_t k = n * n; k <= n * n + 2 * n; k++) {
      cvec sum = stretched(of_degree[0], table.harmonic[k][0]);
      UNROLLED(int h = 1; h < BATCH; h++) sum = plus_scaled(sum, of_degree[h], table.harmonic[k][h]);
      add_lanes(coefficients + 2 * k, sum);
    }
  }
}

/* Adds the series of one set to the batch's values. */
static void add_wave_values(wave_table table, size_t order, double *coefficients, double *values, size_t stride,
                            size_t count, double unit) {
  cvec total[BATCH] = {0};
  for (size_t n = 0; n <= order; n++) {
    cvec sum[BATCH];
    EACH_OF_BATCH sum[h] = (cvec){0};
    for (size_t k = n * n; k <= n * n + 2 * n; k++) {
      const cvec coefficient = splat_complex(coefficients + 2 * k);
      EACH_OF_BATCH sum[h] = plus_scaled(sum[h], coefficient, table.harmonic[k][h]);
    }
    EACH_OF_BATCH total[h] = plus_times(total[h], sum[h], table.radial[n][h]);
  }
  for (size_t i = 0; i < count; i++) {
    values[i * stride] += unit * lanes_of(&total[i / LANES].re)[i % LANES];
    values[i * stride + 1] += unit * lanes_of(&total[i / LANES].im)[i % LANES];
  }
}

static bool for_each_batch(const spherical_waves_args *args, __typeof__(add_wave_values) *add) {
  const harmonics_args *a = &args->harmonics;
  const size_t terms = (a->order + 1) * (a->order + 1), sets = a->sets;
  vec *room = allocate(BATCH * (terms + 2 * (a->order + 2)));
  if (!room) return false;
  const wave_table table = {(void *)room, (void *)(room + BATCH * terms)};
  for (size_t g = 0; g < a->groups.count; g++) {
    const point_group *group = a->groups.list + g;
    const double *frame = a->groups.frames + 4 * g;
    for (size_t first = group->begin, end = group->end; first < end; first += BATCH * LANES) {
      tabulate_waves(table, args, frame, first, end);
      for (size_t set = 0; set < sets; set++) {
        double *coefficients = a->groups.coefficients + 2 * (group->row * sets + set) * terms;
        double *values = a->groups.values + 2 * (first * sets + set);
        const size_t count = smaller(BATCH * LANES, end - first);
        add(table, a->order, coefficients, values, 2 * sets, count, unit_of_set(a, frame, set));
      }
    }
  }
  free(room);
  return true;
}

static bool spherical_moments(const spherical_waves_args *a) { return for_each_batch(a, add_wave_moments); }
static bool spherical_values(const spherical_waves_args *a) { return for_each_batch(a, add_wave_values); }
