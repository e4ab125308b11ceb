/* Sums of exp(ikr)/r; the twin is src/spherical/pairs.ts. Each target first gets the kernel for the whole tile, and
 * then sweeps over it once for each vector of strengths. */
#pragma once
#include <math.h>

#include "../tiles.h"
#include "../vectors/complex.h"
#include "../vectors/exponential.h"
#include "loops.h"

/* Dipoles with gradients take 23 columns, which must fit the first-level cache. */
enum { WAVE_TILE = 128 };

typedef vec wave_column[WAVE_TILE / LANES + 1];

typedef struct {
  wave_column position[3], distance, inverse, f[2];
  wave_column strength[8 * MAX_VECTORS], field[8 * MAX_VECTORS];
  int32_t index[WAVE_TILE];
  size_t count;
  const wave_kernel *kernel;
} wave_tile;

/* Constants wherever they are inlined. The widths count complex numbers: 1 or 4. */
typedef struct {
  int strengths, fields;
  bool mutual;
} wave_case;

INLINE void find_distances(wave_tile *tile, size_t j, const double *target) {
  EACH_OF_GROUP {
    vec r2 = splat(0);
    UNROLLED(int k = 0; k < 3; k++) {
      const vec d = target[k] - tile->position[k][j + v];
      r2 += d * d;
    }
    tile->distance[j + v] = square_root(r2);
  }
}

/* f = exp(ikr)/r, or 0 at 0. */
INLINE void find_waves(wave_tile *tile, size_t j, const wave_kernel *kernel) {
  group size, rest, square, cosine, sine;
  vec_bits signs[GROUP];
  const size_t last = kernel->sine.length - 1;
  /* The last bit of the whole half turns is the sign. */
  EACH_OF_GROUP {
    const vec r = tile->distance[j + v], half_turns = (kernel->re / M_PI) * r, rounded = half_turns + ROUNDER;
    tile->inverse[j + v] = 1 / r;
    signs[v] = (vec_bits)rounded << 63;
    rest[v] = keep(half_turns - (rounded - ROUNDER), (vec_bits)(r < MOST_HALF_TURNS * M_PI / fabs(kernel->re)));
    square[v] = rest[v] * rest[v];
    cosine[v] = splat(kernel->cosine.terms[last]), sine[v] = splat(kernel->sine.terms[last]);
  }
  for (size_t k = last; k > 0; k--) {
    EACH_OF_GROUP cosine[v] = cosine[v] * square[v] + kernel->cosine.terms[k - 1];
    EACH_OF_GROUP sine[v] = sine[v] * square[v] + kernel->sine.terms[k - 1];
  }
  EACH_OF_GROUP {
    tile->inverse[j + v] = keep(tile->inverse[j + v], (vec_bits)(tile->distance[j + v] > 0));
    size[v] = (vec)((vec_bits)tile->inverse[j + v] ^ signs[v]);
    tile->f[0][j + v] = cosine[v] * size[v], tile->f[1][j + v] = sine[v] * rest[v] * size[v];
  }
  if (kernel->im > 0) {
    group exponent, damping;
    EACH_OF_GROUP exponent[v] = kernel->im * tile->distance[j + v];
    decays(damping, exponent, kernel->exponential);
    EACH_OF_GROUP tile->f[0][j + v] *= damping[v], tile->f[1][j + v] *= damping[v];
  }
}

/* Each group's roots are started a step ahead, so that the divider works beside the polynomials. */
static __attribute__((noinline)) void find_kernel(wave_tile *restrict tile, const double *target,
                                                  const wave_kernel *restrict kernel) {
  find_distances(tile, 0, target);
  for (size_t j = 0; j * LANES < tile->count; j += GROUP) {
    if ((j + GROUP) * LANES < tile->count) find_distances(tile, j + GROUP, target);
    find_waves(tile, j, kernel);
  }
}

/* Of one pair: the unit vector to the target, and f, f′, f′/r and f″ − f′/r. */
typedef struct {
  vec e[3];
  cvec f, slope, across, along;
} wave_pair;

/* Adds to `field` what a source of strength s gives in the direction sign·e from it. */
INLINE void add_wave_pair(cvec *field, const cvec *s, const wave_pair *p, real sign, wave_case c) {
  cvec radial = times(s[0], p->slope);
  field[0] = plus_times(field[0], s[0], p->f);
  if (c.strengths > 1) {
    cvec inward = stretched(s[1], p->e[0]);
    UNROLLED(int k = 1; k < 3; k++) inward = plus_scaled(inward, s[k + 1], p->e[k]);
    inward = scaled(inward, -sign);
    field[0] = plus_times(field[0], inward, p->slope);
    radial = plus_times(radial, inward, p->along);
    UNROLLED(int k = 1; k < c.fields; k++) field[k] = plus_times(field[k], s[k], scaled(p->across, -1));
  }
  UNROLLED(int k = 1; k < c.fields; k++) field[k] = plus_scaled(field[k], radial, sign * p->e[k - 1]);
}

INLINE cvec in_columns(wave_column *columns, int k, size_t j) { return (cvec){columns[2 * k][j], columns[2 * k + 1][j]}; }

/* The pairs of target i with the whole tile, for one strength vector. */
INLINE void wave_sweep(const pair_args *a, wave_tile *tile, size_t i, size_t vector, wave_case c) {
  const size_t row = i * a->vectors + vector;
  const cvec ik = {splat(-tile->kernel->im), splat(tile->kernel->re)}, minus_k2 = times(ik, ik);
  wave_column *strength = tile->strength + 2 * vector * c.strengths, *field = tile->field + 2 * vector * c.fields;
  vec target[3];
  cvec own[4], sum[4];
  UNROLLED(int k = 0; k < 3; k++) target[k] = splat(a->targets[3 * i + k]);
  UNROLLED(int k = 0; k < c.strengths; k++) {
    own[k] = c.mutual ? splat_complex(a->strengths + 2 * (row * c.strengths + k)) : (cvec){0};
  }
  UNROLLED(int k = 0; k < c.fields; k++) sum[k] = (cvec){0};

  for (size_t j = 0, end = round_up(tile->count, LANES) / LANES; j < end; j++) {
    const vec inverse = tile->inverse[j];
    wave_pair p = {.f = in_columns(tile->f, 0, j)};
    UNROLLED(int k = 0; k < 3; k++) p.e[k] = (target[k] - tile->position[k][j]) * inverse;
    p.slope = times(p.f, (cvec){ik.re - inverse, ik.im});
    p.across = stretched(p.slope, inverse);
    p.along = plus_times(scaled(p.across, -3), p.f, minus_k2);

    cvec s[4], back[4];
    UNROLLED(int k = 0; k < c.strengths; k++) s[k] = in_columns(strength, k, j);
    add_wave_pair(sum, s, &p, 1, c);
    if (!c.mutual) continue;
    UNROLLED(int k = 0; k < c.fields; k++) back[k] = in_columns(field, k, j);
    add_wave_pair(back, own, &p, -1, c);
    UNROLLED(int k = 0; k < c.fields; k++) field[2 * k][j] = back[k].re, field[2 * k + 1][j] = back[k].im;
  }
  UNROLLED(int k = 0; k < c.fields; k++) add_lanes(a->fields + 2 * (row * c.fields + k), sum[k]);
}

INLINE void sweep_vectors(const pair_args *a, wave_tile *tile, size_t i, int strengths, int fields) {
  for (size_t v = 0; v < a->vectors; v++) {
    if (a->mutual) wave_sweep(a, tile, i, v, (wave_case){strengths, fields, true});
    else wave_sweep(a, tile, i, v, (wave_case){strengths, fields, false});
  }
}

/* Gathers the sources in tile->index, and meets the block's targets. Spare lanes repeat the last, with no strength. */
static void sum_wave_tile(const pair_args *a, wave_tile *tile, const int32_t *block) {
  const size_t strengths = a->vectors * a->strength_width, fields = a->vectors * a->field_width;
  for (size_t j = 0; j < round_up(tile->count, GROUP * LANES); j++) {
    const size_t point = tile->index[smaller(j, tile->count - 1)];
    for (size_t k = 0; k < 3; k++) lanes_of(tile->position[k])[j] = a->sources[3 * point + k];
    for (size_t k = 0; k < strengths; k++)
      lanes_of(tile->strength[k])[j] = j < tile->count ? a->strengths[point * strengths + k] : 0;
  }
  if (a->mutual) memset(tile->field, 0, fields * sizeof(wave_column));

  for (size_t i = block[0]; i < (size_t)block[1]; i++) {
    find_kernel(tile, a->targets + 3 * i, tile->kernel);
    if (a->strength_width == 2 && a->field_width == 2) sweep_vectors(a, tile, i, 1, 1);
    else if (a->strength_width == 2) sweep_vectors(a, tile, i, 1, 4);
    else if (a->field_width == 2) sweep_vectors(a, tile, i, 4, 1);
    else sweep_vectors(a, tile, i, 4, 4);
  }
  for (size_t j = 0; a->mutual && j < tile->count; j++) {
    for (size_t k = 0; k < fields; k++) a->fields[tile->index[j] * fields + k] += lanes_of(tile->field[k])[j];
  }
}

static bool spherical_pairs(const pair_args *a, const wave_kernel *kernel) {
  wave_tile *tile = (wave_tile *)allocate(sizeof(wave_tile) / sizeof(vec));
  if (!tile) return false;
  tile->kernel = kernel;
  for (size_t b = 0; b < a->lists.block_count; b++) {
    source_queue queue = sources_of(&a->lists, b);
    while ((tile->count = take_sources(&queue, tile->index, WAVE_TILE))) sum_wave_tile(a, tile, a->lists.blocks + 2 * b);
  }
  free(tile);
  return true;
}
