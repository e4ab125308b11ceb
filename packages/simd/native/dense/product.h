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
  SMALL_DOUBLES = 4096, /* an operand that is as well read in place */
  STREAMED_DEPTH = 16,  /* columns of a large A that is read in place */
};
_Static_assert(BLOCK_DOUBLES + (PANEL_WIDTH + TILE_WIDTH) * DEPTH <= SCRATCH_DOUBLES, "the blocks fit");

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

/* The block of C that starts at entry (row, column), tile by tile. */
static void multiply_block(tile t, const strips *a, const strips *b, const matrix *c, ptrdiff_t row,
                           ptrdiff_t column) {
  const ptrdiff_t w = c->width, height = w * c->rows, width = w * c->columns;
  for (ptrdiff_t j = 0; j < width; j += TILE_WIDTH) {
    const ptrdiff_t above = t.product->lower ? w * (column - row) + j : -TILE_WIDTH;
    double *const top = entry(c, 0, j >> (w - 1));
    t.b.data = b->first.data + j * b->spacing;
    t.width = least(TILE_WIDTH, width - j);
    /* The first tiles of this strip of B share the fetching of the next. */
    ptrdiff_t fetched = 0;
    for (ptrdiff_t i = most(above, 0) / TILE_HEIGHT * TILE_HEIGHT; i < height; i += TILE_HEIGHT) {
      t.a.data = a->first.data + i * a->spacing;
      t.c = top + i;
      t.height = least(TILE_HEIGHT, height - i);
      t.above = above - i;
      if (a->is_packed && b->is_packed && t.height == TILE_HEIGHT && t.width == TILE_WIDTH) {
        packed_tile(&t, t.b.data + (TILE_WIDTH + least(fetched++, TILE_WIDTH - 1)) * t.depth);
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

static void multiply_tiles(const product_args *p, double *scratch) {
  const ptrdiff_t w = p->c.width, m = p->c.rows, k = p->a.columns, n = p->lower ? least(m, p->c.columns) : p->c.columns;
  const bool is_a_small = w * m * k <= SMALL_DOUBLES, is_b_small = w * n * k <= SMALL_DOUBLES;
  const bool packs_a = p->a.is_transposed || !(is_a_small || w * n <= 2 * TILE_WIDTH);
  const bool packs_b = packs_a ? w * m > 64 || (p->b.is_transposed && !is_b_small) : is_a_small && !is_b_small && w * m > 64;
  const ptrdiff_t depth = even_part(k, packs_a || is_a_small ? DEPTH : STREAMED_DEPTH, 4);
  /* A shallow block is taller, which gives longer runs of C. */
  const ptrdiff_t tallest = is_a_small ? w * m : BLOCK_DOUBLES / most(depth, 32) / TILE_HEIGHT * TILE_HEIGHT;
  const ptrdiff_t rows = even_part(w * m, least(tallest, BLOCK_DOUBLES), TILE_HEIGHT) >> (w - 1);
  const ptrdiff_t columns = even_part(w * n, PANEL_WIDTH, TILE_WIDTH) >> (w - 1);

  for (ptrdiff_t j = 0; j < n; j += columns) {
    for (ptrdiff_t q = 0; q < k || q == 0; q += most(depth, 1)) {
      tile t = {.product = p, .beta = q == 0 ? p->beta : 1, .depth = least(depth, k - q)};
      const matrix panel = transposed(block(p->b, q, j, t.depth, least(columns, n - j)));
      const strips b = strips_of(&panel, packs_b ? scratch + BLOCK_DOUBLES : NULL, TILE_WIDTH);
      for (ptrdiff_t i = p->lower ? j : 0; i < m; i += rows) {
        const matrix part = block(p->a, i, q, least(rows, m - i), t.depth);
        const strips a = strips_of(&part, packs_a ? scratch : NULL, TILE_HEIGHT);
        const matrix c = block(p->c, i, j, part.rows, p->lower ? least(panel.rows, i + part.rows - j) : panel.rows);
        t.a = a.first;
        t.b = b.first;
        multiply_block(t, &a, &b, &c, i, j);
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
