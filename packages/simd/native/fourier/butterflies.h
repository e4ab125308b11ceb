/* The FFT of one sequence in each lane, in place, by decimation in frequency (Gentleman and Sande 1966). */
#pragma once
#include "../vectors/complex.h"

/* Sequences up to this length stay in the first cache, and longer ones are split first. */
enum { CACHED_LENGTH = 256 };

typedef struct {
  const double *roots; /* exp(-2πi k / length) */
  size_t length;
  int radices[32];
} fft_plan;

INLINE cvec times_minus_i(cvec a) { return (cvec){a.im, -a.re}; }
INLINE cvec turned(cvec a, const double *root) {
  return (cvec){a.re * root[0] - a.im * root[1], a.re * root[1] + a.im * root[0]};
}

static fft_plan plan_fft(const double *roots, size_t length) {
  fft_plan plan = {.roots = roots, .length = length};
  int *radix = plan.radices;
  for (; length % 4 == 0; length /= 4) *radix++ = 4;
  for (int prime = 2; length > 1; prime++) {
    for (; length % prime == 0; length /= prime) *radix++ = prime;
  }
  return plan;
}

/* Where the transform leaves each frequency: at the index with its digits reversed. */
static void find_places(const fft_plan *plan, uint32_t *places) {
  places[0] = 0;
  size_t known = 1;
  for (const int *radix = plan->radices; *radix; known *= *radix++) {
    const size_t gap = plan->length / known / *radix;
    for (size_t k = known; k < known * *radix; k++) places[k] = places[k - known] + gap;
  }
}

/* Outputs k and radix - k share their sums of cosines and of sines. `turn` leads from one of its roots to the next. */
INLINE void odd_transform(int radix, const cvec *x, size_t gap, const double *roots, size_t turn, cvec *y) {
  cvec sums[MAX_RADIX / 2 + 1], differences[MAX_RADIX / 2 + 1];
  y[0] = x[0];
  for (int j = 1; 2 * j < radix; j++) {
    sums[j] = plus(x[j * gap], x[(radix - j) * gap]);
    differences[j] = times_minus_i(minus(x[j * gap], x[(radix - j) * gap]));
    y[0] = plus(y[0], sums[j]);
  }
  for (int k = 1; 2 * k < radix; k++) {
    cvec even = x[0], odd = {0};
    for (int j = 1, jk = k; 2 * j < radix; j++, jk += jk + k < radix ? k : k - radix) {
      const double cosine = roots[jk * turn], sine = roots[jk * turn + 1];
      even = (cvec){even.re + cosine * sums[j].re, even.im + cosine * sums[j].im};
      odd = (cvec){odd.re + sine * differences[j].re, odd.im + sine * differences[j].im};
    }
    y[k] = minus(even, odd);
    y[radix - k] = plus(even, odd);
  }
}

INLINE void short_transform(int radix, const cvec *x, size_t gap, const double *roots, size_t turn, cvec *y) {
  if (radix == 2) {
    y[0] = plus(x[0], x[gap]);
    y[1] = minus(x[0], x[gap]);
  } else if (radix == 4) {
    const cvec even_sum = plus(x[0], x[2 * gap]), even = minus(x[0], x[2 * gap]);
    const cvec odd_sum = plus(x[gap], x[3 * gap]), odd = times_minus_i(minus(x[gap], x[3 * gap]));
    y[0] = plus(even_sum, odd_sum);
    y[1] = plus(even, odd);
    y[2] = minus(even_sum, odd_sum);
    y[3] = minus(even, odd);
  } else {
    odd_transform(radix, x, gap, roots, turn, y);
  }
}

/* Splits each sequence of length n, among `total` entries, into `radix` shorter ones. */
INLINE void split_by(int radix, const fft_plan *plan, cvec *restrict entries, size_t total, size_t n) {
  const double *restrict roots = plan->roots;
  const size_t gap = n / radix, step = 2 * plan->length / n;
  cvec y[MAX_RADIX];
  for (cvec *x = entries; x < entries + total; x += n) {
    short_transform(radix, x, gap, roots, gap * step, y);
    for (int k = 0; k < radix; k++) x[k * gap] = y[k];
    for (size_t p = 1; p < gap; p++) {
      short_transform(radix, x + p, gap, roots, gap * step, y);
      x[p] = y[0];
      for (int k = 1; k < radix; k++) x[p + k * gap] = turned(y[k], roots + k * p * step);
    }
  }
}

/* The usual radices are constants, so that their loops are written out. */
static void split_sequences(int radix, const fft_plan *plan, cvec *entries, size_t total, size_t n) {
  if (radix == 4) split_by(4, plan, entries, total, n);
  else if (radix == 2) split_by(2, plan, entries, total, n);
  else if (radix == 3) split_by(3, plan, entries, total, n);
  else if (radix == 5) split_by(5, plan, entries, total, n);
  else if (radix == 7) split_by(7, plan, entries, total, n);
  else split_by(radix, plan, entries, total, n);
}

static void transform_lanes(const fft_plan *plan, const int *radix, cvec *entries, size_t total) {
  if (total <= CACHED_LENGTH) {
    for (size_t n = total; n > 1; n /= *radix++) split_sequences(*radix, plan, entries, total, n);
    return;
  }
  split_sequences(*radix, plan, entries, total, total);
  const size_t part = total / *radix;
  for (int k = 0; k < *radix; k++) transform_lanes(plan, radix + 1, entries + k * part, part);
}
