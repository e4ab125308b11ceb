/* The product's register tile: sums of TILE_VECTORS vectors from A times TILE_WIDTH numbers from B.
 *
 * It is real. A complex A is read as twice the rows and a complex B as twice the columns, which gives the four
 * real products, and they are combined on the way to C. */
#pragma once
#include "lanes.h"

/* The sums, a column of A and a number of B must fit in 32 registers with AVX-512, and in 16 otherwise. Without
 * fused multiply-add the products need some too. */
enum {
  TILE_VECTORS = LANES == 8 ? 3 : 2,
  TILE_WIDTH = LANES == 8 ? 8 : LANES == 4 ? 6 : 4,
  TILE_HEIGHT = TILE_VECTORS * LANES,
};

/* A strip of A's rows or of B's columns. Number q of its step p is at data + p step + (q / 2) pair + (q % 2) odd. */
typedef struct {
  const double *data;
  ptrdiff_t step, pair, odd;
} strip;

/* Sizes count doubles. In the first column of C, the `above` first doubles are to be left alone. */
typedef struct {
  const product_args *product;
  strip a, b;
  double *c;
  double beta;
  ptrdiff_t height, width, depth, above;
} tile;

typedef vec tile_sums[TILE_WIDTH][TILE_VECTORS];

INLINE void update(double *c, vec sum, double alpha, double beta) {
  store(c, beta == 0 ? alpha * sum : alpha * sum + beta * load(c));
}

/* Vector v of column j of the tile's part of the product. */
INLINE vec sum_at(tile_sums sums, ptrdiff_t j, ptrdiff_t v, ptrdiff_t w, double sign_a, double sign_b) {
  if (w == 1) return sums[j][v];
  return sums[2 * j][v] * alternate(1, sign_a) + swap_parts(sums[2 * j + 1][v]) * alternate(-sign_a * sign_b, sign_b);
}

/* Writes a tile that is ragged or cut by the diagonal. */
static void update_with_care(const tile *t, tile_sums sums) {
  const product_args *p = t->product;
  const ptrdiff_t w = p->c.width, height = t->height, columns = t->width >> (w - 1), step = p->c.column_step;
  const double alpha = p->alpha, beta = t->beta, sign_a = sign_of(&p->a), sign_b = sign_of(&p->b);
  for (ptrdiff_t v = 0; v * LANES < height; v++) {
    const ptrdiff_t end = height - v * LANES;
    ptrdiff_t first = t->above - v * LANES;
    double *c = t->c + v * LANES;
    for (ptrdiff_t j = 0; j < columns && first < LANES; j++, first += w, c += step) {
      const vec sum = sum_at(sums, j, v, w, sign_a, sign_b);
      if (first <= 0 && end >= LANES) {
        update(c, sum, alpha, beta);
      } else {
        const lane_mask mask = lanes_between(first, end);
        store_some(c, beta == 0 ? alpha * sum : alpha * sum + beta * load_some(c, mask), mask);
      }
    }
  }
}

INLINE void update_whole(const tile *t, tile_sums sums, int vectors, int columns, int w) {
  const product_args *p = t->product;
  const double alpha = p->alpha, beta = t->beta, sign_a = sign_of(&p->a), sign_b = sign_of(&p->b);
  const ptrdiff_t step = p->c.column_step;
  double *c = t->c;
  UNROLLED(int j = 0; j < columns; j++, c += step) {
    UNROLLED(int v = 0; v < vectors; v++) update(c + v * LANES, sum_at(sums, j, v, w, sign_a, sign_b), alpha, beta);
  }
}

INLINE void update_tile(const tile *t, tile_sums sums, int vectors, int width) {
  const ptrdiff_t w = t->product->c.width;
  if (t->height == vectors * LANES && t->width == width && t->above + width <= w) {
    if (w == 1) update_whole(t, sums, vectors, width, 1);
    else update_whole(t, sums, vectors, width / 2, 2);
    return;
  }
  /* A copy, since sums whose address is taken would not stay in registers. */
  tile_sums spilled;
  UNROLLED(int j = 0; j < width; j++) UNROLLED(int v = 0; v < vectors; v++) spilled[j][v] = sums[j][v];
  update_with_care(t, spilled);
}

INLINE void add_packed_step(tile_sums sums, const double *a, const double *b, ptrdiff_t p) {
  /* A comes from the second cache. With the widest vectors, so does B. */
  enum { AHEAD = 8 /* steps */ };
  UNROLLED(int i = 0; i < TILE_HEIGHT; i += 8) __builtin_prefetch(a + (p + AHEAD) * TILE_HEIGHT + i);
  if (LANES == 8) __builtin_prefetch(b + (p + AHEAD) * TILE_WIDTH);
  vec column[TILE_VECTORS];
  UNROLLED(int v = 0; v < TILE_VECTORS; v++) column[v] = load(a + p * TILE_HEIGHT + v * LANES);
  UNROLLED(int j = 0; j < TILE_WIDTH; j++) {
    UNROLLED(int v = 0; v < TILE_VECTORS; v++) sums[j][v] += column[v] * b[p * TILE_WIDTH + j];
  }
}

/* A whole tile of packed strips, which is where a large product spends its time. Its first steps each fetch some cache
 * lines too: those of its part of C, and then those of the `depth` doubles at `soon`, unless that is null. */
static __attribute__((noinline)) void packed_tile(const tile *t, const double *soon) {
  const matrix *c = &t->product->c;
  const double *a = t->a.data, *b = t->b.data, *column = t->c;
  const ptrdiff_t depth = t->depth, step = c->column_step, early = least(depth, TILE_WIDTH >> (c->width - 1));
  tile_sums sums;
  UNROLLED(int j = 0; j < TILE_WIDTH; j++) UNROLLED(int v = 0; v < TILE_VECTORS; v++) sums[j][v] = splat(0);
  ptrdiff_t p = 0;
  for (; p < early; p++, column += step) {
    UNROLLED(int i = 0; i < TILE_HEIGHT; i += 8) __builtin_prefetch(column + i, 1);
    __builtin_prefetch(column + TILE_HEIGHT - 1, 1);
    add_packed_step(sums, a, b, p);
  }
  for (const ptrdiff_t end = soon ? least(depth, p + (depth + 7) / 8) : 0; p < end; p++, soon += 8) {
    __builtin_prefetch(soon, 0, 2);
    add_packed_step(sums, a, b, p);
  }
  /* Steps that are written out by hand get mixed by the compiler, which then runs out of registers. */
  _Pragma("GCC unroll 4") for (; p < depth; p++) add_packed_step(sums, a, b, p);
  update_tile(t, sums, TILE_VECTORS, TILE_WIDTH);
}

INLINE void strided_tile_of(const tile *t, int vectors, int width) {
  const double *a = t->a.data, *b = t->b.data;
  const ptrdiff_t a_step = t->a.step, b_step = t->b.step;
  const lane_mask last = lanes_between(0, t->height - (vectors - 1) * LANES);
  ptrdiff_t places[TILE_WIDTH];
  tile_sums sums;
  UNROLLED(int j = 0; j < width; j++) {
    places[j] = j < width - 1 || j < t->width ? j / 2 * t->b.pair + j % 2 * t->b.odd : 0;
    UNROLLED(int v = 0; v < vectors; v++) sums[j][v] = splat(0);
  }
  for (ptrdiff_t left = t->depth; left > 0; left--, a += a_step, b += b_step) {
    vec column[TILE_VECTORS];
    UNROLLED(int v = 0; v < vectors; v++) {
      column[v] = v < vectors - 1 ? load(a + v * LANES) : load_some(a + v * LANES, last);
    }
    UNROLLED(int j = 0; j < width; j++) {
      UNROLLED(int v = 0; v < vectors; v++) sums[j][v] += column[v] * b[places[j]];
    }
  }
  update_tile(t, sums, vectors, width);
}

INLINE void strided_tile_of_height(const tile *t, int vectors) {
  if (t->width <= 2) strided_tile_of(t, vectors, 2);
  else if (TILE_WIDTH > 4 && t->width <= 4) strided_tile_of(t, vectors, 4);
  else if (TILE_WIDTH > 6 && t->width <= 6) strided_tile_of(t, vectors, 6);
  else strided_tile_of(t, vectors, TILE_WIDTH);
}

/* A tile of any size, from strips that need not be packed. */
static __attribute__((noinline)) void strided_tile(const tile *t) {
  if (t->height <= LANES) strided_tile_of_height(t, 1);
  else if (TILE_VECTORS > 2 && t->height <= 2 * LANES) strided_tile_of_height(t, 2);
  else strided_tile_of_height(t, TILE_VECTORS);
}
