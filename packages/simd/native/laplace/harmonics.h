/* Solid harmonics at points; the twin is laplace/harmonics.ts. Each is used as it is made. */
#pragma once
#include "walk.h"

enum { STRIP = 2 /* vectors of points */, SETS_AT_ONCE = 4 };

/* Adds the harmonics of a strip of points, whose cosines start at their weights, to `sums`. */
INLINE void add_moments(const harmonics_args *a, walk w[STRIP], vec *sums) {
  const double *step = a->recurrence;
  const size_t order = a->order;
  for (size_t m = 0; m <= order; m++, step += 2) {
    vec *sine_term = sums + m * m;
    for (size_t n = m;; n++, step += 2, sine_term += 2 * n) {
      vec sum = sine_term[0];
      UNROLLED(int h = 0; h < STRIP; h++) sum += w[h].legendre * w[h].sine;
      sine_term[0] = sum;
      sum = sine_term[2 * m];
      UNROLLED(int h = 0; h < STRIP; h++) sum += w[h].legendre * w[h].cosine;
      sine_term[2 * m] = sum;
      if (n == order) break;
      UNROLLED(int h = 0; h < STRIP; h++) next_degree(w + h, step);
    }
    UNROLLED(int h = 0; h < STRIP; h++) next_m(w + h, step);
  }
}

static bool harmonic_moments(const harmonics_args *a) {
  const size_t size = (a->order + 1) * (a->order + 1), sets = a->sets;
  vec *sums = allocate(size);
  if (!sums) return false;

  for (size_t g = 0; g < a->groups.count; g++) {
    const point_group *group = a->groups.list + g;
    const double *frame = a->groups.frames + 4 * g;
    const size_t end = group->end;
    for (size_t set = 0; set < sets; set++) {
      const double unit = unit_of_set(a, frame, set);
      memset(sums, 0, size * sizeof(vec));
      for (size_t first = group->begin; first < end;) {
        walk w[STRIP];
        UNROLLED(int h = 0; h < STRIP; h++, first += LANES) {
          vec weights = {0};
          UNROLLED(int i = 0; i < LANES; i++) {
            weights[i] = first + i < end ? a->groups.values[(first + i) * sets + set] : 0;
          }
          w[h] = start_walk(a, frame, first, end);
          w[h].cosine *= unit * weights;
        }
        add_moments(a, w, sums);
      }
      double *to = a->groups.coefficients + (group->row * sets + set) * size;
      size_t k = 0;
      for (; k + LANES <= size; k += LANES) store(to + k, load(to + k) + lane_sums(sums + k, LANES));
      for (; k < size; k++) to[k] += lane_sums(sums + k, 1)[0];
    }
  }
  free(sums);
  return true;
}

/* values[s] = the series with the coefficients of set s. */
INLINE void sum_series(const harmonics_args *a, walk w, const double *coefficients[SETS_AT_ONCE], vec *values) {
  const double *step = a->recurrence;
  const size_t order = a->order;
  UNROLLED(int s = 0; s < SETS_AT_ONCE; s++) values[s] = splat(0);
  for (size_t m = 0; m <= order; m++, step += 2) {
    vec of_sine[SETS_AT_ONCE], of_cosine[SETS_AT_ONCE];
    UNROLLED(int s = 0; s < SETS_AT_ONCE; s++) of_sine[s] = of_cosine[s] = splat(0);
    for (size_t n = m, k = m * m;; n++, step += 2, k += 2 * n) {
      UNROLLED(int s = 0; s < SETS_AT_ONCE; s++) {
        of_sine[s] += coefficients[s][k] * w.legendre;
        of_cosine[s] += coefficients[s][k + 2 * m] * w.legendre;
      }
      if (n == order) break;
      next_degree(&w, step);
    }
    UNROLLED(int s = 0; s < SETS_AT_ONCE; s++) values[s] += of_sine[s] * w.sine + of_cosine[s] * w.cosine;
    next_m(&w, step);
  }
}

static bool harmonic_values(const harmonics_args *a) {
  const size_t size = (a->order + 1) * (a->order + 1), sets = a->sets;
  for (size_t g = 0; g < a->groups.count; g++) {
    const point_group *group = a->groups.list + g;
    const double *frame = a->groups.frames + 4 * g;
    const size_t end = group->end;
    for (size_t set = 0; set < sets; set += SETS_AT_ONCE) {
      /* Fewer sets would be no faster, as the recurrence waits for itself; spare ones repeat the last. */
      const double *coefficients[SETS_AT_ONCE];
      double units[SETS_AT_ONCE];
      UNROLLED(int s = 0; s < SETS_AT_ONCE; s++) {
        coefficients[s] = a->groups.coefficients + (group->row * sets + smaller(set + s, sets - 1)) * size;
        units[s] = unit_of_set(a, frame, smaller(set + s, sets - 1));
      }
      for (size_t first = group->begin; first < end; first += LANES) {
        vec values[SETS_AT_ONCE];
        sum_series(a, start_walk(a, frame, first, end), coefficients, values);
        for (size_t i = 0; i < smaller(LANES, end - first); i++) {
          double *to = a->groups.values + (first + i) * sets + set;
          for (size_t s = 0; s < smaller(SETS_AT_ONCE, sets - set); s++) to[s] += units[s] * lanes_of(values + s)[i];
        }
      }
    }
  }
  return true;
}
