/* The contract between the addon and the loops on dense matrices, whose twins are in ../../src/dense. A loop
 * trusts its arguments, which entries.h has checked, and is never given a matrix to write that is empty. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
  BASE_ORDER = 24,           /* the most columns of a triangle that is not split */
  SCRATCH_DOUBLES = 5 << 18, /* room for the product's packed blocks */
};

/* A matrix as it is to be read: entry (i, j) is the `width` doubles at data + i row_step + j column_step. Its
 * columns are contiguous, or its rows if it is transposed. */
typedef struct {
  double *data;
  ptrdiff_t rows, columns, row_step, column_step, width;
  bool is_transposed, is_conjugate;
} matrix;

static inline double *entry(const matrix *a, ptrdiff_t i, ptrdiff_t j) {
  return a->data + i * a->row_step + j * a->column_step;
}

static inline matrix block(matrix a, ptrdiff_t i, ptrdiff_t j, ptrdiff_t rows, ptrdiff_t columns) {
  a.data = entry(&a, i, j);
  a.rows = rows;
  a.columns = columns;
  return a;
}

static inline matrix transposed(matrix a) {
  return (matrix){a.data, a.columns, a.rows, a.column_step, a.row_step, a.width, !a.is_transposed, a.is_conjugate};
}

typedef struct {
  matrix c, a, b;
  double alpha, beta;
  bool lower;
} product_args;

/* Entry (i, j) of `compact` stands for entry (rows[i] - row_shift, columns[j] - column_shift) of `spread`. */
typedef struct {
  matrix spread, compact;
  const int32_t *rows, *columns;
  ptrdiff_t row_shift, column_shift;
  bool lower;
} scatter_args;

typedef struct {
  void (*product)(const product_args *, double *scratch);
  void (*substitute)(matrix t, matrix b, bool is_upper, bool is_unit);
  ptrdiff_t (*cholesky_panel)(const matrix *);
  void (*scatter_add)(const scatter_args *);
  void (*gather)(const scatter_args *);
  void (*copy)(const matrix *to, const matrix *from);
  void (*swap)(const matrix *, const matrix *);
  void (*swap_rows)(const matrix *, const int32_t *partners, ptrdiff_t begin, ptrdiff_t end);
  void (*divide)(const matrix *to, const matrix *from, double re, double im);
  ptrdiff_t (*largest)(const matrix *);
  void (*column_squares)(const matrix *, double *squares);
  void (*reflect)(const matrix *, const double *v, double tau, double *squares);
  void (*rotate)(const matrix *, const double *rotations);
} dense_loop_set;

extern const dense_loop_set avx512_dense, avx2_dense, baseline_dense;
