/* Sums of diagonally shifted rows of complex numbers; the twin is waves.ts. All the sums are done for one
 * chunk of the rows before the next, so that the rows in between never leave the cache. */
#pragma once
#include "vector.h"

enum { CHUNK_VECTORS = WAVE_CHUNK / LANES };

typedef struct {
  vec re[CHUNK_VECTORS], im[CHUNK_VECTORS];
} wave_chunk;

INLINE void copy_chunk(double *to, const double *from) {
  UNROLLED(int k = 0; k < 2 * WAVE_CHUNK; k += LANES) store(to + k, load(from + k));
}

/* Copies a chunk, turning the halves a and b of its real parts, and of its imaginary parts, into a + b and a - b. */
INLINE void unfold_chunk(double *to, const double *from) {
  enum { HALF = WAVE_CHUNK / 2 };
  UNROLLED(int k = 0; k < 2 * WAVE_CHUNK; k += LANES) {
    if (k & HALF) continue;
    const vec a = load(from + k), b = load(from + k + HALF);
    store(to + k, a + b), store(to + k + HALF, a - b);
  }
}

/* Rows lie too far apart for the processor to see the pattern. */
INLINE void prefetch_chunk(const double *chunk) {
  UNROLLED(int k = 0; k < 2 * WAVE_CHUNK; k += 8) __builtin_prefetch(chunk + k);
}

static bool shift_waves(const waves_args *a) {
  enum { AHEAD = 8 /* rows */ };
  const size_t width = 2 * WAVE_CHUNK * a->chunks, row_count = a->input_count + a->sum_count;
  wave_chunk *rows = (wave_chunk *)allocate(2 * CHUNK_VECTORS * (row_count + a->shift_count));
  if (!rows) return false;
  wave_chunk *shifts = rows + row_count;

  for (size_t offset = 0; offset < width; offset += 2 * WAVE_CHUNK) {
    double *waves = a->waves + offset;
    for (size_t s = 0; s < a->shift_count; s++) copy_chunk((double *)(shifts + s), a->shifts + s * width + offset);
    for (size_t r = 0; r < a->input_count; r++) {
      if (r + AHEAD < a->input_count) prefetch_chunk(waves + (r + AHEAD) * width);
      unfold_chunk((double *)(rows + r), waves + r * width);
    }
    for (size_t r = 0; r < a->sum_count; r++) {
      vec re[CHUNK_VECTORS], im[CHUNK_VECTORS];
      UNROLLED(int k = 0; k < CHUNK_VECTORS; k++) re[k] = im[k] = splat(0);
      for (size_t t = a->starts[r]; t < (size_t)a->starts[r + 1]; t++) {
        const wave_chunk *row = rows + a->terms[2 * t], *shift = shifts + a->terms[2 * t + 1];
        UNROLLED(int k = 0; k < CHUNK_VECTORS; k++) {
          re[k] = re[k] + row->re[k] * shift->re[k] - row->im[k] * shift->im[k];
          im[k] = im[k] + row->re[k] * shift->im[k] + row->im[k] * shift->re[k];
        }
      }
      wave_chunk *sum = rows + a->input_count + r;
      UNROLLED(int k = 0; k < CHUNK_VECTORS; k++) sum->re[k] = re[k], sum->im[k] = im[k];
    }
    for (size_t r = 0; r < a->result_count; r++) {
      if (r + AHEAD < a->result_count) prefetch_chunk(waves + (r + AHEAD) * width);
      unfold_chunk(waves + r * width, (const double *)(rows + a->results[r]));
    }
  }
  free(rows);
  return true;
}
