/* The contract of the loops in the plane. The twins in ../../src/plane document each field. */
#pragma once
#include "../loops.h"

/* Doubles in a charge, in a dipole, and in the fields up to a derivative. */
static inline size_t charge_width(bool is_cauchy) { return is_cauchy ? 2 : 1; }
enum { DIPOLE_WIDTH = 2 };
static inline size_t plane_field_width(bool is_cauchy, size_t derivatives) {
  return is_cauchy ? 2 * (derivatives + 1) : (derivatives + 1) * (derivatives + 2) / 2;
}

typedef struct {
  double re, im, reach;
  series ascending, descending;
} hankel_series;

/* The kernel of a pair sum. Only Helmholtz's has `hankel`. */
typedef struct {
  bool is_cauchy, has_dipoles;
  size_t derivatives;
  hankel_series hankel;
} plane_kernel;

/* Each point has `width` values for each vector. */
typedef struct {
  point_groups groups;
  size_t order, vectors, width;
  bool is_cauchy, is_outside;
} series_args;

typedef struct {
  point_groups groups;
  hankel_series hankel;
  size_t order, sets;
  double scale;
  bool is_outgoing;
} cylindrical_args;

/* `length` counts the doubles in a row. */
typedef struct {
  const double *diagonal, *from;
  double *to;
  const int32_t *from_rows, *to_rows;
  size_t length, row_count;
} diagonal_args;

typedef struct {
  bool (*pairs)(const pair_args *, const plane_kernel *);
  void (*moments)(const series_args *);
  void (*values)(const series_args *);
  bool (*hankel_pairs)(const pair_args *, const plane_kernel *);
  bool (*cylindrical_moments)(const cylindrical_args *);
  bool (*cylindrical_values)(const cylindrical_args *);
  void (*add_diagonal_products)(const diagonal_args *);
} plane_loop_set;

extern const plane_loop_set avx512_plane, avx2_plane, baseline_plane;
