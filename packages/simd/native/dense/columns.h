/* Loops over the entries of columns. */
#pragma once
#include "lanes.h"

static void divide(const matrix *to, const matrix *from, double re, double im) {
  const ptrdiff_t w = to->width, length = w * to->rows;
  for (ptrdiff_t j = 0; j < to->columns; j++) {
    double *y = entry(to, 0, j);
    const double *x = entry(from, 0, j);
    EACH_VECTOR(i, count, length, store_first(y + i, quotient(load_first(x + i, count), re, im, w), count));
  }
}

#define OWN_LANE(i, s) (i)
static ptrdiff_t largest(const matrix *a) {
  const ptrdiff_t length = a->width * a->rows;
  vec_bits sizes = {0}, places = {0}, place = {EACH_LANE(OWN_LANE, 0)};
  EACH_VECTOR(i, count, length, {
    const vec_bits size = (vec_bits)load_first(a->data + i, count) & INT64_MAX;
    const vec_bits is_larger = (vec_bits)((vec)size > (vec)sizes);
    sizes = choose_bits(is_larger, size, sizes);
    places = choose_bits(is_larger, place, places);
    place += LANES;
  });
  int best = 0;
  for (int k = 1; k < LANES; k++) {
    if (sizes[k] > sizes[best] || (sizes[k] == sizes[best] && places[k] < places[best])) best = k;
  }
  return places[best] >> (a->width - 1);
}

/* The lanes of Σ x y, or of Σ x swap_parts(y). Four sums hide the latency of an addition. */
INLINE vec dot_lanes(const double *x, const double *y, ptrdiff_t length, bool is_crossed) {
  vec sums[4] = {{0}};
  for (; length >= 4 * LANES; length -= 4 * LANES) {
    UNROLLED(int v = 0; v < 4; v++, x += LANES, y += LANES) {
      sums[v] += load(x) * (is_crossed ? swap_parts(load(y)) : load(y));
    }
  }
  EACH_VECTOR(i, count, length, {
    const vec other = load_first(y + i, count);
    sums[0] += load_first(x + i, count) * (is_crossed ? swap_parts(other) : other);
  });
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void column_squares(const matrix *a, double *squares) {
  for (ptrdiff_t j = 0; j < a->columns; j++) {
    squares[j] = total(dot_lanes(entry(a, 0, j), entry(a, 0, j), a->width * a->rows, false));
  }
}
