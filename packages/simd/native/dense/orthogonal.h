/* Householder reflections and plane rotations. */
#pragma once
#include "columns.h"

/* `v` starts at the second row: its first entry is 1. */
INLINE void reflect_column(double *x, const double *v, ptrdiff_t length, double tau, double *square, int w) {
  double *rest = x + w;
  const double re = -tau * (x[0] + total(dot_lanes(v, rest, length, false)));
  const double im = w == 1 ? 0 : -tau * (x[1] + total(dot_lanes(v, rest, length, true) * alternate(1, -1)));
  x[0] += re;
  if (w == 2) x[1] += im;
  const factor f = factor_of(re, im, 1);
  vec sum = splat(0), other = sum;
  EACH_VECTOR(i, count, length, {
    const vec y = add_times(load_first(rest + i, count), load_first(v + i, count), f, w);
    store_first(rest + i, y, count);
    /* Two sums take turns, to hide the latency of an addition. */
    const vec next = other + y * y;
    other = sum;
    sum = next;
  });
  *square = total(sum + other);
}

static void reflect(const matrix *a, const double *v, double tau, double *squares) {
  for (ptrdiff_t j = 0; j < a->columns; j++) {
    if (a->width == 1) reflect_column(entry(a, 0, j), v, a->rows - 1, tau, squares + j, 1);
    else reflect_column(entry(a, 0, j), v, 2 * (a->rows - 1), tau, squares + j, 2);
  }
}

/* Takes a strip of rows through a run of rotations. The column that two of them share stays in registers. */
INLINE void rotate_strip(double *x, ptrdiff_t step, const double *rotations, ptrdiff_t run, int vectors,
                         ptrdiff_t count) {
  vec carried[4];
  UNROLLED(int v = 0; v < vectors; v++) carried[v] = load_first(x + v * LANES, count);
  for (ptrdiff_t j = 0; j < run; j++, x += step) {
    const double cosine = rotations[2 * j], sine = rotations[2 * j + 1];
    UNROLLED(int v = 0; v < vectors; v++) {
      const vec next = load_first(x + step + v * LANES, count);
      store_first(x + v * LANES, cosine * carried[v] + sine * next, count);
      carried[v] = cosine * next - sine * carried[v];
    }
  }
  UNROLLED(int v = 0; v < vectors; v++) store_first(x + v * LANES, carried[v], count);
}

static void rotate(const matrix *a, const double *rotations) {
  enum { RUN = 6 /* so that the columns are few enough streams for the processor to foresee */ };
  const ptrdiff_t length = a->width * a->rows, step = a->column_step, whole = length - length % (4 * LANES);
  for (ptrdiff_t j = 0; j < a->columns - 1; j += RUN, rotations += 2 * RUN) {
    const ptrdiff_t run = least(RUN, a->columns - 1 - j);
    double *x = entry(a, 0, j);
    for (ptrdiff_t i = 0; i < whole; i += 4 * LANES) rotate_strip(x + i, step, rotations, run, 4, LANES);
    EACH_VECTOR(i, count, length - whole, rotate_strip(x + whole + i, step, rotations, run, 1, count));
  }
}
