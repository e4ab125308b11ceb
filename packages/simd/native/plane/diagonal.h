/* Products of rows of complex numbers with a diagonal; the twin is plane/diagonal.ts. */
#pragma once
#include "../vectors/vector.h"
#include "loops.h"

static void add_diagonal_products(const diagonal_args *a) {
  const vec signs = alternate(-1, 1);
  const double *diagonal = a->diagonal;
  const size_t length = a->length;
  for (size_t row = 0; row < a->row_count; row++) {
    const double *from = a->from + length * a->from_rows[row];
    double *to = a->to + length * a->to_rows[row];
    size_t k = 0;
    for (; k + LANES <= length; k += LANES) {
      const vec d = load(diagonal + k), x = load(from + k), swapped = swap_parts(x);
      store(to + k, load(to + k) + EVEN_RUNS(d, d, 1) * x + signs * ODD_RUNS(d, d, 1) * swapped);
    }
    for (; k < length; k += 2) {
      const double re = from[k], im = from[k + 1];
      to[k] += diagonal[k] * re - diagonal[k + 1] * im;
      to[k + 1] += diagonal[k] * im + diagonal[k + 1] * re;
    }
  }
}
