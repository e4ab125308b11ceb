/* The base cases of triangular solves and of Cholesky's factorization, for up to BASE_ORDER columns. */
#pragma once
#include "lanes.h"

enum { STRIP_VECTORS = 4 };
typedef vec strip_columns[BASE_ORDER][STRIP_VECTORS];

/* X = X T⁻¹ for an upper triangle, where X is some rows of B. */
INLINE void substitute_strip(strip_columns x, const matrix *t, bool is_unit, int vectors, int w) {
  const double sign = sign_of(t);
  for (ptrdiff_t j = 0; j < t->columns; j++) {
    vec sums[STRIP_VECTORS];
    UNROLLED(int v = 0; v < vectors; v++) sums[v] = x[j][v];
    const double *z = entry(t, 0, j);
    for (ptrdiff_t p = 0; p < j; p++, z += t->row_step) {
      UNROLLED(int v = 0; v < vectors; v++) {
        sums[v] -= x[p][v] * z[0];
        if (w == 2) sums[v] -= swap_parts(x[p][v]) * (alternate(-sign, sign) * z[1]);
      }
    }
    UNROLLED(int v = 0; v < vectors; v++) {
      x[j][v] = is_unit ? sums[v] : quotient(sums[v], z[0], w == 2 ? sign * z[1] : 0, w);
    }
  }
}

INLINE void read_strip(strip_columns x, const matrix *b, int vectors, int w) {
  for (ptrdiff_t j = 0; j < b->columns; j++) {
    UNROLLED(int v = 0; v < vectors; v++) {
      x[j][v] = b->is_transposed ? splat(0) : load_first(entry(b, 0, j) + v * LANES, w * b->rows - v * LANES);
    }
  }
  for (ptrdiff_t i = 0; b->is_transposed && i < b->rows; i++) {
    for (ptrdiff_t j = 0; j < b->columns; j++) memcpy(lanes_of(x[j]) + w * i, entry(b, i, j), w * sizeof(double));
  }
}

INLINE void write_strip(strip_columns x, const matrix *b, int w) {
  for (ptrdiff_t j = 0; !b->is_transposed && j < b->columns; j++) {
    double *column = entry(b, 0, j);
    UNROLLED(int v = 0; v < STRIP_VECTORS; v++) {
      if (v * LANES < w * b->rows) store_first(column + v * LANES, x[j][v], w * b->rows - v * LANES);
    }
  }
  for (ptrdiff_t i = 0; b->is_transposed && i < b->rows; i++) {
    for (ptrdiff_t j = 0; j < b->columns; j++) memcpy(entry(b, i, j), lanes_of(x[j]) + w * i, w * sizeof(double));
  }
}

INLINE void substitute_strips(const matrix *t, const matrix *b, bool is_unit, int w) {
  const ptrdiff_t height = STRIP_VECTORS * LANES / w;
  for (ptrdiff_t i = 0; i < b->rows; i += height) {
    const matrix rows = block(*b, i, 0, least(height, b->rows - i), b->columns);
    strip_columns x;
    if (w * rows.rows <= LANES) {
      read_strip(x, &rows, 1, w);
      substitute_strip(x, t, is_unit, 1, w);
    } else {
      read_strip(x, &rows, STRIP_VECTORS, w);
      substitute_strip(x, t, is_unit, STRIP_VECTORS, w);
    }
    write_strip(x, &rows, w);
  }
}

/* B = B T⁻¹. A lower triangle is an upper one with the order of the unknowns reversed. */
static void substitute(matrix t, matrix b, bool is_upper, bool is_unit) {
  if (!is_upper) {
    t.data = entry(&t, t.rows - 1, t.rows - 1);
    b.data = entry(&b, 0, t.rows - 1);
    t.row_step *= -1;
    t.column_step *= -1;
    b.column_step *= -1;
  }
  if (b.width == 1) substitute_strips(&t, &b, is_unit, 1);
  else substitute_strips(&t, &b, is_unit, 2);
}

/* The square at the top, an entry at a time: its columns are too short to gain from vectors. */
INLINE ptrdiff_t cholesky_square(const matrix *a, int w) {
  for (ptrdiff_t j = 0; j < a->columns; j++) {
    double *pivot = entry(a, j, j);
    if (!(pivot[0] > 0 && pivot[0] < INFINITY)) return j;
    const ptrdiff_t length = w * (a->columns - j);
    const double root = sqrt(pivot[0]), inverse = 1 / root;
    pivot[0] = root;
    if (w == 2) pivot[1] = 0;
    for (ptrdiff_t i = w; i < length; i++) pivot[i] *= inverse;
    double *column = pivot;
    for (ptrdiff_t k = w; k < length; k += w) {
      const double re = pivot[k], im = w == 2 ? pivot[k + 1] : 0;
      column += a->column_step;
      for (ptrdiff_t i = k; i < length; i += w) {
        column[i] -= w == 1 ? pivot[i] * re : pivot[i] * re + pivot[i + 1] * im;
        if (w == 2) column[i + 1] -= pivot[i + 1] * re - pivot[i] * im;
      }
    }
  }
  return a->columns;
}

static ptrdiff_t cholesky_panel(const matrix *a) {
  const ptrdiff_t k = a->columns, done = a->width == 1 ? cholesky_square(a, 1) : cholesky_square(a, 2);
  if (done < k) return done;
  matrix adjoint = transposed(block(*a, 0, 0, k, k));
  adjoint.is_conjugate = true;
  substitute(adjoint, block(*a, k, 0, a->rows - k, k), true, false);
  return k;
}
