/* The contract between the addon and the loops. The TypeScript twins in ../src document each field. A loop
 * trusts its arguments, which its entry has checked, and returns false only if it is out of memory. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define INLINE static inline __attribute__((always_inline))

enum {
  MAX_VECTORS = 8, /* strength vectors in one pair sum */
  MAX_ORDER = 100, /* of solid harmonics */
  TILE_ROWS = 4,   /* rows in a tile of a matrix chain */
  WAVE_CHUNK = 16, /* real parts, then as many imaginary parts */
  MAX_TAPS = 512,  /* of a wavelet's filter */
  GHOST_TERMS = 3, /* samples that make one beyond the boundary */
  MAX_RADIX = 127, /* of an FFT */
  MAX_WINDOW = 24, /* cells under a point's window */
};

/* An array of floats or of doubles. */
typedef struct {
  void *data;
  size_t length;
  bool is_single;
} reals;

/* A polynomial, lowest power first. */
typedef struct {
  const double *terms;
  size_t length;
} series;

typedef struct {
  const int32_t *blocks, *starts, *ranges;
  size_t block_count;
} pair_lists;

/* A sum over pairs of points, but for its kernel. `strength_rows` points have strengths. */
typedef struct {
  const double *targets, *sources, *strengths;
  double *fields;
  pair_lists lists;
  size_t vectors, strength_width, field_width, strength_rows;
  bool mutual;
} pair_args;

/* The points from `begin` to before `end`, and their row of coefficients. */
typedef struct {
  int32_t begin, end, row;
} point_group;

/* The two sides of a series, in any basis. Each group has a frame: its centre, and then its size. */
typedef struct {
  const point_group *list;
  size_t count;
  const double *points, *frames;
  double *coefficients, *values;
} point_groups;

typedef struct {
  point_groups groups;
  const double *recurrence;
  const int32_t *powers;
  size_t order, sets;
  bool irregular;
} harmonics_args;

/* Rows of `size` numbers, stored in strips of `strip` numbers from each of `height` rows. */
typedef struct {
  reals numbers;
  const int32_t *rows;
  size_t size, strip, height;
} chain_table;

typedef struct {
  const int32_t *program;
  reals entries;
  chain_table input, output;
  size_t program_length, row_count, widest;
  double scale;
  bool accumulate;
} chain_args;

typedef struct {
  reals waves, shifts;
  const int32_t *starts, *terms, *results;
  size_t chunks, height, shift_count, input_count, sum_count, result_count;
} waves_args;

/* A line has `length` samples, and `count` coefficients in each band. */
typedef struct {
  double *signal, *smooth, *detail;
  const double *low, *high, *ghost_weights;
  const int32_t *ghost_places;
  size_t lines, length, count, width, taps, offset;
} filter_bank_args;

typedef struct {
  const double *from, *weights;
  double *to;
  const int32_t *shifts;
  size_t lines, period, terms;
  bool accumulate;
} shifted_sum_args;

/* `turns` is NULL if there are none. */
typedef struct {
  double *from, *to;
  const double *roots, *turns;
  size_t length, inner, lines;
  double scale;
  bool inverse;
} line_transform_args;

typedef struct {
  double *grid, *values;
  const double *offsets, *window;
  const int32_t *cells;
  size_t rows, columns, dim, count, width, terms;
} gridding_args;

enum { YUKAWA, STOKES, PLUMMER, GAUSS };

/* A sum has `fields` and lists of pairs. A matrix has `weights` and `entries`. */
typedef struct {
  size_t form, dim, vectors, strength_width, field_width, target_count, source_count;
  double parameter;
  series rsqrt, exponential, logarithm, ascending, descending;
  const double *targets, *sources, *strengths, *weights;
  double *fields, *entries;
  pair_lists lists;
  bool mutual;
} radial_args;

/* The loops of one instruction set in one precision. All but the first three come in double precision only. */
typedef struct {
  bool (*pair_sums)(const pair_args *, series rsqrt, double closest);
  bool (*apply_chain)(const chain_args *);
  bool (*shift_waves)(const waves_args *);
  bool (*harmonic_moments)(const harmonics_args *);
  bool (*harmonic_values)(const harmonics_args *);
  bool (*split_bands)(const filter_bank_args *);
  bool (*merge_bands)(const filter_bank_args *);
  bool (*sum_shifts)(const shifted_sum_args *);
  bool (*transform_lines)(const line_transform_args *);
  bool (*spread_points)(const gridding_args *);
  bool (*interpolate_points)(const gridding_args *);
  bool (*radial_sums)(const radial_args *);
  bool (*radial_matrix)(const radial_args *);
} loop_set;

extern const loop_set avx512_double, avx512_single, avx2_double, avx2_single, baseline_double, baseline_single;
