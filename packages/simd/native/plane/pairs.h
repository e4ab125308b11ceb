/* Sums of −log r and of 1/z over pairs of points; the twin is plane/pairs.ts. Each target tabulates its kernel over
 * the tile once, and sweeps over that for each vector of strengths. */
#pragma once
#include <float.h>

#include "../tiles.h"
#include "../vectors/logarithm.h"
#include "fields.h"

typedef struct {
  column x, y;
  column logarithm, inverse_re, inverse_im; /* −log |d| and 1/d, for d = target − source; 0 if they coincide */
  column *strength, *field;
  int32_t index[TILE];
  size_t count, strengths, fields; /* sources, and the doubles that each has for all vectors */
  plane_kernel kernel;
} plane_tile;

/* These are constants wherever a sweep is inlined, so the compiler makes a loop for each case alone. */
typedef struct {
  bool is_cauchy, has_dipoles, mutual;
  int derivatives;
} plane_case;

INLINE void tabulate(plane_tile *tile, const double *target, bool with_logarithm, bool with_inverse) {
  const size_t end = round_up(tile->count, LANES) / LANES;
  const vec x = splat(target[0]), y = splat(target[1]);
  for (size_t j = 0; j < end; j += GROUP) {
    group r2, logarithm;
    EACH_OF_GROUP {
      const cvec conjugate = {x - tile->x[j + v], tile->y[j + v] - y};
      const vec size = squared_size(conjugate);
      /* Coincident points are put at distance 1, where the logarithm is 0. */
      const vec_bits apart = (vec_bits)(size >= DBL_MIN);
      r2[v] = choose(apart, size, splat(1));
      if (!with_inverse) continue;
      const vec inverse = keep(1 / size, apart);
      tile->inverse_re[j + v] = conjugate.re * inverse;
      tile->inverse_im[j + v] = conjugate.im * inverse;
    }
    if (!with_logarithm) continue;
    minus_half_logs(logarithm, r2);
    EACH_OF_GROUP tile->logarithm[j + v] = logarithm[v];
  }
}

static __attribute__((noinline)) void tabulate_kernel(const pair_args *a, plane_tile *tile, size_t target) {
  const double *position = a->targets + 2 * target;
  if (tile->kernel.is_cauchy) tabulate(tile, position, false, true);
  else if (tile->kernel.has_dipoles || tile->kernel.derivatives > 0) tabulate(tile, position, true, true);
  else tabulate(tile, position, true, false);
}

/* Adds the fields of a source of strength s, where v = 1/(target − source). */
INLINE void add_pair(vec *field, const vec *s, vec logarithm, cvec v, plane_case c) {
  if (!c.is_cauchy) field[0] += s[0] * logarithm;
  if (!c.is_cauchy && !c.has_dipoles && c.derivatives < 2) {
    if (c.derivatives == 1) field[1] -= s[0] * v.re, field[2] += s[0] * v.im;
    return;
  }
  const cvec q = {s[0], c.is_cauchy ? s[1] : splat(0)};
  const vec *dipole = s + charge_width(c.is_cauchy);
  const cvec pv = c.has_dipoles ? times((cvec){dipole[0], dipole[1]}, v) : (cvec){0};
  if (!c.is_cauchy && c.has_dipoles) field[0] += pv.re;
  /* The n-th derivative of −q log d + p/d is (n − 1)! (q + n p v) (−v)^n, and Cauchy's kernel is minus the first. */
  cvec power = c.is_cauchy ? v : scaled(v, -1);
  UNROLLED(int n = 1; n <= c.derivatives + c.is_cauchy; n++) {
    add_derivative(field, c.is_cauchy, n - c.is_cauchy, c.has_dipoles ? plus(q, scaled(pv, n)) : q, power);
    power = times(power, scaled(v, -n));
  }
}

/* The pairs of one target with the whole tile, for one vector of strengths. */
INLINE void sweep(const pair_args *a, plane_tile *tile, size_t target, size_t vector, plane_case c) {
  const int strengths = charge_width(c.is_cauchy) + DIPOLE_WIDTH * c.has_dipoles;
  const int fields = plane_field_width(c.is_cauchy, c.derivatives);
  const size_t end = round_up(tile->count, LANES) / LANES, row = target * a->vectors + vector;
  column *strength = tile->strength + vector * strengths, *field = tile->field + vector * fields;
  vec own[4], sum[6];
  UNROLLED(int k = 0; k < strengths; k++) own[k] = splat(c.mutual ? a->strengths[row * strengths + k] : 0);
  UNROLLED(int k = 0; k < fields; k++) sum[k] = splat(0);

  for (size_t j = 0; j < end; j++) {
    const vec logarithm = tile->logarithm[j];
    const cvec v = {tile->inverse_re[j], tile->inverse_im[j]};
    vec s[4], back[6];
    UNROLLED(int k = 0; k < strengths; k++) s[k] = strength[k][j];
    add_pair(sum, s, logarithm, v, c);
    if (!c.mutual) continue;
    UNROLLED(int k = 0; k < fields; k++) back[k] = field[k][j];
    add_pair(back, own, logarithm, scaled(v, -1), c);
    UNROLLED(int k = 0; k < fields; k++) field[k][j] = back[k];
  }
  UNROLLED(int first = 0; first < fields; first += LANES) {
    const int count = smaller(LANES, fields - first);
    const vec sums = lane_sums(sum + first, count);
    UNROLLED(int k = 0; k < count; k++) a->fields[row * fields + first + k] += sums[k];
  }
}

INLINE void sweep_block(const pair_args *a, plane_tile *tile, const int32_t *block, plane_case c) {
  for (size_t i = block[0]; i < (size_t)block[1]; i++) {
    tabulate_kernel(a, tile, i);
    for (size_t v = 0; v < a->vectors; v++) sweep(a, tile, i, v, c);
  }
}

INLINE void sweep_by_field(const pair_args *a, plane_tile *tile, const int32_t *block, bool is_cauchy,
                           bool has_dipoles, bool mutual) {
  if (tile->kernel.derivatives == 0) sweep_block(a, tile, block, (plane_case){is_cauchy, has_dipoles, mutual, 0});
  else if (tile->kernel.derivatives == 1) sweep_block(a, tile, block, (plane_case){is_cauchy, has_dipoles, mutual, 1});
  else sweep_block(a, tile, block, (plane_case){is_cauchy, has_dipoles, mutual, 2});
}

INLINE void sweep_by_source(const pair_args *a, plane_tile *tile, const int32_t *block, bool is_cauchy) {
  if (tile->kernel.has_dipoles && a->mutual) sweep_by_field(a, tile, block, is_cauchy, true, true);
  else if (tile->kernel.has_dipoles) sweep_by_field(a, tile, block, is_cauchy, true, false);
  else if (a->mutual) sweep_by_field(a, tile, block, is_cauchy, false, true);
  else sweep_by_field(a, tile, block, is_cauchy, false, false);
}

static void sweep_harmonic_block(const pair_args *a, plane_tile *tile, const int32_t *block) {
  if (tile->kernel.is_cauchy) sweep_by_source(a, tile, block, true);
  else sweep_by_source(a, tile, block, false);
}

/* Meets a block's targets with a tile, for one kernel. */
typedef void block_sweep(const pair_args *, plane_tile *, const int32_t *block);

/* Spare lanes repeat the last source with no strength. */
static void gather_sources(const pair_args *a, plane_tile *tile) {
  const size_t count = tile->count, padded = round_up(count, GROUP * LANES);
  for (size_t j = 0; j < padded; j++) {
    const double *source = a->sources + 2 * (size_t)tile->index[smaller(j, count - 1)];
    lanes_of(tile->x)[j] = source[0];
    lanes_of(tile->y)[j] = source[1];
  }
  for (size_t k = 0; k < tile->strengths; k++) {
    tile->strength[k][(count - 1) / LANES] = splat(0);
    for (size_t j = 0; j < count; j++) lanes_of(tile->strength[k])[j] = a->strengths[tile->index[j] * tile->strengths + k];
  }
  for (size_t k = 0; a->mutual && k < tile->fields; k++) memset(tile->field[k], 0, padded * sizeof(double));
}

/* Adds the pairs of a block's targets with the sources in tile->index. */
static void sum_tile(const pair_args *a, plane_tile *tile, const int32_t *block, block_sweep *meet) {
  gather_sources(a, tile);
  meet(a, tile, block);
  for (size_t k = 0; a->mutual && k < tile->fields; k++) {
    for (size_t j = 0; j < tile->count; j++) a->fields[tile->index[j] * tile->fields + k] += lanes_of(tile->field[k])[j];
  }
}

static bool sum_tiles(const pair_args *a, const plane_kernel *kernel, block_sweep *meet) {
  plane_tile tile = {
      .strengths = a->vectors * a->strength_width, .fields = a->vectors * a->field_width, .kernel = *kernel,
  };
  tile.strength = (column *)allocate(COLUMN * (tile.strengths + tile.fields));
  if (!tile.strength) return false;
  tile.field = tile.strength + tile.strengths;
  for (size_t b = 0; b < a->lists.block_count; b++) {
    source_queue queue = sources_of(&a->lists, b);
    while ((tile.count = take_sources(&queue, tile.index, TILE))) sum_tile(a, &tile, a->lists.blocks + 2 * b, meet);
  }
  free(tile.strength);
  return true;
}

static bool plane_pairs(const pair_args *a, const plane_kernel *kernel) {
  return sum_tiles(a, kernel, sweep_harmonic_block);
}
