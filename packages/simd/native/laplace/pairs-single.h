/* Pair sums in single precision, for the potential and gradient of charges. Positions are taken from the block's
 * first target, and all numbers in units that bring them near 1. Pairs too close for that are done in doubles. */
#pragma once
#include <math.h>

#include "pair-tile.h"

INLINE double larger(double a, double b) { return a > b ? a : b; }

/* A power of two, so that scaling is exact, within a factor 2 of `size`. */
static double unit_near(double size) {
  int exponent;
  frexp(larger(size, 1e-150), &exponent);
  return ldexp(0.5, exponent);
}

static void prepare_tile(const pair_args *a, source_tile *tile) {
  for (size_t v = 0; v < a->vectors; v++) {
    double largest = 0;
    for (size_t j = 0; j < a->strength_rows; j++) largest = larger(largest, fabs(a->strengths[j * a->vectors + v]));
    /* Not a power of two: multiples of a vector then round alike, and give multiples of one result. */
    tile->strength_units[v] = larger(largest, 1e-300);
  }
}

INLINE double reach_from(const double *origin, const double *point) {
  return larger(fabs(point[0] - origin[0]), larger(fabs(point[1] - origin[1]), fabs(point[2] - origin[2])));
}

/* Adds the field of source j to target i. */
static void add_exact_pair(const pair_args *a, size_t i, size_t j) {
  const double *x = a->targets + 3 * i, *y = a->sources + 3 * j;
  const double d[3] = {x[0] - y[0], x[1] - y[1], x[2] - y[2]}, r2 = d[0] * d[0] + d[1] * d[1] + d[2] * d[2];
  for (size_t v = 0; r2 > 0 && v < a->vectors; v++) {
    double *field = a->fields + (i * a->vectors + v) * a->field_width;
    const double potential = a->strengths[j * a->vectors + v] / sqrt(r2);
    field[0] += potential;
    for (size_t k = 1; k < a->field_width; k++) field[k] -= potential * (d[k - 1] / r2);
  }
}

static void add_close_pairs(const pair_args *a, source_tile *tile, size_t i) {
  for (size_t j = 0; j < tile->count; j++) {
    if (lanes_of(tile->inverse)[j] > 0) continue;
    add_exact_pair(a, i, tile->index[j]);
    if (a->mutual) add_exact_pair(a, tile->index[j], i);
  }
}

/* Marks the block's first TILE targets that are in the tile themselves. That pair needs no second look. */
static void find_selves(const pair_args *a, const source_tile *tile, const int32_t *block, bool has_self[TILE]) {
  const size_t size = smaller(block[1] - block[0], TILE);
  memset(has_self, 0, size);
  for (size_t j = 0; !a->mutual && j < tile->count; j++) {
    const size_t source = tile->index[j], i = source - block[0];
    if (i < size && reach_from(a->targets + 3 * source, a->sources + 3 * source) == 0) has_self[i] = true;
  }
}

/* Fills the tile, and returns the inverse of its unit of length, or 0 if all its points coincide with the targets. */
INLINE double fill_tile(const pair_args *a, source_tile *tile, const int32_t *block, size_t vectors) {
  const size_t count = tile->count, padded = round_up(count, GROUP * LANES);
  const double *origin = a->targets + 3 * (size_t)block[0];
  double offsets[3][TILE], per_strength[MAX_VECTORS], reach = 0;
  for (size_t v = 0; v < vectors; v++) per_strength[v] = 1 / tile->strength_units[v];
  for (size_t i = block[0]; i < (size_t)block[1]; i++) reach = larger(reach, reach_from(origin, a->targets + 3 * i));
  for (size_t j = 0; j < padded; j++) {
    const size_t source = tile->index[smaller(j, count - 1)];
    reach = larger(reach, reach_from(origin, a->sources + 3 * source));
    UNROLLED(int k = 0; k < 3; k++) offsets[k][j] = a->sources[3 * source + k] - origin[k];
    for (size_t v = 0; v < vectors; v++) {
      lanes_of(tile->strength[v])[j] = j < count ? a->strengths[source * vectors + v] * per_strength[v] : 0;
    }
  }
  if (reach == 0) return 0;
  const double scale = 1 / unit_near(reach);
  for (size_t j = 0; j < padded; j += LANES) {
    UNROLLED(int k = 0; k < 3; k++) tile->position[k][j / LANES] = load_doubles(offsets[k] + j, scale);
  }
  /* Spare lanes have no strength, and lie away from every target. */
  for (size_t j = count; j < padded; j++) lanes_of(tile->position[0])[j] = 4;
  return scale;
}

INLINE void sum_case(const pair_args *a, source_tile *tile, const int32_t *block, size_t vectors, pair_case c) {
  const size_t fields = vectors * c.field_width;
  const double scale = fill_tile(a, tile, block, vectors), *origin = a->targets + 3 * (size_t)block[0];
  if (scale == 0) return;
  double field_units[4 * MAX_VECTORS];
  for (size_t k = 0; k < fields; k++) {
    field_units[k] = tile->strength_units[k / c.field_width] * scale * (k % c.field_width == 0 ? 1 : scale);
    if (c.mutual) memset(tile->field[k], 0, round_up(tile->count, LANES) * sizeof(real));
  }

  bool has_self[TILE];
  find_selves(a, tile, block, has_self);
  for (size_t i = block[0]; i < (size_t)block[1]; i++) {
    const int selves = i - block[0] < TILE && has_self[i - block[0]];
    real target[3], total[4];
    UNROLLED(int k = 0; k < 3; k++) target[k] = (a->targets[3 * i + k] - origin[k]) * scale;
    if (invert_distances(tile, target, tile->closest * tile->closest) > selves) add_close_pairs(a, tile, i);
    for (size_t v = 0, at = 0; v < vectors; v++) {
      const real own = c.mutual ? a->strengths[i * vectors + v] / tile->strength_units[v] : 0;
      sweep(tile, v, target, &own, total, c);
      UNROLLED(int k = 0; k < c.field_width; k++, at++) a->fields[i * fields + at] += field_units[at] * total[k];
    }
  }

  for (size_t j = 0; c.mutual && j < tile->count; j++) {
    double *to = a->fields + tile->index[j] * fields;
    for (size_t k = 0; k < fields; k++) to[k] += field_units[k] * lanes_of(tile->field[k])[j];
  }
}

INLINE void sum_by_field(const pair_args *a, source_tile *tile, const int32_t *block, bool mutual) {
  if (a->field_width == 1) sum_case(a, tile, block, a->vectors, (pair_case){1, 1, mutual});
  else if (a->vectors == 1) sum_case(a, tile, block, 1, (pair_case){1, 4, mutual});
  else sum_case(a, tile, block, a->vectors, (pair_case){1, 4, mutual});
}

static void sum_tile(const pair_args *a, source_tile *tile, const int32_t *block) {
  if (block[0] == block[1]) return;
  if (a->mutual) sum_by_field(a, tile, block, true);
  else sum_by_field(a, tile, block, false);
}
