/* A product of sparse matrices applied to many rows, one row in each lane; the twin is tables/chain.ts. */
#pragma once
#include "../vectors/vector.h"

enum { BATCH = 2 * LANES /* rows */ };

/* One entry of every row in the batch. */
typedef vec batch[2];

/* Where up to LANES rows start in the first strip of a table. Spare lanes repeat the last row. */
INLINE void locate_rows(const chain_table *table, size_t first, size_t count, size_t starts[LANES]) {
  UNROLLED(size_t i = 0; i < LANES; i++) starts[i] = table->rows[first + smaller(i, count - 1)] * table->strip;
}

/* Transposes rows of the input into half h of the batches. */
INLINE void load_rows(const chain_args *a, size_t first, size_t count, batch *to, size_t h, bool from_doubles) {
  const size_t strip = a->input.strip, page = strip * a->input.height;
  const double *doubles = a->input.numbers.data, scale = a->scale;
  const real *own = a->input.numbers.data;
  size_t starts[LANES];
  locate_rows(&a->input, first, count, starts);
  for (size_t done = 0, base = 0; done < a->input.size; done += strip, base += page, to += strip) {
    /* A last block that is short steps back, and does some entries again. */
    for (size_t next = 0; strip >= LANES && next < strip; next += LANES) {
      const size_t k = smaller(next, strip - LANES);
      vec block[LANES];
      UNROLLED(int i = 0; i < LANES; i++) {
        block[i] = from_doubles ? load_doubles(doubles + starts[i] + base + k, scale) : load(own + starts[i] + base + k);
      }
      transpose(block);
      UNROLLED(int i = 0; i < LANES; i++) to[k + i][h] = block[i];
    }
    for (size_t k = 0; strip < LANES && k < strip; k++) {
      for (int i = 0; i < LANES; i++) {
        const size_t at = starts[i] + base + k;
        lanes_of(to[k] + h)[i] = from_doubles ? scale * doubles[at] : own[at];
      }
    }
  }
}

/* Transposes half h of the batches into rows of the output. It adds to doubles, or replaces numbers of its own precision. */
INLINE void store_rows(const chain_args *a, size_t first, size_t count, batch *from, size_t h, bool adding) {
  const size_t strip = a->output.strip, page = strip * a->output.height;
  const double scale = a->input.numbers.is_single ? a->scale : 1;
  double *doubles = a->output.numbers.data;
  real *own = a->output.numbers.data;
  size_t starts[LANES];
  locate_rows(&a->output, first, count, starts);
  for (size_t done = 0, base = 0; done < a->output.size; done += strip, base += page, from += strip) {
    size_t k = 0;
    for (; k + LANES <= strip; k += LANES) {
      vec block[LANES];
      UNROLLED(int i = 0; i < LANES; i++) block[i] = from[k + i][h];
      transpose(block);
      UNROLLED(size_t i = 0; i < LANES; i++) {
        if (i < count && adding) add_to_doubles(doubles + starts[i] + base + k, block[i], scale);
        else if (i < count) store(own + starts[i] + base + k, block[i]);
      }
    }
    for (; k < strip; k++) {
      for (size_t i = 0; i < count; i++) {
        if (adding) doubles[starts[i] + base + k] += scale * lanes_of(from[k] + h)[i];
        else own[starts[i] + base + k] = lanes_of(from[k] + h)[i];
      }
    }
  }
}

/* Runs the whole program between two buffers, and returns the one that holds the result. */
static batch *run_program(const chain_args *a, batch *from, batch *to) {
  const int32_t *code = a->program, *end = code + a->program_length;
  const real *entry = a->entries.data;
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
  for (size_t start = 0; start < a->row_count; start += BATCH) {
    const size_t end = smaller(start + BATCH, a->row_count);
    for (size_t first = start, h = 0; first < end; first += LANES, h++) {
      if (SINGLE && a->input.numbers.is_single) load_rows(a, first, smaller(LANES, end - first), buffers, h, false);
      else load_rows(a, first, smaller(LANES, end - first), buffers, h, true);
    }
    batch *result = run_program(a, buffers, buffers + a->widest);
    for (size_t first = start, h = 0; first < end; first += LANES, h++) {
      if (a->accumulate) store_rows(a, first, smaller(LANES, end - first), result, h, true);
      else store_rows(a, first, smaller(LANES, end - first), result, h, false);
    }
  }
  free(buffers);
  return true;
}
