/* The recurrence of the solid harmonics, one point in each lane. The harmonics (n, ±m) are a real polynomial times
 * the two parts of (x + iy)^m, so one recurrence serves both. */
#pragma once
#include <math.h>

#include "../vectors/vector.h"

/* Points on their way through the harmonics: up the degrees n, for one m after another. */
typedef struct {
  vec x, y, z, r2;
  vec cosine, sine;    /* of the present m */
  vec legendre, older; /* of the present degree, and of the one before */
} walk;

/* Starts at (0, 0) for the points from `first` on. Lanes past `end` repeat the last point. */
INLINE walk start_walk(const harmonics_args *a, const double *frame, size_t first, size_t end) {
  vec offset[3];
  UNROLLED(int k = 0; k < 3; k++) {
    vec position = {0};
    UNROLLED(int i = 0; i < LANES; i++) position[i] = a->groups.points[3 * smaller(first + i, end - 1) + k];
    offset[k] = (position - frame[k]) * (1 / frame[3]);
  }
  walk w = {.x = offset[0], .y = offset[1], .z = offset[2], .cosine = splat(1), .legendre = splat(1)};
  w.r2 = w.x * w.x + w.y * w.y + w.z * w.z;
  if (!a->irregular) return w;
  w.r2 = 1 / w.r2;
  w.x *= w.r2, w.y *= w.r2, w.z *= w.r2;
  UNROLLED(int i = 0; i < LANES; i++) w.cosine[i] = sqrt(w.r2[i]);
  return w;
}

INLINE void next_degree(walk *w, const double *step) {
  const vec next = step[0] * w->z * w->legendre - step[1] * w->r2 * w->older;
  w->older = w->legendre;
  w->legendre = next;
}

INLINE void next_m(walk *w, const double *step) {
  const vec turned = step[0] * (w->x * w->cosine - w->y * w->sine);
  w->sine = step[0] * (w->x * w->sine + w->y * w->cosine);
  w->cosine = turned;
  w->legendre = splat(1), w->older = splat(0);
}

INLINE double unit_of_set(const harmonics_args *a, const double *frame, size_t set) {
  double unit = 1;
  for (int32_t k = 0; k < a->powers[set]; k++) unit /= frame[3];
  return unit;
}
