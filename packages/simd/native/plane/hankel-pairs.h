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
  for (size_t j = 0; j * LANES < tile->count; j += GROUP) {
    group r2;
    hankel_values found;
    EACH_OF_GROUP r2[v] = squared_size((cvec){target[0] - tile->x[j + v], target[1] - tile->y[j + v]});
    hankel(h, r2, with_slope, &found);
    EACH_OF_GROUP {
      const vec_bits apart = (vec_bits)(r2[v] >= closest);
      table->value[j + v] = choose_complex(apart, found.value[v], (cvec){0});
      if (!with_slope) continue;
      table->inverse[j + v] = keep(1 / r2[v], apart);
      table->steepness[j + v] = stretched(found.slope[v], table->inverse[j + v]);
    }
  }
}

static __attribute__((noinline)) void tabulate_hankel(const plane_tile *tile, const double *target,
                                                      hankel_table *restrict table) {
  const plane_kernel *kernel = &tile->kernel;
  if (kernel->has_dipoles || kernel->derivatives > 0) fill_hankel_table(&kernel->hankel, tile, target, true, table);
  else fill_hankel_table(&kernel->hankel, tile, target, false, table);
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
INLINE void sweep_waves(const pair_args *a, plane_tile *tile, const hankel_table *table, size_t target,
                        size_t vector, plane_case c) {
  const int strengths = 1 + 2 * c.has_dipoles, fields = 1 + 2 * c.derivatives;
  const size_t row = target * a->vectors + vector;
  column *strength = tile->strength + 2 * vector * strengths, *field = tile->field + 2 * vector * fields;
  const cvec k = {splat(tile->kernel.hankel.re), splat(tile->kernel.hankel.im)}, k2 = times(k, k);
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

INLINE void sweep_wave_case(const pair_args *a, plane_tile *tile, const hankel_table *table, size_t target,
                            size_t vector, bool has_dipoles, bool mutual) {
  const plane_case plain = {false, has_dipoles, mutual, 0}, with_gradient = {false, has_dipoles, mutual, 1};
  if (tile->kernel.derivatives > 0) sweep_waves(a, tile, table, target, vector, with_gradient);
  else sweep_waves(a, tile, table, target, vector, plain);
}

static void sweep_wave_block(const pair_args *a, plane_tile *tile, const int32_t *block) {
  const bool has_dipoles = tile->kernel.has_dipoles;
  hankel_table table;
  for (size_t i = block[0]; i < (size_t)block[1]; i++) {
    tabulate_hankel(tile, a->targets + 2 * i, &table);
    for (size_t v = 0; v < a->vectors; v++) {
      if (has_dipoles && a->mutual) sweep_wave_case(a, tile, &table, i, v, true, true);
      else if (has_dipoles) sweep_wave_case(a, tile, &table, i, v, true, false);
      else if (a->mutual) sweep_wave_case(a, tile, &table, i, v, false, true);
      else sweep_wave_case(a, tile, &table, i, v, false, false);
    }
  }
}

static bool hankel_pairs(const pair_args *a, const plane_kernel *kernel) {
  return sum_tiles(a, kernel, sweep_wave_block);
}
