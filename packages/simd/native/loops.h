/* The contract between the addon and the loops. The TypeScript twins in ../src document each field. A loop
 * trusts its arguments, which addon.c has checked, and returns false only if it is out of memory. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
  MAX_VECTORS = 8, /* strength vectors in one pair sum */
  MAX_ORDER = 100, /* of solid harmonics */
  TILE_ROWS = 4,   /* rows in a tile of a matrix chain */
  WAVE_CHUNK = 16, /* real parts, then as many imaginary parts */
};

typedef struct {
  const double *targets, *sources, *strengths, *rsqrt;
  double *fields;
  const int32_t *blocks, *starts, *ranges;
  size_t block_count, rsqrt_terms, vectors, strength_width, field_width;
  bool mutual;
} pair_sums_args;

typedef struct {
  const double *points, *frames, *recurrence;
  const int32_t *groups, *powers;
  double *coefficients, *values;
  size_t group_count, order, sets;
  bool irregular;
} harmonics_args;

typedef struct {
  const int32_t *program, *input_rows, *output_rows;
  const double *entries, *input;
  double *output;
  size_t program_length, row_count, input_size, output_size, widest;
  bool accumulate;
} chain_args;

typedef struct {
  double *waves;
  const double *shifts;
  const int32_t *starts, *terms, *results;
  size_t chunks, shift_count, input_count, sum_count, result_count;
} waves_args;

typedef struct {
  const char *name;
  bool (*pair_sums)(const pair_sums_args *);
  bool (*harmonic_moments)(const harmonics_args *);
  bool (*harmonic_values)(const harmonics_args *);
  bool (*apply_chain)(const chain_args *);
  bool (*shift_waves)(const waves_args *);
} loop_set;

extern const loop_set loops_avx512, loops_avx2, loops_baseline;
