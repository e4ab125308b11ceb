/* A product of sparse matrices applied to many rows, one row in each lane; the twin is chain.ts. */
#pragma once
#include "vector.h"

enum { BATCH = 2 * LANES /* rows */ };

/* One entry of every row in the batch. */
typedef vec batch[2];

static void load_batch(const chain_args *a, const int32_t *rows, size_t count, batch *to) {
  const size_t size = a->input_size;
  for (size_t h = 0; h < 2; h++) {
    const double *from[LANES];
    /* Spare lanes repeat the last row. */
    UNROLLED(int i = 0; i < LANES; i++) from[i] = a->input + rows[smaller(h * LANES + i, count - 1)] * size;
    size_t k = 0;
    for (; k + LANES <= size; k += LANES) {
      vec block[LANES];
      UNROLLED(int i = 0; i < LANES; i++) block[i] = load(from[i] + k);
      transpose(block);
      UNROLLED(int i = 0; i < LANES; i++) to[k + i][h] = block[i];
    }
    for (; k < size; k++) {
      UNROLLED(int i = 0; i < LANES; i++) to[k][h][i] = from[i][k];
    }
  }
}

INLINE void store_batch(const chain_args *a, const int32_t *rows, size_t count, batch *from, bool accumulate) {
  const size_t size = a->output_size;
  for (size_t h = 0; h * LANES < count; h++) {
    const size_t used = smaller(LANES, count - h * LANES);
    double *to[LANES];
    UNROLLED(int i = 0; i < LANES; i++) to[i] = a->output + rows[h * LANES + smaller(i, used - 1)] * size;
    size_t k = 0;
    for (; k + LANES <= size; k += LANES) {
      vec block[LANES];
      UNROLLED(int i = 0; i < LANES; i++) block[i] = from[k + i][h];
      transpose(block);
      UNROLLED(size_t i = 0; i < LANES; i++) {
        if (i < used) store(to[i] + k, accumulate ? load(to[i] + k) + block[i] : block[i]);
      }
    }
    for (; k < size; k++) {
      for (size_t i = 0; i < used; i++) to[i][k] = accumulate ? to[i][k] + from[k][h][i] : from[k][h][i];
    }
  }
}

/* Runs the whole program between two buffers, and returns the one that holds the result. */
static batch *run_program(const chain_args *a, batch *from, batch *to) {
  const int32_t *code = a->program, *end = code + a->program_length;
  const double *entry = a->entries;
  while (code < end) {
    for (int32_t tiles = *code++; tiles > 0; tiles--) {
      const int32_t *rows = code + 1, *column = rows + TILE_ROWS;
      code = column + code[0];
      batch sum[TILE_ROWS];
      UNROLLED(int r = 0; r < TILE_ROWS; r++) sum[r][0] = sum[r][1] = splat(0);
      for (; column < code; column++, entry += TILE_ROWS) {
        const vec low = from[*column][0], high = from[*column][1];
        UNROLLED(int r = 0; r < TILE_ROWS; r++) sum[r][0] += entry[r] * low, sum[r][1] += entry[r] * high;
      }
      UNROLLED(int r = 0; r < TILE_ROWS; r++) {
        vec *row = to[rows[r]];
        row[0] = sum[r][0], row[1] = sum[r][1];
      }
    }
    batch *result = to;
    to = from, from = result;
  }
  return from;
}

static bool apply_chain(const chain_args *a) {
  batch *buffers = (batch *)allocate(4 * a->widest);
  if (!buffers) return false;
  memset(buffers, 0, 2 * a->widest * sizeof(batch));
  for (size_t first = 0; first < a->row_count; first += BATCH) {
    const size_t count = smaller(BATCH, a->row_count - first);
    load_batch(a, a->input_rows + first, count, buffers);
    batch *result = run_program(a, buffers, buffers + a->widest);
    if (a->accumulate) store_batch(a, a->output_rows + first, count, result, true);
    else store_batch(a, a->output_rows + first, count, result, false);
  }
  free(buffers);
  return true;
}
