/* The Node-API entries of the Helmholtz kernel in the plane. */
#pragma once
#include "../arguments.h"

enum { MAX_CYLINDRICAL_ORDER = 1 << 20 };

static hankel_series read_hankel(reader *r) {
  return (hankel_series){
      .re = read_number(r, "re", -INFINITY, INFINITY), .im = read_number(r, "im", 0, INFINITY),
      .reach = read_number(r, "reach", 0, INFINITY),
      /* The real and imaginary parts make two polynomials of each. */
      .ascending = read_polynomials(r, "ascending", 8, true), .descending = read_polynomials(r, "descending", 4, true),
  };
}

static napi_value hankel_pairs(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const size_t strength_width = read_width(&r, "strengthWidth", 2, 6), field_width = read_width(&r, "fieldWidth", 2, 6);
  const pair_args a = read_pairs(&r, 2, strength_width, field_width);
  const plane_kernel kernel = {
      .has_dipoles = strength_width > 2, .derivatives = field_width > 2, .hankel = read_hankel(&r),
  };
  return end_call(&r, r.fault || r.loops->plane->hankel_pairs(&a, &kernel));
}

static cylindrical_args read_cylindrical(reader *r) {
  const size_t order = read_size(r, "order", 0, MAX_CYLINDRICAL_ORDER), sets = read_size(r, "sets", 1, 3 * MAX_VECTORS);
  return (cylindrical_args){
      .groups = read_groups(r, 2, 2 * sets, sets * (4 * order + 2)), .order = order, .sets = sets,
      .hankel = read_hankel(r), .scale = read_number(r, "scale", 0, 1), .is_outgoing = read_flag(r, "isOutgoing"),
  };
}

static napi_value cylindrical_moments(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const cylindrical_args a = read_cylindrical(&r);
  return end_call(&r, r.fault || r.loops->plane->cylindrical_moments(&a));
}

static napi_value cylindrical_values(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const cylindrical_args a = read_cylindrical(&r);
  return end_call(&r, r.fault || r.loops->plane->cylindrical_values(&a));
}

static napi_value add_diagonal_products(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles diagonal = read_doubles(&r, "diagonal"), from = read_doubles(&r, "from"), to = read_doubles(&r, "to");
  const integers from_rows = read_integers(&r, "fromRows"), to_rows = read_integers(&r, "toRows");
  if (!require(&r, diagonal.length > 0 && diagonal.length % 2 == 0, "diagonal")) return end_call(&r, true);
  require(&r, all_under(from_rows, 0, 1, from.length / diagonal.length), "fromRows");
  require(&r, to_rows.length == from_rows.length && all_under(to_rows, 0, 1, to.length / diagonal.length), "toRows");
  if (r.fault) return end_call(&r, true);
  r.loops->plane->add_diagonal_products(&(diagonal_args){
      .diagonal = diagonal.data, .from = from.data, .to = to.data, .from_rows = from_rows.data, .to_rows = to_rows.data,
      .length = diagonal.length, .row_count = from_rows.length,
  });
  return end_call(&r, true);
}
