/* The Node-API entries of the dense loops. Each checks every length and index before its loop sees them. */
#pragma once
#include <stdlib.h>

#include "arguments.h"
#include "pages.h"

static void free_scratch(napi_env env, void *scratch, void *hint) {
  (void)env, (void)hint;
  free(scratch);
}

/* This thread's room for packed blocks. It is kept between calls, since fresh pages are slow. */
static double *scratch_of(napi_env env) {
  enum { BYTES = SCRATCH_DOUBLES * sizeof(double) };
  void *scratch = NULL;
  napi_get_instance_data(env, &scratch);
  if (scratch || !(scratch = aligned_alloc(HUGE_PAGE, BYTES))) return scratch;
  /* Contiguous memory spreads a block evenly over the sets of the cache. */
  advise_huge_pages(scratch, BYTES);
  napi_set_instance_data(env, scratch, free_scratch, NULL);
  return scratch;
}

static bool has_work(const sequence *s, const matrix *a) { return !s->r.fault && a->rows > 0 && a->columns > 0; }
static bool same_shape(const matrix *a, const matrix *b) { return a->rows == b->rows && a->columns == b->columns; }

static napi_value end_with_index(const sequence *s, ptrdiff_t index) {
  napi_value result = end_call(&s->r, true);
  if (!s->r.fault) napi_create_int32(s->r.env, index, &result);
  return result;
}

static napi_value product(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 21);
  product_args p;
  p.c = next_plain(&s, "c");
  p.a = next_operand(&s, "a");
  p.b = next_operand(&s, "b");
  p.alpha = next_number(&s, "alpha");
  p.beta = next_number(&s, "beta");
  p.lower = next_flag(&s, "lower");
  require(&s.r, p.a.rows == p.c.rows, "a");
  require(&s.r, p.b.rows == p.a.columns && p.b.columns == p.c.columns, "b");
  double *scratch = scratch_of(env);
  if (scratch && has_work(&s, &p.c)) s.loops->product(&p, scratch);
  return end_call(&s.r, scratch);
}

static napi_value substitute(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 15);
  const matrix t = next_operand(&s, "t"), b = next_plain(&s, "b");
  const bool is_upper = next_flag(&s, "triangle") != t.is_transposed;
  const bool is_left = next_flag(&s, "side"), is_unit = next_flag(&s, "unit");
  require(&s.r, t.rows == t.columns && t.rows <= BASE_ORDER, "t");
  require(&s.r, t.rows == (is_left ? b.rows : b.columns), "b");
  if (has_work(&s, &b)) {
    if (is_left) s.loops->substitute(transposed(t), transposed(b), !is_upper, is_unit);
    else s.loops->substitute(t, b, is_upper, is_unit);
  }
  return end_call(&s.r, true);
}

static napi_value cholesky_panel(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 6);
  const matrix a = next_plain(&s, "a");
  require(&s.r, a.columns <= a.rows && a.columns <= BASE_ORDER, "a");
  return end_with_index(&s, has_work(&s, &a) ? s.loops->cholesky_panel(&a) : 0);
}

static napi_value move_indexed(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 20);
  scatter_args a;
  a.spread = next_plain(&s, "the indexed matrix");
  a.compact = next_plain(&s, "the compact matrix");
  a.rows = next_items(&s, "rows", napi_int32_array, a.compact.rows);
  a.columns = next_items(&s, "columns", napi_int32_array, a.compact.columns);
  a.row_shift = next_integer(&s, "rowShift", -INT32_MAX, INT32_MAX);
  a.column_shift = next_integer(&s, "columnShift", -INT32_MAX, INT32_MAX);
  a.lower = next_flag(&s, "lower");
  const bool adds = next_flag(&s, "adds");
  if (has_work(&s, &a.compact)) {
    require(&s.r, all_between(a.rows, a.compact.rows, a.row_shift, a.row_shift + a.spread.rows), "rows");
    require(&s.r, all_between(a.columns, a.compact.columns, a.column_shift, a.column_shift + a.spread.columns), "columns");
    if (!s.r.fault) (adds ? s.loops->scatter_add : s.loops->gather)(&a);
  }
  return end_call(&s.r, true);
}

static napi_value move_entries(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 13);
  const matrix to = next_plain(&s, "to"), from = next_operand(&s, "from");
  const bool swaps = next_flag(&s, "swaps");
  require(&s.r, same_shape(&to, &from), "from");
  if (has_work(&s, &to)) (swaps ? s.loops->swap : s.loops->copy)(&to, &from);
  return end_call(&s.r, true);
}

static napi_value swap_rows(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 9);
  const matrix a = next_plain(&s, "a");
  ptrdiff_t length;
  const int32_t *partners = next_array(&s, "partners", napi_int32_array, &length);
  const ptrdiff_t begin = next_integer(&s, "begin", 0, length), end = next_integer(&s, "end", begin, length);
  require(&s.r, end <= a.rows && all_between(partners + begin, end - begin, 0, a.rows), "partners");
  if (has_work(&s, &a)) s.loops->swap_rows(&a, partners, begin, end);
  return end_call(&s.r, true);
}

static napi_value divide(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 14);
  const matrix to = next_plain(&s, "to"), from = next_plain(&s, "from");
  const double re = next_number(&s, "re"), im = next_number(&s, "im");
  require(&s.r, same_shape(&to, &from), "from");
  if (has_work(&s, &to)) s.loops->divide(&to, &from, re, im);
  return end_call(&s.r, true);
}

static napi_value largest(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 6);
  const matrix a = next_plain(&s, "a");
  return end_with_index(&s, has_work(&s, &a) ? s.loops->largest(&a) : 0);
}

static napi_value column_squares(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 8);
  const matrix a = next_plain(&s, "a");
  double *squares = next_items(&s, "squares", napi_float64_array, a.columns);
  if (!s.r.fault) s.loops->column_squares(&a, squares);
  return end_call(&s.r, true);
}

static napi_value reflect(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 9);
  const matrix a = next_plain(&s, "a");
  const double tau = next_number(&s, "tau");
  double *squares = next_items(&s, "squares", napi_float64_array, a.columns);
  if (has_work(&s, &a) && a.columns > 1) {
    const matrix rest = block(a, 0, 1, a.rows, a.columns - 1);
    s.loops->reflect(&rest, entry(&a, 1, 0), tau, squares + 1);
  }
  return end_call(&s.r, true);
}

static napi_value rotate(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 7);
  const matrix a = next_plain(&s, "a");
  ptrdiff_t length;
  const double *rotations = next_array(&s, "rotations", napi_float64_array, &length);
  require(&s.r, length >= 2 * (a.columns - 1), "rotations");
  if (has_work(&s, &a)) s.loops->rotate(&a, rotations);
  return end_call(&s.r, true);
}

static napi_value advise(napi_env env, napi_callback_info info) {
  sequence s;
  begin_sequence(&s, env, info, 1);
  ptrdiff_t length;
  void *bytes = next_array(&s, "array", napi_uint8_array, &length);
  advise_huge_pages(bytes, length);
  return end_call(&s.r, true);
}

static napi_value dense_entries(napi_env env, const dense_loop_set *loops) {
  void *data = (void *)loops;
  const napi_property_descriptor entries[] = {
      {.utf8name = "product", .method = product, .data = data},
      {.utf8name = "substitute", .method = substitute, .data = data},
      {.utf8name = "choleskyPanel", .method = cholesky_panel, .data = data},
      {.utf8name = "moveIndexed", .method = move_indexed, .data = data},
      {.utf8name = "moveEntries", .method = move_entries, .data = data},
      {.utf8name = "swapRows", .method = swap_rows, .data = data},
      {.utf8name = "divide", .method = divide, .data = data},
      {.utf8name = "largest", .method = largest, .data = data},
      {.utf8name = "columnSquares", .method = column_squares, .data = data},
      {.utf8name = "reflect", .method = reflect, .data = data},
      {.utf8name = "rotate", .method = rotate, .data = data},
      {.utf8name = "advise", .method = advise, .data = data},
  };
  napi_value set;
  napi_create_object(env, &set);
  napi_define_properties(env, set, sizeof entries / sizeof *entries, entries);
  return set;
}
