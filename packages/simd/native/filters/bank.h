/* Two-channel filter banks; the twin is filters/bank.ts. Splitting and merging are the same sum, in which L runs of
 * numbers give two. Only the split of a line of width 1, whose runs would be strided, has a loop of its own. */
#pragma once
#include "../vectors/vector.h"

enum {
  FILTER_BLOCK = 256,  /* coefficients of a line that are staged at a time, to stay in the first cache */
  FILTER_AHEAD = 512,  /* samples by which a split's requests to memory lead its arithmetic */
  FILTER_STRIP = 1024, /* columns of a wide table that are filtered at a time, so that L rows stay in the second */
};

typedef struct {
  const double **from;
  const double *weights[2];
  size_t terms;
} run_sum;

/* The compiler would otherwise load a vector again for each product, and unaligned loads are what these loops wait for. */
INLINE vec load_once(const double *from) {
  vec v = load(from);
#if defined(__AVX512F__) || (defined(__AVX2__) && LANES <= 4)
  __asm__("" : "+v"(v));
#endif
  return v;
}

INLINE void sum_vectors(const run_sum *sum, double *const *to, int outputs, size_t at, int vectors) {
  vec totals[2][4] = {{{0}}};
  for (size_t i = 0; i < sum->terms; i++) {
    UNROLLED(int v = 0; v < vectors; v++) {
      const vec x = load_once(sum->from[i] + at + v * LANES);
      UNROLLED(int o = 0; o < outputs; o++) totals[o][v] += sum->weights[o][i] * x;
    }
  }
  UNROLLED(int o = 0; o < outputs; o++) {
    UNROLLED(int v = 0; v < vectors; v++) store(to[o] + at + v * LANES, totals[o][v]);
  }
}

/* to[o][t] = Σ_i weights[o][i] from[i][t], for t under `count`. */
INLINE void sum_runs(const run_sum *sum, double *const *to, int outputs, size_t count) {
  size_t at = 0;
  for (; at + 4 * LANES <= count; at += 4 * LANES) sum_vectors(sum, to, outputs, at, 4);
  for (; at + LANES <= count; at += LANES) sum_vectors(sum, to, outputs, at, 1);
  for (; at < count; at++) {
    double totals[2] = {0};
    for (size_t i = 0; i < sum->terms; i++) {
      UNROLLED(int o = 0; o < outputs; o++) totals[o] += sum->weights[o][i] * sum->from[i][at];
    }
    UNROLLED(int o = 0; o < outputs; o++) to[o][at] = totals[o];
  }
}

static void sum_two_runs(const run_sum *sum, double *first, double *second, size_t count) {
  sum_runs(sum, (double *[]){first, second}, 2, count);
}

/* Some columns of one line of a table that is being read, with room for their ghosts. */
typedef struct {
  const double *rows;
  double *ghosts;
  ptrdiff_t length;
  size_t columns;
} extended_line;

static const double *row_of(const filter_bank_args *a, const extended_line *x, ptrdiff_t p) {
  if (p >= 0 && p < x->length) return x->rows + p * a->width;
  return x->ghosts + (a->taps + (p < 0 ? p : p - x->length)) * x->columns;
}

/* Makes the ghosts among the rows from `begin` to before `end`. */
static void make_ghosts(const filter_bank_args *a, const extended_line *x, ptrdiff_t begin, ptrdiff_t end) {
  const size_t after = end > x->length ? end - x->length : 0;
  for (size_t ghost = a->taps + begin; ghost < a->taps + after; ghost++) {
    const int32_t *places = a->ghost_places + GHOST_TERMS * ghost;
    const double *weights = a->ghost_weights + GHOST_TERMS * ghost;
    for (size_t c = 0; c < x->columns; c++) {
      double sum = 0;
      UNROLLED(int term = 0; term < GHOST_TERMS; term++) sum += weights[term] * x->rows[places[term] * a->width + c];
      x->ghosts[ghost * x->columns + c] = sum;
    }
  }
}

/* `count` samples of a line of width 1, from `begin` on: in place, or copied to `room` if there are ghosts among them. */
static const double *samples_of(const filter_bank_args *a, const extended_line *x, ptrdiff_t begin, size_t count,
                                double *room) {
  const ptrdiff_t end = begin + count, own_end = end < x->length ? end : x->length;
  if (begin >= 0 && end <= x->length) return x->rows + begin;
  ptrdiff_t p = begin;
  for (; p < 0 && p < end; p++) room[p - begin] = *row_of(a, x, p);
  for (; p < own_end; p++) room[p - begin] = x->rows[p];
  for (; p < end; p++) room[p - begin] = *row_of(a, x, p);
  return room;
}

/* What one call works in. */
typedef struct {
  run_sum sum;
  double *ghosts[2], *staged[4];
} workspace;

static bool open_workspace(const filter_bank_args *a, workspace *w) {
  const size_t ghosts = round_up(2 * a->taps * smaller(a->width, FILTER_STRIP), 8);
  const size_t staged = round_up(a->width == 1 ? 2 * FILTER_BLOCK + a->taps : FILTER_STRIP, 8);
  double *room = aligned_alloc(64, (2 * ghosts + 4 * staged) * sizeof(double));
  if (!room) return false;
  for (int k = 0; k < 2; k++) w->ghosts[k] = room + k * ghosts;
  for (int k = 0; k < 4; k++) w->staged[k] = room + 2 * ghosts + k * staged;
  return true;
}

/* The sums of neighbouring lanes, of a and then of b. */
#define UNZIPPED_LANE(i, half) ((i) % (half) * 2 + (i) / (half))
INLINE vec neighbour_sums(vec a, vec b) {
  const vec zipped = EVEN_RUNS(a, b, 1) + ODD_RUNS(a, b, 1);
  return SHUFFLE(zipped, zipped, EACH_LANE(UNZIPPED_LANE, LANES / 2));
}

/* 2 LANES coefficients of each band. Even lanes take the even taps and odd lanes the odd ones, so the samples are read
 * where they lie. */
INLINE void split_vectors(const vec (*tap_pairs)[2], size_t taps, const double *samples, double *const *to, size_t at) {
  vec totals[2][4] = {{{0}}};
  const double *from = samples + 2 * at;
  for (size_t i = 0; i < taps / 2; i++, from += 2) {
    /* Seeing that the loads overlap, GCC would carry them from step to step, and run out of registers. */
    __asm__("" : "+r"(from));
    UNROLLED(int v = 0; v < 4; v++) {
      const vec x = load_once(from + v * LANES);
      UNROLLED(int o = 0; o < 2; o++) totals[o][v] += tap_pairs[i][o] * x;
    }
  }
  UNROLLED(int o = 0; o < 2; o++) {
    UNROLLED(int v = 0; v < 2; v++) store(to[o] + at + v * LANES, neighbour_sums(totals[o][2 * v], totals[o][2 * v + 1]));
  }
}

static void split_samples(const filter_bank_args *a, workspace *w, const extended_line *x, size_t place) {
  const size_t taps = a->taps;
  vec tap_pairs[MAX_TAPS / 2][2];
  for (size_t i = 0; i < taps; i += 2) {
    tap_pairs[i / 2][0] = EVEN_RUNS(splat(a->low[i]), splat(a->low[i + 1]), 1);
    tap_pairs[i / 2][1] = EVEN_RUNS(splat(a->high[i]), splat(a->high[i + 1]), 1);
  }
  for (size_t k = 0; k < a->count; k += FILTER_BLOCK) {
    const size_t count = smaller(FILTER_BLOCK, a->count - k);
    const double *samples = samples_of(a, x, 2 * k - a->offset, 2 * count + taps - 2, w->staged[0]);
    double *const to[2] = {a->smooth + place + k, a->detail + place + k};
    size_t at = 0;
    for (; at + 2 * LANES <= count; at += 2 * LANES) {
      for (int ahead = 0; ahead < 4 * LANES; ahead += 8) __builtin_prefetch(samples + 2 * at + FILTER_AHEAD + ahead);
      split_vectors(tap_pairs, taps, samples, to, at);
    }
    for (; at < count; at++) {
      double low = 0, high = 0;
      for (size_t i = 0; i < taps; i++) low += a->low[i] * samples[2 * at + i], high += a->high[i] * samples[2 * at + i];
      to[0][at] = low, to[1][at] = high;
    }
  }
}

static void split_rows(const filter_bank_args *a, workspace *w, const extended_line *x, size_t place) {
  for (size_t k = 0; k < a->count; k++, place += a->width) {
    for (size_t i = 0; i < a->taps; i++) w->sum.from[i] = row_of(a, x, 2 * k + i - a->offset);
    sum_two_runs(&w->sum, a->smooth + place, a->detail + place, x->columns);
  }
}

static bool split_bands(const filter_bank_args *a) {
  const double *from[MAX_TAPS];
  workspace w = {.sum = {from, {a->low, a->high}, a->taps}};
  if (!open_workspace(a, &w)) return false;
  for (size_t line = 0; line < a->lines; line++) {
    for (size_t c = 0; c < a->width; c += FILTER_STRIP) {
      const size_t columns = smaller(FILTER_STRIP, a->width - c), place = line * a->count * a->width + c;
      const extended_line x = {a->signal + line * a->length * a->width + c, w.ghosts[0], a->length, columns};
      make_ghosts(a, &x, -(ptrdiff_t)a->offset, 2 * a->count + a->taps - 2 - a->offset);
      (a->width == 1 ? split_samples : split_rows)(a, &w, &x, place);
    }
  }
  free(w.ghosts[0]);
  return true;
}

/* Pair q of a merge is the samples 2q - offset and 2q + 1 - offset. It reads the coefficients q, q - 1, … of both
 * bands. The first and the last pair may reach past the signal. */
INLINE size_t first_pair(const filter_bank_args *a) { return a->offset / 2; }
INLINE size_t end_pair(const filter_bank_args *a) { return (a->length + a->offset + 1) / 2; }

static void merge_samples(const filter_bank_args *a, workspace *w, const extended_line bands[2], double *signal) {
  const size_t reach = a->taps / 2 - 1;
  double *restrict even = w->staged[0], *restrict odd = w->staged[1];
  for (size_t q = first_pair(a); q < end_pair(a); q += FILTER_BLOCK) {
    const size_t count = smaller(FILTER_BLOCK, end_pair(a) - q);
    for (int b = 0; b < 2; b++) {
      const double *coefficients = samples_of(a, &bands[b], q - reach, count + reach, w->staged[2 + b]);
      for (size_t j = 0; j <= reach; j++) w->sum.from[2 * j + b] = coefficients + reach - j;
    }
    sum_two_runs(&w->sum, even, odd, count);
    const ptrdiff_t p = 2 * q - a->offset;
    const size_t begin = p < 0, end = count - (p + 2 * count > a->length);
    for (size_t j = begin; j < end; j++) signal[p + 2 * j] = even[j], signal[p + 2 * j + 1] = odd[j];
    if (begin > 0) signal[0] = odd[0];
    if (end < count) signal[a->length - 1] = even[end];
  }
}

static void merge_rows(const filter_bank_args *a, workspace *w, const extended_line bands[2], double *signal) {
  for (size_t q = first_pair(a); q < end_pair(a); q++) {
    for (size_t i = 0; i < a->taps; i++) w->sum.from[i] = row_of(a, &bands[i % 2], q - i / 2);
    const ptrdiff_t p = 2 * q - a->offset;
    double *even = p >= 0 ? signal + p * a->width : w->staged[0];
    double *odd = p + 1 < (ptrdiff_t)a->length ? signal + (p + 1) * a->width : w->staged[0];
    sum_two_runs(&w->sum, even, odd, bands[0].columns);
  }
}

static bool merge_bands(const filter_bank_args *a) {
  const double *from[MAX_TAPS];
  double weights[2][MAX_TAPS];
  for (size_t i = 0; i < a->taps; i++) {
    for (int parity = 0; parity < 2; parity++) weights[parity][i] = (i % 2 ? a->high : a->low)[i - i % 2 + parity];
  }
  workspace w = {.sum = {from, {weights[0], weights[1]}, a->taps}};
  if (!open_workspace(a, &w)) return false;
  for (size_t line = 0; line < a->lines; line++) {
    for (size_t c = 0; c < a->width; c += FILTER_STRIP) {
      const size_t columns = smaller(FILTER_STRIP, a->width - c), place = line * a->count * a->width + c;
      const extended_line bands[2] = {{a->smooth + place, w.ghosts[0], a->count, columns},
                                      {a->detail + place, w.ghosts[1], a->count, columns}};
      for (int b = 0; b < 2; b++) make_ghosts(a, &bands[b], first_pair(a) + 1 - a->taps / 2, end_pair(a));
      (a->width == 1 ? merge_samples : merge_rows)(a, &w, bands, a->signal + line * a->length * a->width + c);
    }
  }
  free(w.ghosts[0]);
  return true;
}

static bool sum_shifts(const shifted_sum_args *a) {
  /* What is accumulated on is one more term. */
  const double *from[MAX_TAPS + 1];
  double weights[MAX_TAPS + 1];
  memcpy(weights, a->weights, a->terms * sizeof(double));
  weights[a->terms] = 1;
  const run_sum sum = {from, {weights}, a->terms + a->accumulate};
  for (size_t start = 0; start < a->lines * a->period; start += a->period) {
    /* Each run ends where a term wraps around. */
    for (size_t t = 0, count; t < a->period; t += count) {
      double *to = a->to + start + t;
      count = a->period - t;
      for (size_t i = 0; i < a->terms; i++) {
        const size_t shifted = t + a->shifts[i], p = shifted < a->period ? shifted : shifted - a->period;
        from[i] = a->from + start + p;
        count = smaller(count, a->period - p);
      }
      from[a->terms] = to;
      sum_runs(&sum, &to, 1, count);
    }
  }
  return true;
}
