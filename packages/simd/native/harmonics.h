/* Solid harmonics at points, one point in each lane; the twin is harmonics.ts. */
#pragma once
#include <math.h>

#include "vector.h"

enum { STRIP = 2 * LANES /* points */, SETS_AT_ONCE = 4 };

typedef vec strip[2];

/* table[n² + n + m] = the harmonic (n, m) at up to STRIP points. Spare lanes repeat the last point. */
static void tabulate(const harmonics_args *a, const double *frame, size_t first, size_t count, strip *table) {
  strip x, y, z, r2, cosine, sine;
  const double scale = 1 / frame[3];
  for (size_t i = 0; i < STRIP; i++) {
    const double *point = a->points + 3 * (first + smaller(i, count - 1));
    double u = (point[0] - frame[0]) * scale, v = (point[1] - frame[1]) * scale;
    double w = (point[2] - frame[2]) * scale, seed = 1;
    if (a->irregular) {
      const double inverse2 = 1 / (u * u + v * v + w * w);
      u *= inverse2, v *= inverse2, w *= inverse2;
      seed = sqrt(inverse2);
    }
    ((double *)x)[i] = u, ((double *)y)[i] = v, ((double *)z)[i] = w, ((double *)cosine)[i] = seed;
  }
  UNROLLED(int h = 0; h < 2; h++) r2[h] = x[h] * x[h] + y[h] * y[h] + z[h] * z[h], sine[h] = splat(0);

  const double *step = a->recurrence;
  const size_t order = a->order;
  for (size_t m = 0; m <= order; m++) {
    strip c, s, older_c, older_s;
    UNROLLED(int h = 0; h < 2; h++) c[h] = cosine[h], s[h] = sine[h], older_c[h] = older_s[h] = splat(0);
    for (size_t n = m;; n++, step += 2) {
      strip *centre = table + n * n + n;
      /* For m = 0 the two entries are one, and the cosine must win. */
      UNROLLED(int h = 0; h < 2; h++) (centre - m)[0][h] = s[h], centre[m][h] = c[h];
      if (n == order) break;
      const double ahead = step[0], behind = step[1];
      UNROLLED(int h = 0; h < 2; h++) {
        const vec az = ahead * z[h], br2 = behind * r2[h];
        const vec back_c = br2 * older_c[h], back_s = br2 * older_s[h];
        older_c[h] = c[h], older_s[h] = s[h];
        c[h] = az * c[h] - back_c, s[h] = az * s[h] - back_s;
      }
    }
    UNROLLED(int h = 0; h < 2; h++) {
      const vec turned = step[0] * (x[h] * cosine[h] - y[h] * sine[h]);
      sine[h] = step[0] * (x[h] * sine[h] + y[h] * cosine[h]);
      cosine[h] = turned;
    }
    step += 2;
  }
}

INLINE double unit_of_set(const harmonics_args *a, const double *frame, size_t set) {
  double unit = 1;
  for (int32_t k = 0; k < a->powers[set]; k++) unit /= frame[3];
  return unit;
}

static bool harmonic_moments(const harmonics_args *a) {
  const size_t size = (a->order + 1) * (a->order + 1), sets = a->sets;
  vec *sums = allocate((sets + 2) * size);
  if (!sums) return false;
  strip *table = (strip *)(sums + sets * size);

  for (size_t g = 0; g < a->group_count; g++) {
    const int32_t *group = a->groups + 3 * g;
    const double *frame = a->frames + 4 * g;
    memset(sums, 0, sets * size * sizeof(vec));
    for (size_t first = group[0]; first < (size_t)group[1]; first += STRIP) {
      const size_t count = smaller(STRIP, group[1] - first);
      tabulate(a, frame, first, count, table);
      for (size_t set = 0; set < sets; set++) {
        double weights[STRIP] = {0};
        for (size_t i = 0; i < count; i++) weights[i] = a->values[(first + i) * sets + set];
        const double unit = unit_of_set(a, frame, set);
        const vec low = unit * load(weights), high = unit * load(weights + LANES);
        vec *sum = sums + set * size;
        for (size_t k = 0; k < size; k++) sum[k] = sum[k] + low * table[k][0] + high * table[k][1];
      }
    }
    double *to = a->coefficients + group[2] * sets * size;
    size_t k = 0;
    for (; k + LANES <= sets * size; k += LANES) store(to + k, load(to + k) + lane_sums(sums + k, LANES));
    for (; k < sets * size; k++) to[k] += lane_sums(sums + k, 1)[0];
  }
  free(sums);
  return true;
}

static bool harmonic_values(const harmonics_args *a) {
  const size_t size = (a->order + 1) * (a->order + 1), sets = a->sets;
  strip *table = (strip *)allocate(2 * size);
  if (!table) return false;

  for (size_t g = 0; g < a->group_count; g++) {
    const int32_t *group = a->groups + 3 * g;
    const double *frame = a->frames + 4 * g;
    for (size_t first = group[0]; first < (size_t)group[1]; first += STRIP) {
      const size_t count = smaller(STRIP, group[1] - first);
      tabulate(a, frame, first, count, table);
      for (size_t set = 0; set < sets; set += SETS_AT_ONCE) {
        /* Fewer sets would be no faster, as each sum waits for itself; spare ones repeat the last. */
        const double *coefficients[SETS_AT_ONCE];
        strip sum[SETS_AT_ONCE];
        UNROLLED(int s = 0; s < SETS_AT_ONCE; s++) {
          coefficients[s] = a->coefficients + (group[2] * sets + smaller(set + s, sets - 1)) * size;
          sum[s][0] = sum[s][1] = splat(0);
        }
        for (size_t k = 0; k < size; k++) {
          UNROLLED(int s = 0; s < SETS_AT_ONCE; s++) {
            UNROLLED(int h = 0; h < 2; h++) sum[s][h] += coefficients[s][k] * table[k][h];
          }
        }
        double values[SETS_AT_ONCE][STRIP];
        UNROLLED(int s = 0; s < SETS_AT_ONCE; s++) store(values[s], sum[s][0]), store(values[s] + LANES, sum[s][1]);
        for (size_t s = 0; s < smaller(SETS_AT_ONCE, sets - set); s++) {
          const double unit = unit_of_set(a, frame, set + s);
          for (size_t i = 0; i < count; i++) a->values[(first + i) * sets + set + s] += unit * values[s][i];
        }
      }
    }
  }
  free(table);
  return true;
}
