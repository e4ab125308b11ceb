/* Sums of diagonally shifted rows of complex numbers; the twin is laplace/waves.ts. All the sums are done for one
 * chunk of the rows before the next, so that the rows in between never leave the cache. */
#pragma once
#include "../vectors/vector.h"

enum { CHUNK = 2 * WAVE_CHUNK /* numbers */, PARTS = WAVE_CHUNK / LANES /* vectors of real parts */ };

/* Copies a chunk, turning the halves a and b of its real parts, and of its imaginary parts, into a + b and a - b. */
INLINE void unfold(real *restrict to, const real *restrict from) {
  enum { HALF = WAVE_CHUNK / 2 };
  UNROLLED(int part = 0; part < CHUNK; part += WAVE_CHUNK) {
    for (int k = part; k < part + HALF; k++) to[k] = from[k] + from[k + HALF];
    for (int k = part; k < part + HALF; k++) to[k + HALF] = from[k] - from[k + HALF];
  }
}

INLINE void sum_terms(const int32_t *term, const int32_t *end, const real *rows, const real *shifts, real *sum) {
  /* With few vectors in a chunk, each sum would wait for itself; then the two products go to separate sums. */
  enum { SECOND = PARTS < 4 ? PARTS : 0 };
  vec re[2 * PARTS], im[2 * PARTS];
  UNROLLED(int k = 0; k < 2 * PARTS; k++) re[k] = im[k] = splat(0);
  for (; term < end; term += 2) {
    const real *row = rows + (size_t)term[0] * CHUNK, *shift = shifts + (size_t)term[1] * CHUNK;
    UNROLLED(int k = 0; k < PARTS; k++) {
      const vec x = load(row + k * LANES), y = load(row + WAVE_CHUNK + k * LANES);
      const vec u = load(shift + k * LANES), v = load(shift + WAVE_CHUNK + k * LANES);
      re[k] += x * u, im[k] += x * v;
      re[k + SECOND] -= y * v, im[k + SECOND] += y * u;
    }
  }
  UNROLLED(int k = 0; k < PARTS; k++) {
    store(sum + k * LANES, SECOND ? re[k] + re[k + SECOND] : re[k]);
    store(sum + WAVE_CHUNK + k * LANES, SECOND ? im[k] + im[k + SECOND] : im[k]);
  }
}

static bool shift_waves(const waves_args *a) {
  const size_t vectors = 2 * PARTS * (a->input_count + a->sum_count);
  real *rows = (real *)allocate(vectors);
  if (!rows) return false;
  for (size_t chunk = 0; chunk < a->chunks; chunk++) {
    real *waves = (real *)a->waves.data + chunk * a->height * CHUNK, *sums = rows + a->input_count * CHUNK;
    const real *shifts = (const real *)a->shifts.data + chunk * a->shift_count * CHUNK;
    for (size_t r = 0; r < a->input_count; r++) unfold(rows + r * CHUNK, waves + r * CHUNK);
    for (size_t s = 0; s < a->sum_count; s++) {
      const int32_t *first = a->terms + 2 * (size_t)a->starts[s], *end = a->terms + 2 * (size_t)a->starts[s + 1];
      sum_terms(first, end, rows, shifts, sums + s * CHUNK);
    }
    for (size_t r = 0; r < a->result_count; r++) unfold(waves + r * CHUNK, rows + (size_t)a->results[r] * CHUNK);
  }
  free(rows);
  return true;
}
