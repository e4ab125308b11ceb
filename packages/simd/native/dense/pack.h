/* Copies a block into strips of `height` doubles, each stored column after column, as the tile reads them. The
 * last strip may be part filled. */
#pragma once
#include "lanes.h"

/* Packs `count` columns, and meanwhile fetches as many more. */
INLINE void pack_group(double *restrict to, const double *from, const matrix *a, int count, int height) {
  const ptrdiff_t length = a->rows * a->width, step = a->column_step, spacing = height * a->columns;
  ptrdiff_t i = 0;
  for (; i + height <= length; i += height, to += spacing) {
    UNROLLED(int p = 0; p < count; p++) {
      UNROLLED(int k = 0; k < height; k += 8) __builtin_prefetch(from + (p + count) * step + i + k);
      memcpy(to + p * height, from + p * step + i, height * sizeof *from);
    }
  }
  for (int p = 0; p < count; p++) {
    EACH_VECTOR(k, n, length - i, store_first(to + p * height + k, load_first(from + p * step + i + k, n), n));
  }
}

INLINE void pack_columns(double *restrict to, const matrix *a, int height) {
  /* A few columns at a time are few enough streams for the processor to foresee. */
  enum { GROUP = 4 };
  ptrdiff_t p = 0;
  for (; p + GROUP <= a->columns; p += GROUP) pack_group(to + p * height, entry(a, 0, p), a, GROUP, height);
  for (; p < a->columns; p++) pack_group(to + p * height, entry(a, 0, p), a, 1, height);
}

/* Packs as many columns as it can by transposing squares of vectors, and returns their number. */
INLINE ptrdiff_t pack_squares(double *restrict to, const double *from, ptrdiff_t step, ptrdiff_t depth, int height) {
  ptrdiff_t p = 0;
  for (; p + LANES <= depth; p += LANES) {
    for (int i = 0; i < height; i += LANES) {
      vec square[LANES];
      UNROLLED(int k = 0; k < LANES; k++) square[k] = load(from + (i + k) * step + p);
      transpose(square);
      UNROLLED(int k = 0; k < LANES; k++) store(to + (p + k) * height + i, square[k]);
    }
  }
  return p;
}

INLINE void pack_rows(double *restrict to, const matrix *a, int height, int w) {
  const ptrdiff_t depth = a->columns, step = a->row_step;
  for (ptrdiff_t first = 0; first < a->rows; first += height / w, to += height * depth) {
    const ptrdiff_t rows = least(height / w, a->rows - first);
    const double *from = a->data + first * step;
    ptrdiff_t p = rows == height && height % LANES == 0 ? pack_squares(to, from, step, depth, height) : 0;
    for (; p < depth; p++) {
      for (ptrdiff_t i = 0; i < rows; i++) memcpy(to + p * height + i * w, from + i * step + p * w, w * sizeof *to);
    }
  }
}

INLINE void pack(double *to, const matrix *a, int height) {
  if (!a->is_transposed) pack_columns(to, a, height);
  else if (a->width == 1) pack_rows(to, a, height, 1);
  else pack_rows(to, a, height, 2);
}
