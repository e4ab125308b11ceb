/* Moves rows by a permutation; the twin is rows.ts. It waits on memory, so one version serves all processors. */
#pragma once
#include "loops.h"

static inline __attribute__((always_inline)) void move_width(const double *from, double *to, const int32_t *order,
                                                             size_t count, size_t width, bool scatter) {
  enum { AHEAD = 16 /* rows */ };
  for (size_t i = 0; i < count; i++) {
    if (i + AHEAD < count) __builtin_prefetch((scatter ? to : from) + order[i + AHEAD] * width);
    const double *row = from + (scatter ? i : (size_t)order[i]) * width;
    double *place = to + (scatter ? (size_t)order[i] : i) * width;
    for (size_t k = 0; k < width; k++) place[k] = row[k];
  }
}

static void move_rows(const double *from, double *to, const int32_t *order, size_t count, size_t width, bool scatter) {
  if (width == 1) move_width(from, to, order, count, 1, scatter);
  else if (width == 3) move_width(from, to, order, count, 3, scatter);
  else if (width == 4) move_width(from, to, order, count, 4, scatter);
  else move_width(from, to, order, count, width, scatter);
}
