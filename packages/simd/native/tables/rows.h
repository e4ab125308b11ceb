/* Moves and scans the rows of tables; the twin is tables/rows.ts. These wait on memory, so one version serves all
 * processors. */
#pragma once
#include <math.h>

#include "../loops.h"

INLINE void move_width(const double *from, double *to, const int32_t *order, size_t count, size_t width, bool scatter) {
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

static void copy_leading(const double *from, size_t from_stride, double *to, size_t to_stride, size_t rows,
                         size_t width) {
  for (size_t i = 0; i < rows; i++, from += from_stride, to += to_stride) {
    if (width == 1) to[0] = from[0];
    else if (width == 3) to[0] = from[0], to[1] = from[1], to[2] = from[2];
    else for (size_t k = 0; k < width; k++) to[k] = from[k];
  }
}

/* Runs of 6 numbers hold whole rows of any width up to 3, and give the comparisons room to overlap. */
static void find_ranges(const double *values, size_t length, size_t width, double *ranges) {
  enum { RUN = 6 };
  double least[RUN], greatest[RUN];
  bool has_nan[RUN] = {false};
  for (size_t k = 0; k < RUN; k++) least[k] = INFINITY, greatest[k] = -INFINITY;
  for (size_t i = 0; i < length; i += RUN) {
    _Pragma("GCC unroll 6") for (size_t k = 0; k < RUN; k++) {
      if (i + k >= length) break;
      const double x = values[i + k];
      least[k] = least[k] < x ? least[k] : x, greatest[k] = greatest[k] > x ? greatest[k] : x;
      has_nan[k] |= x != x;
    }
  }
  for (size_t column = 0; column < width; column++) {
    double low = INFINITY, high = -INFINITY;
    bool is_nan = false;
    for (size_t k = column; k < RUN; k += width) {
      low = fmin(low, least[k]), high = fmax(high, greatest[k]), is_nan |= has_nan[k];
    }
    ranges[column] = is_nan ? NAN : low, ranges[width + column] = is_nan ? NAN : high;
  }
}
