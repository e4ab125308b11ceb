/* Sums and matrices of radial kernels; the twin is src/radial/pairs.ts. A tile holds a sum's sources, or a matrix's
 * targets. Each point of the other kind first gets f and g for the whole tile, and then sweeps over it. */
#pragma once
#include "functions.h"
#include "narrow.h"

typedef struct {
  column position[3], f, g;
  column value[4 * MAX_VECTORS], field[4 * MAX_VECTORS];
  int32_t index[TILE];
  size_t count;
} radial_tile;

/* Constants wherever they are inlined. `charges` is 1, or `dim` for the Stokeslet. */
typedef struct {
  int dim, charges, fields;
  bool mutual;
} radial_case;

INLINE void fill_parts(radial_tile *tile, const double *point, const radial_args *a, int form, int dim) {
  for (size_t j = 0; j * LANES < tile->count; j += GROUP) {
    group r2, f, g;
    EACH_OF_GROUP {
      r2[v] = splat(0);
      UNROLLED(int k = 0; k < dim; k++) {
        const vec d = point[k] - tile->position[k][j + v];
        r2[v] += d * d;
      }
    }
    radial_parts(f, g, r2, a, form, dim);
    EACH_OF_GROUP tile->f[j + v] = f[v], tile->g[j + v] = g[v];
  }
}

/* Returns false, with the parts unfinished, if a distance is beyond the range of floats. */
INLINE bool fill_narrow_parts(radial_tile *tile, const double *point, const radial_args *a) {
  const size_t count = round_up(tile->count, 2 * LANES) / LANES;
  const vec x = splat(point[0]), y = splat(point[1]), z = splat(point[2]), scale = splat(a->parameter * a->parameter);
  vec_bits is_beyond = {0};
  for (size_t j = 0; j < count; j++) {
    const vec dx = x - tile->position[0][j], dy = y - tile->position[1][j], dz = z - tile->position[2][j];
    const vec r2 = dx * dx + dy * dy + dz * dz, x2 = r2 * scale;
    is_beyond |= ((vec_bits)(x2 < 1e-24) & (vec_bits)(r2 > 0)) | (vec_bits)(x2 > 1e24);
    tile->f[j] = x2;
  }
  if (has_any(is_beyond)) return false;
  narrow_yukawa(tile->f, tile->g, count / 2, a);
  return true;
}

static __attribute__((noinline)) void find_parts(radial_tile *restrict tile, const double *point, const radial_args *a) {
  const bool is_rough = a->exponential.length <= NARROW_TERMS && a->rsqrt.length < NARROW_TERMS;
  if (a->form == YUKAWA && a->dim == 3 && is_rough && fill_narrow_parts(tile, point, a)) return;
  if (a->form == YUKAWA && a->dim == 3) fill_parts(tile, point, a, YUKAWA, 3);
  else if (a->form == YUKAWA) fill_parts(tile, point, a, YUKAWA, 2);
  else if (a->form == STOKES && a->dim == 3) fill_parts(tile, point, a, STOKES, 3);
  else if (a->form == STOKES) fill_parts(tile, point, a, STOKES, 2);
  else if (a->form == GAUSS && a->dim == 3) fill_parts(tile, point, a, GAUSS, 3);
  else if (a->form == GAUSS && a->dim == 2) fill_parts(tile, point, a, GAUSS, 2);
  else if (a->form == GAUSS) fill_parts(tile, point, a, GAUSS, 1);
  else if (a->dim == 3) fill_parts(tile, point, a, PLUMMER, 3);
  else fill_parts(tile, point, a, PLUMMER, 2);
}

/* Gathers the points in tile->index. Spare lanes repeat the last one, with values of 0. */
static void fill_radial_tile(radial_tile *tile, size_t dim, const double *points, const double *values, size_t width) {
  for (size_t j = 0; j < round_up(tile->count, GROUP * LANES); j++) {
    const size_t point = tile->index[smaller(j, tile->count - 1)];
    for (size_t k = 0; k < dim; k++) lanes_of(tile->position[k])[j] = points[dim * point + k];
    for (size_t k = 0; k < width; k++) lanes_of(tile->value[k])[j] = j < tile->count ? values[point * width + k] : 0;
  }
}

/* Adds to `field` what a source of strength s gives at the offset sign·d from it. */
INLINE void add_radial_pair(vec *field, const vec *s, const vec *d, real sign, vec f, vec g, radial_case c) {
  if (c.charges == 1) {
    field[0] += f * s[0];
    UNROLLED(int k = 1; k < c.fields; k++) field[k] += sign * (g * s[0]) * d[k - 1];
    return;
  }
  vec along = s[0] * d[0];
  UNROLLED(int k = 1; k < c.dim; k++) along += s[k] * d[k];
  UNROLLED(int k = 0; k < c.dim; k++) field[k] += f * s[k] + (g * along) * d[k];
}

/* The pairs of target i with the whole tile, for one strength vector. */
INLINE void radial_sweep(const radial_args *a, radial_tile *tile, size_t i, size_t vector, radial_case c) {
  const size_t row = i * a->vectors + vector;
  column *strength = tile->value + vector * c.charges, *field = tile->field + vector * c.fields;
  vec target[3], own[3], sum[4];
  UNROLLED(int k = 0; k < c.dim; k++) target[k] = splat(a->targets[c.dim * i + k]);
  UNROLLED(int k = 0; k < c.charges; k++) own[k] = splat(c.mutual ? a->strengths[row * c.charges + k] : 0);
  UNROLLED(int k = 0; k < c.fields; k++) sum[k] = splat(0);
  for (size_t j = 0, end = round_up(tile->count, LANES) / LANES; j < end; j++) {
    const vec f = tile->f[j], g = tile->g[j];
    vec d[3], s[3], back[4];
    UNROLLED(int k = 0; k < c.dim; k++) d[k] = target[k] - tile->position[k][j];
    UNROLLED(int k = 0; k < c.charges; k++) s[k] = strength[k][j];
    add_radial_pair(sum, s, d, 1, f, g, c);
    if (!c.mutual) continue;
    UNROLLED(int k = 0; k < c.fields; k++) back[k] = field[k][j];
    add_radial_pair(back, own, d, -1, f, g, c);
    UNROLLED(int k = 0; k < c.fields; k++) field[k][j] = back[k];
  }
  UNROLLED(int first = 0; first < c.fields; first += LANES) {
    const int count = smaller(LANES, c.fields - first);
    const vec sums = lane_sums(sum + first, count);
    UNROLLED(int k = 0; k < count; k++) a->fields[row * c.fields + first + k] += sums[k];
  }
}

/* The tile's points are targets here, with weights for values. Writes their entries for source j. */
INLINE void radial_column(const radial_args *a, radial_tile *tile, size_t j, radial_case c) {
  double *entries = a->entries + j * a->target_count + tile->index[0];
  vec source[3], s[3];
  UNROLLED(int k = 0; k < c.dim; k++) source[k] = splat(a->sources[c.dim * j + k]);
  UNROLLED(int k = 0; k < c.charges; k++) s[k] = splat(a->strengths[j * c.charges + k]);
  for (size_t i = 0; i * LANES < tile->count; i++) {
    vec d[3], field[4], entry = splat(0);
    UNROLLED(int k = 0; k < c.dim; k++) d[k] = tile->position[k][i] - source[k];
    UNROLLED(int k = 0; k < c.fields; k++) field[k] = splat(0);
    add_radial_pair(field, s, d, 1, tile->f[i], tile->g[i], c);
    UNROLLED(int k = 0; k < c.fields; k++) entry += tile->value[k][i] * field[k];
    if ((i + 1) * LANES <= tile->count) store(entries + i * LANES, entry);
    else memcpy(entries + i * LANES, &entry, (tile->count - i * LANES) * sizeof(real));
  }
}

INLINE void meet_case(const radial_args *a, radial_tile *tile, size_t point, int dim, int charges, int fields) {
  const radial_case one_way = {dim, charges, fields, false}, mutual = {dim, charges, fields, true};
  if (a->entries) radial_column(a, tile, point, one_way);
  else if (a->mutual) for (size_t v = 0; v < a->vectors; v++) radial_sweep(a, tile, point, v, mutual);
  else for (size_t v = 0; v < a->vectors; v++) radial_sweep(a, tile, point, v, one_way);
}

INLINE void meet_in(const radial_args *a, radial_tile *tile, size_t point, int dim) {
  if (a->form == STOKES) meet_case(a, tile, point, dim, dim, dim);
  else if (a->field_width == 1) meet_case(a, tile, point, dim, 1, 1);
  else meet_case(a, tile, point, dim, 1, 1 + dim);
}

/* The points from `begin` to before `end` meet the tile: they are a sum's targets, or a matrix's sources. */
static void meet_tile(const radial_args *a, radial_tile *tile, const double *points, size_t begin, size_t end) {
  for (size_t point = begin; point < end; point++) {
    find_parts(tile, points + a->dim * point, a);
    if (a->dim == 3) meet_in(a, tile, point, 3);
    else if (a->dim == 2) meet_in(a, tile, point, 2);
    else meet_in(a, tile, point, 1);
  }
}

static void sum_radial_tile(const radial_args *a, radial_tile *tile, const int32_t *block) {
  const size_t fields = a->vectors * a->field_width;
  fill_radial_tile(tile, a->dim, a->sources, a->strengths, a->vectors * a->strength_width);
  for (size_t k = 0; a->mutual && k < fields; k++) memset(tile->field[k], 0, sizeof(column));
  meet_tile(a, tile, a->targets, block[0], block[1]);
  for (size_t j = 0; a->mutual && j < tile->count; j++) {
    for (size_t k = 0; k < fields; k++) a->fields[tile->index[j] * fields + k] += lanes_of(tile->field[k])[j];
  }
}

static bool radial_sums(const radial_args *a) {
  radial_tile tile;
  for (size_t b = 0; b < a->lists.block_count; b++) {
    source_queue queue = sources_of(&a->lists, b);
    while ((tile.count = take_sources(&queue, tile.index, TILE))) sum_radial_tile(a, &tile, a->lists.blocks + 2 * b);
  }
  return true;
}

static bool radial_matrix(const radial_args *a) {
  radial_tile tile;
  for (size_t first = 0; first < a->target_count; first += TILE) {
    tile.count = smaller(TILE, a->target_count - first);
    for (size_t i = 0; i < tile.count; i++) tile.index[i] = first + i;
    fill_radial_tile(&tile, a->dim, a->targets, a->weights, a->field_width);
    meet_tile(a, &tile, a->sources, 0, a->source_count);
  }
  return true;
}
