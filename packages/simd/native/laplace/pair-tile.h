/* Sums of 1/r over pairs of points; the twin is laplace/pairs.ts. Each precision fills and empties the tile in its own
 * way. */
#pragma once
#include "../tiles.h"

enum { MOST_TERMS = 16 /* of the polynomial for 1/r */ };

typedef struct {
  column position[3], inverse;
  column *strength, *field;
  int32_t index[TILE];
  size_t count, degree;
  real polynomial[MOST_TERMS];
  double closest, strength_units[MAX_VECTORS]; /* for single precision */
} source_tile;

/* tile->inverse = 1/r, or 0 where r² is at most `floor`; in single precision, returns how many such. Halving the bits
 * of r² gives a guess y with r²y² in [0.75, 0.84375], and a polynomial corrects it. Unlike the processors' own
 * estimates this covers all doubles, and gives the same bits on every maker's chips. */
static __attribute__((noinline)) int invert_distances(source_tile *tile, const real target[3], real floor) {
  const real_bits bias = (real_bits)(SINGLE ? 0x5F200000u : 0x5FE4000000000000u);
  const size_t degree = tile->degree, end = round_up(tile->count, LANES) / LANES;
  const vec x = splat(target[0]), y = splat(target[1]), z = splat(target[2]);
  vec_bits close = {0};
  for (size_t j = 0; j < end; j += GROUP) {
    vec guess[GROUP], offset[GROUP], factor[GROUP];
    UNROLLED(int g = 0; g < GROUP; g++) {
      const vec dx = x - tile->position[0][j + g], dy = y - tile->position[1][j + g];
      const vec dz = z - tile->position[2][j + g];
      const vec r2 = dx * dx + dy * dy + dz * dz;
      const vec_bits apart = (vec_bits)(r2 > floor);
      if (SINGLE) close -= ~apart;
      guess[g] = (vec)((bias - ((vec_bits)r2 >> 1)) & apart);
      offset[g] = r2 * guess[g] * guess[g] - (real)0.796875;
      factor[g] = splat(tile->polynomial[degree]);
    }
    for (size_t k = degree; k > 0; k--) {
      const vec term = splat(tile->polynomial[k - 1]);
      UNROLLED(int g = 0; g < GROUP; g++) factor[g] = factor[g] * offset[g] + term;
    }
    UNROLLED(int g = 0; g < GROUP; g++) tile->inverse[j + g] = guess[g] * factor[g];
  }
  int count = 0;
  for (int i = 0; SINGLE && i < LANES; i++) count += close[i];
  return count;
}

/* Adds to `field` what a source of strength s gives at the offset sign·d from it; `inverse` is 1/|d|. */
INLINE void add_pair(vec *field, const vec *s, const vec d[3], real sign, vec inverse, int strength_width,
                     int field_width) {
  const vec q = s[0], inverse2 = inverse * inverse, inverse3 = inverse2 * inverse;
  if (strength_width == 1 && field_width <= 4) {
    field[0] += q * inverse;
    UNROLLED(int k = 1; k < field_width; k++) field[k] -= sign * (q * inverse3) * d[k - 1];
    return;
  }
  /* In the unit vector e and in p = dipole/r, no higher power of r than the third can overflow. */
  vec e[3], p[3], pe = splat(0);
  UNROLLED(int k = 0; k < 3; k++) {
    e[k] = sign * d[k] * inverse;
    p[k] = strength_width == 4 ? s[k + 1] * inverse : splat(0);
    if (strength_width == 4) pe += p[k] * e[k];
  }
  field[0] += (q + pe) * inverse;
  if (field_width == 1) return;
  const vec radial = q + 3 * pe;
  UNROLLED(int k = 0; k < 3; k++) field[k + 1] += (p[k] - radial * e[k]) * inverse2;
  if (field_width == 4) return;
  int entry = 4;
  UNROLLED(int k = 0; k < 3; k++) {
    UNROLLED(int l = k; l < 3; l++) {
      vec h = (3 * q + 15 * pe) * e[k] * e[l];
      if (strength_width == 4) h -= 3 * (p[k] * e[l] + p[l] * e[k]);
      if (k == l) h -= radial;
      field[entry++] += h * inverse3;
    }
  }
}

/* The widths are constants wherever this is inlined, so the compiler makes a loop for each case alone. */
typedef struct {
  int strength_width, field_width;
  bool mutual;
} pair_case;

/* The pairs of one target with the whole tile, for one strength vector. `own` is the target's strength. */
INLINE void sweep(source_tile *tile, size_t vector, const real *position, const real *own, real *total,
                  pair_case c) {
  const size_t end = round_up(tile->count, LANES) / LANES;
  column *strength = tile->strength + vector * c.strength_width, *field = tile->field + vector * c.field_width;
  vec target[3], back_strength[4], sum[10];
  UNROLLED(int k = 0; k < 3; k++) target[k] = splat(position[k]);
  UNROLLED(int k = 0; k < c.strength_width; k++) back_strength[k] = splat(c.mutual ? own[k] : 0);
  UNROLLED(int k = 0; k < c.field_width; k++) sum[k] = splat(0);

  for (size_t j = 0; j < end; j++) {
    const vec inverse = tile->inverse[j];
    vec d[3], s[4], back[10];
    UNROLLED(int k = 0; k < 3; k++) d[k] = target[k] - tile->position[k][j];
    UNROLLED(int k = 0; k < c.strength_width; k++) s[k] = strength[k][j];
    add_pair(sum, s, d, 1, inverse, c.strength_width, c.field_width);
    if (!c.mutual) continue;
    UNROLLED(int k = 0; k < c.field_width; k++) back[k] = field[k][j];
    add_pair(back, back_strength, d, -1, inverse, c.strength_width, c.field_width);
    UNROLLED(int k = 0; k < c.field_width; k++) field[k][j] = back[k];
  }
  UNROLLED(int first = 0; first < c.field_width; first += LANES) {
    const int count = smaller(LANES, c.field_width - first);
    const vec sums = lane_sums(sum + first, count);
    UNROLLED(int k = 0; k < count; k++) total[first + k] = sums[k];
  }
}

static void prepare_tile(const pair_args *a, source_tile *tile);
/* Adds the pairs of a block's targets with the sources in tile->index. */
static void sum_tile(const pair_args *a, source_tile *tile, const int32_t *block);

static bool pair_sums(const pair_args *a, series rsqrt, double closest) {
  source_tile tile;
  tile.strength = (column *)allocate(COLUMN * a->vectors * (a->strength_width + a->field_width));
  if (!tile.strength) return false;
  tile.field = tile.strength + a->vectors * a->strength_width;
  tile.degree = smaller(rsqrt.length, MOST_TERMS) - 1;
  for (size_t k = 0; k <= tile.degree; k++) tile.polynomial[k] = rsqrt.terms[k];
  tile.closest = closest;
  prepare_tile(a, &tile);
  for (size_t b = 0; b < a->lists.block_count; b++) {
    source_queue queue = sources_of(&a->lists, b);
    while ((tile.count = take_sources(&queue, tile.index, TILE))) sum_tile(a, &tile, a->lists.blocks + 2 * b);
  }
  free(tile.strength);
  return true;
}
