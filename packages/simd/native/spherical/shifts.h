/* Translations of spherical waves, one in each lane; the twin is src/spherical/shifts.ts. The lanes share all the
 * matrices, and differ only in the angles of their turns about z. */
#pragma once
#include <math.h>

#include "../vectors/complex.h"
#include "loops.h"

enum { SWAP_ROWS = 4, AXIAL_ROWS = 2 /* computed together */ };

/* exp(im angle) for each m, of the two turns that take a direction to the z axis. */
typedef struct {
  cvec *azimuth, *polar;
} turns;

static void find_turns(turns t, size_t degree, const double *directions[LANES]) {
  cvec azimuth = (cvec){0}, polar = (cvec){0};
  for (int i = 0; i < LANES; i++) {
    const double x = directions[i][0], y = directions[i][1], z = directions[i][2];
    const double across = sqrt(x * x + y * y), length = sqrt(x * x + y * y + z * z);
    azimuth.re[i] = across > 0 ? y / across : 1, azimuth.im[i] = across > 0 ? x / across : 0;
    polar.re[i] = z / length, polar.im[i] = -across / length;
  }
  t.azimuth[0] = t.polar[0] = (cvec){splat(1), splat(0)};
  for (size_t m = 1; m <= degree; m++) {
    t.azimuth[m] = times(t.azimuth[m - 1], azimuth);
    t.polar[m] = times(t.polar[m - 1], polar);
  }
}

/* Here and in swap_axes, terms[m] is the cosine term of degree n, and terms[-m] the sine term. */
INLINE void turn_about_z(cvec *terms, int n, const cvec *phases, real sense) {
  for (int m = 1; m <= n; m++) {
    const vec cosine = phases[m].re, sine = sense * phases[m].im;
    const cvec even = terms[m], odd = terms[-m];
    terms[m] = plus_scaled(stretched(even, cosine), odd, -sine);
    terms[-m] = plus_scaled(stretched(odd, cosine), even, sine);
  }
}

/* The rows m, m + 2, … of the cosine terms, or of the sine terms if `side` is -1. */
INLINE void swap_rows(cvec *restrict to, const cvec *restrict from, int n, const double *matrix, int m, int side) {
  cvec sum[SWAP_ROWS];
  UNROLLED(int r = 0; r < SWAP_ROWS; r++) sum[r] = (cvec){0};
  for (int k = side > 0 ? (n + m) & 1 : 1 + ((n + m) & 1); k <= n; k += 2) {
    const cvec term = from[side * k];
    const double *entries = matrix + k * (n + 1) + m;
    UNROLLED(int r = 0; r < SWAP_ROWS; r++) sum[r] = plus_scaled(sum[r], term, splat(entries[2 * r]));
  }
  UNROLLED(int r = 0; r < SWAP_ROWS; r++) {
    if (m + 2 * r <= n) to[side * (m + 2 * r)].re = sum[r].re, to[side * (m + 2 * r)].im = sum[r].im;
  }
}

static void swap_axes(cvec *restrict to, const cvec *restrict from, int n, const double *matrix) {
  for (int first = 0; first < 2; first++) {
    for (int m = first; m <= n; m += 2 * SWAP_ROWS) swap_rows(to, from, n, matrix, m, 1);
    for (int m = first + 1; m <= n; m += 2 * SWAP_ROWS) swap_rows(to, from, n, matrix, m, -1);
  }
}

/* Takes the directions to the z axis, or back if `sense` is -1. `spare` has room for one degree on either side. */
INLINE void rotate(cvec *row, cvec *spare, int degree, const double *swaps, turns t, real sense) {
  for (int n = 0; n <= degree; swaps += (n + 1) * (n + 1), n++) {
    cvec *terms = row + n * n + n;
    if (sense > 0) turn_about_z(terms, n, t.azimuth, sense);
    swap_axes(spare, terms, n, swaps);
    turn_about_z(spare, n, t.polar, sense);
    swap_axes(terms, spare, n, swaps);
    if (sense < 0) turn_about_z(terms, n, t.azimuth, sense);
  }
}

static void shift_along_z(cvec *restrict to, const cvec *restrict from, const spherical_shifts_args *a) {
  const int from_degree = a->from_degree, to_degree = a->to_degree;
  const double *matrix = a->axial;
  for (int m = 0; m <= to_degree; m++) {
    const int columns = m <= from_degree ? from_degree + 1 - m : 0;
    for (int first = m; first <= to_degree; first += AXIAL_ROWS) {
      /* A row past the last repeats it. */
      int j[AXIAL_ROWS];
      const double *entries[AXIAL_ROWS];
      cvec even[AXIAL_ROWS], odd[AXIAL_ROWS];
      UNROLLED(int r = 0; r < AXIAL_ROWS; r++) {
        j[r] = smaller(first + r, to_degree);
        entries[r] = matrix + 2 * (j[r] - m) * columns;
        even[r] = odd[r] = (cvec){0};
      }
      const cvec *terms = from + m * m + m;
      for (int c = 0; c < columns; c++, terms += 2 * (m + c)) {
        UNROLLED(int r = 0; r < AXIAL_ROWS; r++) {
          const cvec entry = splat_complex(entries[r] + 2 * c);
          even[r] = plus_times(even[r], entry, terms[m]);
          odd[r] = plus_times(odd[r], entry, terms[-m]);
        }
      }
      UNROLLED(int r = 0; r < AXIAL_ROWS; r++) {
        cvec *result = to + j[r] * j[r] + j[r];
        result[m].re = even[r].re, result[m].im = even[r].im;
        result[-m].re = odd[r].re, result[-m].im = odd[r].im;
      }
    }
    matrix += 2 * (to_degree + 1 - m) * columns;
  }
}

INLINE void load_lanes(vec *to, const double *rows[LANES], size_t length) {
  size_t k = 0;
  for (; k + LANES <= length; k += LANES) {
    vec block[LANES];
    UNROLLED(int i = 0; i < LANES; i++) block[i] = load(rows[i] + k);
    transpose(block);
    UNROLLED(int i = 0; i < LANES; i++) to[k + i] = block[i];
  }
  for (; k < length; k++) UNROLLED(int i = 0; i < LANES; i++) lanes_of(to + k)[i] = rows[i][k];
}

/* One lane after another, as two may share a row. */
INLINE void add_to_rows(double *rows[LANES], size_t count, vec *from, size_t length) {
  size_t k = 0;
  for (; k + LANES <= length; k += LANES) {
    vec block[LANES];
    UNROLLED(int i = 0; i < LANES; i++) block[i] = from[k + i];
    transpose(block);
    UNROLLED(size_t i = 0; i < LANES; i++) if (i < count) store(rows[i] + k, load(rows[i] + k) + block[i]);
  }
  for (; k < length; k++) for (size_t i = 0; i < count; i++) rows[i][k] += lanes_of(from + k)[i];
}

static bool spherical_shifts(const spherical_shifts_args *a) {
  const size_t degree = a->from_degree > a->to_degree ? a->from_degree : a->to_degree;
  const size_t from_terms = (a->from_degree + 1) * (a->from_degree + 1);
  const size_t to_terms = (a->to_degree + 1) * (a->to_degree + 1);
  cvec *before = (cvec *)allocate(2 * (from_terms + to_terms + 4 * (degree + 1)));
  if (!before) return false;
  cvec *after = before + from_terms;
  const turns t = {after + to_terms, after + to_terms + degree + 1};
  cvec *spare = t.polar + 2 * degree + 1;

  for (size_t first = 0; first < a->move_count; first += LANES) {
    const size_t count = smaller(LANES, a->move_count - first);
    const double *from[LANES], *directions[LANES];
    double *to[LANES];
    for (size_t i = 0; i < LANES; i++) {
      const int32_t *move = a->moves + 3 * (first + smaller(i, count - 1));
      from[i] = a->from + 2 * (size_t)move[0];
      to[i] = a->to + 2 * (size_t)move[1];
      directions[i] = a->directions + 3 * (size_t)move[2];
    }
    find_turns(t, degree, directions);
    load_lanes((vec *)before, from, 2 * from_terms);
    rotate(before, spare, a->from_degree, a->swaps, t, 1);
    shift_along_z(after, before, a);
    rotate(after, spare, a->to_degree, a->swaps, t, -1);
    add_to_rows(to, count, (vec *)after, 2 * to_terms);
  }
  free(before);
  return true;
}
