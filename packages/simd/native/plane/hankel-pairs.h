/* Sums of (i/4) H0(kr) over pairs of points, on the tiles of pairs.h; the twin is plane/hankel-pairs.ts. */
#pragma once
#include "hankel.h"
#include "pairs.h"

/* For one target and each source of a tile: f, f′/r and 1/r², or 0 where they coincide. */
typedef struct {
  cvec value[COLUMN], steepness[COLUMN];
  column inverse;
} hankel_table;

INLINE void fill_hankel_table(const hankel_series *h, const plane_tile *tile, const double *target, bool with_slope,
                              hankel_table *table) {
  const double closest = DBL_MIN * (h->reach > 1 ? h->reach * h->reach : 1);
  for (size_t j = 0; j * LANES < tile->count; j += SIDE_BY_SIDE) {
    vec r2[SIDE_BY_SIDE];
    hankel_values found;
    EACH_SIDE r2[g] = squared_size((cvec){target[0] - tile->x[j + g], target[1] - tile->y[j + g]});
    hankel(h, r2, with_slope, &found);
    EACH_SIDE {
      const vec_bits apart = (vec_bits)(r2[g] >= closest);
      table->value[j + g] = choose_complex(apart, found.value[g], (cvec){0});
      if (!with_slope) continue;
      table->inverse[j + g] = choose(apart, 1 / r2[g], splat(0));
      table->steepness[j + g] = stretched(found.slope[g], table->inverse[j + g]);
    }
  }
}

static __attribute__((noinline)) void tabulate_hankel(const hankel_pairs_args *a, const plane_tile *tile, size_t target,
                                                      hankel_table *restrict table) {
  const double *position = a->pairs.targets + 2 * target;
  if (a->pairs.has_dipoles || a->pairs.derivatives > 0) fill_hankel_table(&a->hankel, tile, position, true, table);
  else fill_hankel_table(&a->hankel, tile, position, false, table);
}

/* Adds the fields of a source s at the offset (x, y) from it. `bend` is −(f′/r)′/r. */
INLINE void add_wave_pair(cvec *field, const cvec *s, vec x, vec y, cvec value, cvec steepness, cvec bend, plane_case c) {
  const cvec along = c.has_dipoles ? plus_scaled(stretched(s[1], x), s[2], y) : (cvec){0};
  field[0] = plus_times(field[0], value, s[0]);
  if (c.has_dipoles) field[0] = minus_times(field[0], steepness, along);
  if (c.derivatives == 0) return;
  cvec radial = times(steepness, s[0]);
  if (c.has_dipoles) radial = plus_times(radial, bend, along);
  UNROLLED(int axis = 1; axis <= 2; axis++) {
    field[axis] = plus_scaled(field[axis], radial, axis == 1 ? x : y);
    if (c.has_dipoles) field[axis] = minus_times(field[axis], steepness, s[axis]);
  }
}

/* The pairs of one target with the whole tile, for one vector of strengths. */
INLINE void sweep_waves(const hankel_pairs_args *waves, plane_tile *tile, const hankel_table *table, size_t target,
                        size_t vector, plane_case c) {
  const plane_pairs_args *a = &waves->pairs;
  const int strengths = 1 + 2 * c.has_dipoles, fields = 1 + 2 * c.derivatives;
  const size_t row = target * a->vectors + vector;
  column *strength = tile->strength + 2 * vector * strengths, *field = tile->field + 2 * vector * fields;
  const cvec k = {splat(waves->hankel.re), splat(waves->hankel.im)}, k2 = times(k, k);
  const vec target_x = splat(a->targets[2 * target]), target_y = splat(a->targets[2 * target + 1]);
  cvec own[3] = {0}, sum[3] = {0};
  UNROLLED(int n = 0; n < strengths; n++) {
    if (c.mutual) own[n] = splat_complex(a->strengths + 2 * (row * strengths + n));
  }

  for (size_t j = 0, end = round_up(tile->count, LANES) / LANES; j < end; j++) {
    const vec x = target_x - tile->x[j], y = target_y - tile->y[j];
    const cvec value = table->value[j], steepness = c.has_dipoles || c.derivatives ? table->steepness[j] : (cvec){0};
    cvec bend = {0}, s[3], back[3];
    if (c.has_dipoles && c.derivatives) bend = stretched(plus_times(scaled(steepness, 2), k2, value), table->inverse[j]);
    UNROLLED(int n = 0; n < strengths; n++) s[n] = (cvec){strength[2 * n][j], strength[2 * n + 1][j]};
    add_wave_pair(sum, s, x, y, value, steepness, bend, c);
    if (!c.mutual) continue;
    UNROLLED(int n = 0; n < fields; n++) back[n] = (cvec){field[2 * n][j], field[2 * n + 1][j]};
    add_wave_pair(back, own, -x, -y, value, steepness, bend, c);
    UNROLLED(int n = 0; n < fields; n++) field[2 * n][j] = back[n].re, field[2 * n + 1][j] = back[n].im;
  }
  UNROLLED(int n = 0; n < fields; n++) add_lanes(a->fields + 2 * (row * fields + n), sum[n]);
}

INLINE void sweep_wave_case(const hankel_pairs_args *a, plane_tile *tile, const hankel_table *table, size_t target,
                            size_t vector, bool has_dipoles, bool mutual) {
  if (a->pairs.derivatives > 0) sweep_waves(a, tile, table, target, vector, (plane_case){false, has_dipoles, mutual, 1});
  else sweep_waves(a, tile, table, target, vector, (plane_case){false, has_dipoles, mutual, 0});
}

static void sweep_wave_block(const plane_pairs_args *pairs, plane_tile *tile, const int32_t *block) {
  const hankel_pairs_args *a = (const hankel_pairs_args *)pairs;
  hankel_table table;
  for (size_t i = block[0]; i < (size_t)block[1]; i++) {
    tabulate_hankel(a, tile, i, &table);
    for (size_t v = 0; v < pairs->vectors; v++) {
      if (pairs->has_dipoles && pairs->mutual) sweep_wave_case(a, tile, &table, i, v, true, true);
      else if (pairs->has_dipoles) sweep_wave_case(a, tile, &table, i, v, true, false);
      else if (pairs->mutual) sweep_wave_case(a, tile, &table, i, v, false, true);
      else sweep_wave_case(a, tile, &table, i, v, false, false);
    }
  }
}

static bool hankel_pairs(const hankel_pairs_args *a) {
  return sum_tiles(&a->pairs, 2 + 4 * a->pairs.has_dipoles, 2 + 4 * a->pairs.derivatives, sweep_wave_block);
}
