/* Loops that move entries: copies, swaps, and the indexed sums of a sparse factorization. */
#pragma once
#include "lanes.h"

static void copy(const matrix *to, const matrix *from) {
  enum { BAND = 32 /* rows, whose cache lines in a transposed matrix serve the next columns too */ };
  const ptrdiff_t w = to->width;
  if (!from->is_transposed && !(from->is_conjugate && w == 2)) {
    for (ptrdiff_t j = 0; j < to->columns; j++) {
      memmove(entry(to, 0, j), entry(from, 0, j), w * to->rows * sizeof(double));
    }
    return;
  }
  const double sign = sign_of(from);
  for (ptrdiff_t first = 0; first < to->rows; first += BAND) {
    for (ptrdiff_t j = 0; j < to->columns; j++) {
      for (ptrdiff_t i = first; i < least(first + BAND, to->rows); i++) {
        entry(to, i, j)[0] = entry(from, i, j)[0];
        if (w == 2) entry(to, i, j)[1] = sign * entry(from, i, j)[1];
      }
    }
  }
}

INLINE void swap_entries(double *x, double *y, double sign, ptrdiff_t w) {
  const double re = x[0], im = x[w - 1];
  x[0] = y[0];
  y[0] = re;
  if (w == 1) return;
  x[1] = sign * y[1];
  y[1] = sign * im;
}

static void swap(const matrix *a, const matrix *b) {
  const double sign = sign_of(b);
  for (ptrdiff_t j = 0; j < a->columns; j++) {
    for (ptrdiff_t i = 0; i < a->rows; i++) swap_entries(entry(a, i, j), entry(b, i, j), sign, a->width);
  }
}

static void swap_rows(const matrix *a, const int32_t *partners, ptrdiff_t begin, ptrdiff_t end) {
  while (begin < end && partners[begin] == begin) begin++;
  for (ptrdiff_t j = 0; j < a->columns && begin < end; j++) {
    for (ptrdiff_t i = begin; i < end; i++) swap_entries(entry(a, i, j), entry(a, partners[i], j), 1, a->width);
  }
}

INLINE void move_entry(double *spread, double *compact, bool adds) {
  if (adds) *spread += *compact;
  else *compact = *spread;
}

INLINE void move_run(double *spread, double *compact, ptrdiff_t length, bool adds) {
  ptrdiff_t i = 0;
  for (; i + LANES <= length; i += LANES) {
    if (adds) store(spread + i, load(spread + i) + load(compact + i));
    else store(compact + i, load(spread + i));
  }
  UNROLLED(int k = 0; k < LANES - 1; k++) {
    if (i + k < length) move_entry(spread + i + k, compact + i + k, adds);
  }
}

enum { SCATTER_BAND = 2048 /* rows */ };

/* Finds how far the consecutive rows go on from each one, and returns whether they go far enough to be of use. */
static bool find_runs(uint16_t *runs, const int32_t *rows, ptrdiff_t count) {
  ptrdiff_t run_count = 0;
  for (ptrdiff_t i = count - 1; i >= 0; i--) {
    const bool goes_on = i + 1 < count && (ptrdiff_t)rows[i + 1] - rows[i] == 1;
    runs[i] = goes_on ? runs[i + 1] + 1 : 1;
    run_count += !goes_on;
  }
  return count >= 8 * run_count;
}

INLINE void move_indexed(const scatter_args *s, bool adds, int w) {
  const ptrdiff_t shift = s->row_shift;
  for (ptrdiff_t first = 0; first < s->compact.rows; first += SCATTER_BAND) {
    const ptrdiff_t count = least(SCATTER_BAND, s->compact.rows - first);
    const int32_t *rows = s->rows + first;
    uint16_t runs[SCATTER_BAND];
    const bool has_runs = count >= 16 && find_runs(runs, rows, count);
    for (ptrdiff_t j = 0; j < s->compact.columns; j++) {
      double *spread = entry(&s->spread, 0, s->columns[j] - s->column_shift), *compact = entry(&s->compact, first, j);
      ptrdiff_t i = s->lower ? most(j - first, 0) : 0;
      for (; has_runs && i < count; i += runs[i]) {
        move_run(spread + w * (rows[i] - shift), compact + w * i, w * runs[i], adds);
      }
      for (; i < count; i++) {
        UNROLLED(int q = 0; q < w; q++) move_entry(spread + w * (rows[i] - shift) + q, compact + w * i + q, adds);
      }
    }
  }
}

static void scatter_add(const scatter_args *s) {
  if (s->compact.width == 1) move_indexed(s, true, 1);
  else move_indexed(s, true, 2);
}

static void gather(const scatter_args *s) {
  if (s->compact.width == 1) move_indexed(s, false, 1);
  else move_indexed(s, false, 2);
}
