/* The matrix product, blocked as by Goto and van de Geijn (2008): a panel of B stays in the last cache, a block of
 * A in the second, and a strip of B in the first. Packing is left out where it would not be repaid. */
#pragma once
#include "matrix-vector.h"
#include "pack.h"
#include "tile.h"

/* In doubles. Processors with AVX-512 have a second cache of 1 MB or more, and the others of half that. */
enum {
  DEPTH = 256,
  BLOCK_DOUBLES = (LANES == 8 ? 240 : 120) * DEPTH,
  PANEL_WIDTH = 4080,
  FIRST_CACHE = 4080, /* an operand that stays in the first cache, and so is as well read in place */
  SECOND_CACHE = 8 * FIRST_CACHE,
  FEW_LINES = 48,     /* rows or columns of C that are too few to repay packing */
  STREAMED_DEPTH = 8, /* columns at a time of a large A that is read in place */
};
_Static_assert(PANEL_WIDTH % TILE_WIDTH == 0 && FIRST_CACHE % TILE_HEIGHT == 0, "blocks are whole tiles");
_Static_assert(BLOCK_DOUBLES + (PANEL_WIDTH + 2 * TILE_WIDTH) * DEPTH <= SCRATCH_DOUBLES,
               "blocks and the strip after them fit");

/* A block of A or of Bᵀ, cut into strips. The one that starts at double i of a column is `spacing` i further on. */
typedef struct {
  strip first;
  ptrdiff_t spacing;
  bool is_packed;
} strips;

INLINE strips strips_of(const matrix *a, double *room, int height) {
  if (room) {
    pack(room, a, height);
    return (strips){{room, height, 2, 1}, a->columns, true};
  }
  if (a->width == 2) return (strips){{a->data, a->column_step, a->row_step, 1}, a->row_step / 2, false};
  return (strips){{a->data, a->column_step, 2 * a->row_step, a->row_step}, a->row_step, false};
}

/* A block of C, tile by tile; its diagonal starts at double `diagonal` of the first column. Meanwhile the tiles fetch
 * the next strip of B. */
static void multiply_block(tile t, const strips *a, const strips *b, const matrix *c, ptrdiff_t diagonal) {
  const ptrdiff_t w = c->width, height = w * c->rows, width = w * c->columns;
  for (ptrdiff_t j = 0; j < width; j += TILE_WIDTH) {
    const ptrdiff_t above = t.product->lower ? diagonal + j : -TILE_WIDTH;
    double *const top = entry(c, 0, j >> (w - 1));
    t.b.data = b->first.data + j * b->spacing;
    t.width = least(TILE_WIDTH, width - j);
    ptrdiff_t share = 0;
    for (ptrdiff_t i = most(above, 0) / TILE_HEIGHT * TILE_HEIGHT; i < height; i += TILE_HEIGHT) {
      t.a.data = a->first.data + i * a->spacing;
      t.c = top + i;
      t.height = least(TILE_HEIGHT, height - i);
      t.above = above - i;
      if (a->is_packed && b->is_packed && t.height == TILE_HEIGHT && t.width == TILE_WIDTH) {
        packed_tile(&t, share < TILE_WIDTH ? t.b.data + (TILE_WIDTH + share++) * t.depth : NULL);
      } else {
        strided_tile(&t);
      }
    }
  }
}

/* The size of the fewest equal parts of `length` that are at most `limit`, as a multiple of `unit`. */
INLINE ptrdiff_t even_part(ptrdiff_t length, ptrdiff_t limit, ptrdiff_t unit) {
  if (length <= limit) return length;
  const ptrdiff_t parts = (length + limit - 1) / limit;
  return round_up((length + parts - 1) / parts, unit);
}

/* Which operands are packed, and the sizes of the blocks, in entries. They depend on the shapes alone. */
typedef struct {
  bool packs_a, packs_b;
  ptrdiff_t rows, columns, depth;
} blocking;

INLINE blocking choose_blocking(const product_args *p, ptrdiff_t n) {
  const ptrdiff_t w = p->c.width, height = w * p->c.rows, width = w * n, k = p->a.columns;
  const bool is_a_near = height * k <= (width <= FEW_LINES ? SECOND_CACHE : FIRST_CACHE);
  const bool packs_a = p->a.is_transposed || !(is_a_near || width <= TILE_WIDTH);
  /* B is packed if many tiles read it, or if each step would touch another page of it. */
  const bool packs_b = packs_a && (height > FEW_LINES || (p->b.is_transposed && width * k > FIRST_CACHE));
  const ptrdiff_t depth = even_part(k, packs_a || is_a_near ? DEPTH : STREAMED_DEPTH, 4);
  /* A shallow block is taller, which gives longer runs of C. */
  const ptrdiff_t tallest = packs_a ? BLOCK_DOUBLES / most(depth, 32) / TILE_HEIGHT * TILE_HEIGHT : FIRST_CACHE;
  const ptrdiff_t rows = even_part(height, tallest, TILE_HEIGHT), columns = even_part(width, PANEL_WIDTH, TILE_WIDTH);
  return (blocking){packs_a, packs_b, rows >> (w - 1), columns >> (w - 1), most(depth, 1)};
}

static void multiply_tiles(const product_args *p, double *scratch) {
  const ptrdiff_t m = p->c.rows, n = p->lower ? least(m, p->c.columns) : p->c.columns, k = p->a.columns;
  const blocking size = choose_blocking(p, n);
  for (ptrdiff_t j = 0; j < n; j += size.columns) {
    /* With no terms there is still C to scale. */
    for (ptrdiff_t q = 0; q < k || q == 0; q += size.depth) {
      tile t = {.product = p, .beta = q == 0 ? p->beta : 1, .depth = least(size.depth, k - q)};
      const matrix panel = transposed(block(p->b, q, j, t.depth, least(size.columns, n - j)));
      const strips b = strips_of(&panel, size.packs_b ? scratch + BLOCK_DOUBLES : NULL, TILE_WIDTH);
      for (ptrdiff_t i = p->lower ? j : 0; i < m; i += size.rows) {
        const ptrdiff_t end = least(i + size.rows, m);
        const matrix part = block(p->a, i, q, end - i, t.depth);
        const strips a = strips_of(&part, size.packs_a ? scratch : NULL, TILE_HEIGHT);
        const matrix c = block(p->c, i, j, end - i, p->lower ? least(panel.rows, end - j) : panel.rows);
        t.a = a.first;
        t.b = b.first;
        multiply_block(t, &a, &b, &c, c.width * (j - i));
      }
    }
  }
}

static void product(const product_args *p, double *scratch) {
  const ptrdiff_t n = p->c.columns;
  const bool is_whole = (!p->lower || n == 1) && p->a.columns > 0;
  if (is_whole && !p->a.is_transposed && n <= 2) combine_columns(p);
  else if (is_whole && p->a.is_transposed && !p->b.is_transposed && n <= 4) inner_products(p);
  else multiply_tiles(p, scratch);
}
