/* Moves complex values between scattered points and a periodic grid, through a piecewise polynomial window. */
#pragma once
#include "../vectors/vector.h"

enum { WINDOW_VECTORS = MAX_WINDOW / LANES, POINTS_AHEAD = 8 };

/* One point's window. In one dimension it has a single row, of weight 1. */
typedef struct {
  vec across[WINDOW_VECTORS], down[WINDOW_VECTORS];
  size_t row, column, height;
  bool wraps; /* its vectors would pass the end of a row */
} footprint;

INLINE void sample_window(const gridding_args *a, double offset, vec *weights) {
  for (size_t i = 0; i < a->width; i += LANES) {
    const double *coefficient = a->window + i;
    vec sum = load(coefficient);
    for (size_t k = 1; k < a->terms; k++) sum = sum * offset + load(coefficient + k * MAX_WINDOW);
    weights[i / LANES] = sum;
  }
}

/* The vectors that hold a row of the window, as complex numbers. */
INLINE size_t row_vectors(const gridding_args *a) { return round_up(2 * a->width, LANES) / LANES; }

INLINE void find_footprint(const gridding_args *a, size_t point, footprint *f) {
  const size_t last = a->dim * point + a->dim - 1;
  f->column = a->cells[last];
  f->wraps = 2 * f->column + row_vectors(a) * LANES > 2 * a->columns;
  sample_window(a, a->offsets[last], f->across);
  f->row = a->dim == 2 ? a->cells[last - 1] : 0;
  f->height = a->dim == 2 ? a->width : 1;
  if (a->dim == 2) sample_window(a, a->offsets[last - 1], f->down);
  else f->down[0] = splat(1);
}

INLINE double *footprint_row(const gridding_args *a, const footprint *f, size_t i) {
  return a->grid + 2 * a->columns * (f->row + i < a->rows ? f->row + i : f->row + i - a->rows);
}

/* Double i of a footprint's row, which may wrap round. */
INLINE double *wrapped(const gridding_args *a, const footprint *f, double *row, size_t i) {
  return row + (2 * f->column + i) % (2 * a->columns);
}

#define LOW_PAIRS(i, unused) ((i) / 2)
#define HIGH_PAIRS(i, unused) (LANES / 2 + (i) / 2)
#define ALTERNATING(i, values) (values)[(i) % 2]

/* Vector v of the weights across, each repeated for a real and an imaginary part. */
INLINE vec paired_weights(const footprint *f, size_t v) {
  const vec weights = f->across[v / 2];
  return v % 2 ? SHUFFLE(weights, weights, EACH_LANE(HIGH_PAIRS, 0)) : SHUFFLE(weights, weights, EACH_LANE(LOW_PAIRS, 0));
}

/* Points come in any order, so each one's first cells are fetched ahead of its turn. */
INLINE void prefetch_footprint(const gridding_args *a, size_t point) {
  if (a->dim == 2 || point >= a->count) return;
  const double *first = a->grid + 2 * (size_t)a->cells[point];
  for (size_t i = 0; i < 2 * a->width + 8; i += 8) __builtin_prefetch(first + i);
}

static bool spread_points(const gridding_args *a) {
  const size_t vectors = row_vectors(a);
  footprint f = {0};
  for (size_t point = 0; point < a->count; point++) {
    prefetch_footprint(a, point + POINTS_AHEAD);
    find_footprint(a, point, &f);
    const vec strength = {EACH_LANE(ALTERNATING, a->values + 2 * point)};
    vec profile[2 * WINDOW_VECTORS];
    for (size_t v = 0; v < vectors; v++) profile[v] = strength * paired_weights(&f, v);
    for (size_t i = 0; i < f.height; i++) {
      double *row = footprint_row(a, &f, i), *to = row + 2 * f.column;
      const double weight = lanes_of(f.down)[i];
      if (f.wraps) {
        for (size_t j = 0; j < 2 * a->width; j++) *wrapped(a, &f, row, j) += weight * lanes_of(profile)[j];
      } else {
        for (size_t v = 0; v < vectors; v++) store(to + v * LANES, load(to + v * LANES) + weight * profile[v]);
      }
    }
  }
  return true;
}

static bool interpolate_points(const gridding_args *a) {
  const size_t vectors = row_vectors(a);
  footprint f = {0};
  for (size_t point = 0; point < a->count; point++) {
    prefetch_footprint(a, point + POINTS_AHEAD);
    find_footprint(a, point, &f);
    vec profile[2 * WINDOW_VECTORS], total = {0};
    for (size_t v = 0; v < vectors; v++) profile[v] = paired_weights(&f, v);
    for (size_t i = 0; i < f.height; i++) {
      double *row = footprint_row(a, &f, i);
      vec sum = {0};
      if (f.wraps) {
        for (size_t j = 0; j < 2 * a->width; j++) sum[j % 2] += *wrapped(a, &f, row, j) * lanes_of(profile)[j];
      } else {
        for (size_t v = 0; v < vectors; v++) sum += load(row + 2 * f.column + v * LANES) * profile[v];
      }
      total += lanes_of(f.down)[i] * sum;
    }
    for (int lane = 2; lane < LANES; lane++) total[lane % 2] += total[lane];
    a->values[2 * point] = total[0];
    a->values[2 * point + 1] = total[1];
  }
  return true;
}
