/* Sums of 1/r over pairs of points; the twin is pair-sums.ts. Sources are gathered into a tile that stays in
 * the first-level cache, one source in each lane, and every target of the block sweeps over it. */
#pragma once
#include "vector.h"

enum {
  TILE = 256,                    /* sources */
  COLUMN = TILE / LANES + 2,     /* vectors; the excess keeps columns out of each other's cache sets */
  GROUP = LANES == 8 ? 2 : 4,    /* vectors whose dependent chains of operations run side by side */
};

typedef vec column[COLUMN];

typedef struct {
  column position[3], inverse;
  column *strength, *field;
  int32_t index[TILE];
  size_t count;
} source_tile;

INLINE double *lanes_of(vec *vectors) { return (double *)vectors; }

/* tile->inverse = 1/r, or 0 where r is 0. Halving the bits of r² gives a guess y with r²y² in [0.75, 0.84375]
 * (Walczyk, Moroz and Cieśliński 2021), and a polynomial corrects it. Unlike the processors' own estimates
 * this covers all doubles, and gives the same bits on every maker's chips. */
static __attribute__((noinline)) void invert_distances(const pair_sums_args *a, source_tile *tile, const double *target) {
  const double *polynomial = a->rsqrt;
  const size_t degree = a->rsqrt_terms - 1, end = round_up(tile->count, LANES) / LANES;
  const vec x = splat(target[0]), y = splat(target[1]), z = splat(target[2]);
  for (size_t j = 0; j < end; j += GROUP) {
    vec guess[GROUP], offset[GROUP], factor[GROUP];
    UNROLLED(int g = 0; g < GROUP; g++) {
      const vec dx = x - tile->position[0][j + g], dy = y - tile->position[1][j + g];
      const vec dz = z - tile->position[2][j + g];
      const vec r2 = dx * dx + dy * dy + dz * dz;
      const vec_bits bits = 0x5FE4000000000000u - ((vec_bits)r2 >> 1);
      guess[g] = (vec)(bits & (vec_bits)(r2 != 0));
      offset[g] = r2 * guess[g] * guess[g] - 0.796875;
      factor[g] = splat(polynomial[degree]);
    }
    for (size_t k = degree; k > 0; k--) {
      const vec term = splat(polynomial[k - 1]);
      UNROLLED(int g = 0; g < GROUP; g++) factor[g] = factor[g] * offset[g] + term;
    }
    UNROLLED(int g = 0; g < GROUP; g++) tile->inverse[j + g] = guess[g] * factor[g];
  }
}

/* Adds to `field` what a source of strength s gives at the offset sign·d from it; `inverse` is 1/|d|. */
INLINE void add_pair(vec *field, const vec *s, const vec d[3], double sign, vec inverse, int strength_width,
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

/* The pairs of target i with the whole tile, for one strength vector. */
INLINE void sweep(const pair_sums_args *a, source_tile *tile, size_t i, size_t vector, int strength_width,
                  int field_width, bool mutual) {
  const size_t row = i * a->vectors + vector, end = round_up(tile->count, LANES) / LANES;
  column *strength = tile->strength + vector * strength_width, *field = tile->field + vector * field_width;
  vec target[3], own[4], sum[10];
  UNROLLED(int k = 0; k < 3; k++) target[k] = splat(a->targets[3 * i + k]);
  UNROLLED(int k = 0; k < strength_width; k++) own[k] = splat(mutual ? a->strengths[row * strength_width + k] : 0);
  UNROLLED(int k = 0; k < field_width; k++) sum[k] = splat(0);

  for (size_t j = 0; j < end; j++) {
    const vec inverse = tile->inverse[j];
    vec d[3], s[4], back[10];
    UNROLLED(int k = 0; k < 3; k++) d[k] = target[k] - tile->position[k][j];
    UNROLLED(int k = 0; k < strength_width; k++) s[k] = strength[k][j];
    add_pair(sum, s, d, 1, inverse, strength_width, field_width);
    if (!mutual) continue;
    UNROLLED(int k = 0; k < field_width; k++) back[k] = field[k][j];
    add_pair(back, own, d, -1, inverse, strength_width, field_width);
    UNROLLED(int k = 0; k < field_width; k++) field[k][j] = back[k];
  }
  vec sums[10];
  UNROLLED(int k = 0; k < field_width; k++) sums[k] = sum[k];
  add_lane_sums(a->fields + row * field_width, sums, field_width);
}

/* The pairs of a block's targets with the sources in tile->index. */
INLINE void sum_tile(const pair_sums_args *a, source_tile *tile, const int32_t *block, size_t vectors,
                     int strength_width, int field_width, bool mutual) {
  const size_t strengths = vectors * strength_width, fields = vectors * field_width;
  const size_t count = tile->count, padded = round_up(count, GROUP * LANES);
  for (size_t j = 0; j < padded; j++) {
    /* Spare lanes repeat the last source with no strength. */
    const size_t source = tile->index[smaller(j, count - 1)];
    UNROLLED(int k = 0; k < 3; k++) lanes_of(tile->position[k])[j] = a->sources[3 * source + k];
    for (size_t k = 0; k < strengths; k++) {
      lanes_of(tile->strength[k])[j] = j < count ? a->strengths[source * strengths + k] : 0;
    }
  }
  for (size_t k = 0; mutual && k < fields; k++) memset(tile->field[k], 0, padded * sizeof(double));

  for (size_t i = block[0]; i < (size_t)block[1]; i++) {
    invert_distances(a, tile, a->targets + 3 * i);
    for (size_t v = 0; v < vectors; v++) sweep(a, tile, i, v, strength_width, field_width, mutual);
  }

  for (size_t j = 0; mutual && j < count; j++) {
    double *to = a->fields + tile->index[j] * fields;
    for (size_t k = 0; k < fields; k++) to[k] += lanes_of(tile->field[k])[j];
  }
}

/* Each call below has constant widths, so the compiler makes a loop for that case alone. */
INLINE void sum_tile_by_field(const pair_sums_args *a, source_tile *tile, const int32_t *block, int strength_width,
                              bool mutual) {
  const size_t vectors = a->vectors;
  if (a->field_width == 1) sum_tile(a, tile, block, vectors, strength_width, 1, mutual);
  else if (a->field_width == 10) sum_tile(a, tile, block, vectors, strength_width, 10, mutual);
  else if (vectors == 1) sum_tile(a, tile, block, 1, strength_width, 4, mutual);
  else sum_tile(a, tile, block, vectors, strength_width, 4, mutual);
}

static void flush_tile(const pair_sums_args *a, source_tile *tile, const int32_t *block) {
  if (a->strength_width == 1 && a->mutual) sum_tile_by_field(a, tile, block, 1, true);
  else if (a->strength_width == 1) sum_tile_by_field(a, tile, block, 1, false);
  else if (a->mutual) sum_tile_by_field(a, tile, block, 4, true);
  else sum_tile_by_field(a, tile, block, 4, false);
  tile->count = 0;
}

static bool pair_sums(const pair_sums_args *a) {
  source_tile tile;
  tile.count = 0;
  tile.strength = (column *)allocate(COLUMN * a->vectors * (a->strength_width + a->field_width));
  if (!tile.strength) return false;
  tile.field = tile.strength + a->vectors * a->strength_width;

  for (size_t b = 0; b < a->block_count; b++) {
    const int32_t *block = a->blocks + 2 * b;
    for (size_t r = a->starts[b]; r < (size_t)a->starts[b + 1]; r++) {
      for (int32_t j = a->ranges[2 * r], end = a->ranges[2 * r + 1]; j < end;) {
        const size_t taken = smaller(end - j, TILE - tile.count);
        int32_t *index = tile.index + tile.count;
        for (size_t k = 0; k < taken; k++) index[k] = j++;
        tile.count += taken;
        if (tile.count == TILE) flush_tile(a, &tile, block);
      }
    }
    if (tile.count > 0) flush_tile(a, &tile, block);
  }
  free(tile.strength);
  return true;
}
