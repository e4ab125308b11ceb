/* Products with very few columns. They read each entry of A about once, so they read it in its own order. */
#pragma once
#include "lanes.h"

enum { STREAMS = 4 /* columns of A, as it is stored, read together */ };

/* Column j of C = beta C + alpha A B, for `terms` columns of A from the first-th. */
INLINE void add_columns(const product_args *p, ptrdiff_t j, ptrdiff_t first, double beta, int terms, int w) {
  const double *a = entry(&p->a, 0, first);
  const ptrdiff_t step = p->a.column_step, length = w * p->c.rows;
  double *c = entry(&p->c, 0, j);
  factor factors[STREAMS];
  UNROLLED(int k = 0; k < terms; k++) {
    const double *b = entry(&p->b, first + k, j), re = p->alpha * b[0];
    factors[k] = w == 1 ? factor_of(re, 0, 1) : factor_of(re, p->alpha * sign_of(&p->b) * b[1], sign_of(&p->a));
  }
  EACH_VECTOR(i, count, length, {
    vec sum = beta == 0 ? splat(0) : beta * load_first(c + i, count);
    UNROLLED(int k = 0; k < terms; k++) sum = add_times(sum, load_first(a + k * step + i, count), factors[k], w);
    store_first(c + i, sum, count);
  });
}

INLINE void combine_columns_of(const product_args *p, int w) {
  for (ptrdiff_t first = 0; first < p->a.columns; first += STREAMS) {
    const ptrdiff_t terms = least(STREAMS, p->a.columns - first);
    for (ptrdiff_t j = 0; j < p->c.columns; j++) {
      const double beta = first == 0 ? p->beta : 1;
      if (terms == STREAMS) add_columns(p, j, first, beta, STREAMS, w);
      else for (int k = 0; k < terms; k++) add_columns(p, j, first + k, k == 0 ? beta : 1, 1, w);
    }
  }
}

/* The product as sums of columns, for an A that is not transposed and has some. */
static void combine_columns(const product_args *p) {
  if (p->c.width == 1) combine_columns_of(p, 1);
  else combine_columns_of(p, 2);
}

/* Up to STREAMS entries of column j of C, from the first-th. */
INLINE void dot_rows(const product_args *p, ptrdiff_t first, ptrdiff_t j, int w) {
  const ptrdiff_t rows = least(STREAMS, p->c.rows - first), length = w * p->a.columns;
  const double *b = entry(&p->b, 0, j), *a[STREAMS];
  vec straight[STREAMS], crossed[STREAMS];
  UNROLLED(int k = 0; k < STREAMS; k++) {
    a[k] = entry(&p->a, first + least(k, rows - 1), 0);
    straight[k] = crossed[k] = splat(0);
  }
  EACH_VECTOR(i, count, length, {
    const vec y = load_first(b + i, count);
    UNROLLED(int k = 0; k < STREAMS; k++) {
      const vec x = load_first(a[k] + i, count);
      straight[k] += x * y;
      if (w == 2) crossed[k] += x * swap_parts(y);
    }
  });
  const double sign_a = sign_of(&p->a), sign_b = sign_of(&p->b), alpha = p->alpha, beta = p->beta;
  UNROLLED(int k = 0; k < STREAMS; k++) {
    if (k >= rows) break;
    const double parts[2] = {
        total(w == 1 ? straight[k] : straight[k] * alternate(1, -sign_a * sign_b)),
        total(crossed[k] * alternate(sign_b, sign_a)),
    };
    double *c = entry(&p->c, first + k, j);
    UNROLLED(int q = 0; q < w; q++) c[q] = beta == 0 ? alpha * parts[q] : alpha * parts[q] + beta * c[q];
  }
}

/* The product as inner products, for an A that is transposed and a B that is not. */
static void inner_products(const product_args *p) {
  for (ptrdiff_t first = 0; first < p->c.rows; first += STREAMS) {
    for (ptrdiff_t j = 0; j < p->c.columns; j++) {
      if (p->c.width == 1) dot_rows(p, first, j, 1);
      else dot_rows(p, first, j, 2);
    }
  }
}
