/* The Node-API entries of the Helmholtz kernel in the plane. */
#pragma once
#include "../radial/entries.h"
#include "entries.h"

enum { MAX_CYLINDRICAL_ORDER = 1 << 20 };

static hankel_series read_hankel(reader *r) {
  return (hankel_series){
      .re = read_number(r, "re", -INFINITY, INFINITY), .im = read_number(r, "im", 0, INFINITY),
      .reach = read_number(r, "reach", 0, INFINITY),
      /* The real and imaginary parts make two polynomials of each. */
      .ascending = read_polynomials(r, "ascending", 8, true), .descending = read_polynomials(r, "descending", 4, true),
  };
}

/* One complex number, or three. */
static size_t read_wave_width(reader *r, const char *name) {
  const size_t width = read_size(r, name, 2, 6);
  require(r, width == 2 || width == 6, name);
  return width;
}

static napi_value hankel_pairs(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const size_t strength_width = read_wave_width(&r, "strengthWidth"), field_width = read_wave_width(&r, "fieldWidth");
  hankel_pairs_args a = {.pairs = read_plane_pairs(&r, strength_width, field_width), .hankel = read_hankel(&r)};
  a.pairs.has_dipoles = strength_width > 2, a.pairs.derivatives = field_width > 2;
  return end_call(&r, r.fault || r.loops->plane->hankel_pairs(&a));
}

static cylindrical_args read_cylindrical(reader *r) {
  const doubles points = read_doubles(r, "points"), frames = read_doubles(r, "frames");
  const doubles coefficients = read_doubles(r, "coefficients"), values = read_doubles(r, "values");
  const integers groups = read_integers(r, "groups");
  const cylindrical_args a = {
      .points = points.data, .frames = frames.data, .coefficients = coefficients.data, .values = values.data,
      .groups = groups.data, .group_count = groups.length / 3, .hankel = read_hankel(r),
      .order = read_size(r, "order", 0, MAX_CYLINDRICAL_ORDER), .sets = read_size(r, "sets", 1, 3 * MAX_VECTORS),
      .scale = read_number(r, "scale", 0, 1), .is_outgoing = read_flag(r, "isOutgoing"),
  };
  require(r, frames.length == 3 * a.group_count, "frames");
  require(r, all_ranges(groups, 3, points.length / 2) && all_ranges(groups, 3, values.length / (2 * a.sets)), "groups");
  require(r, all_under(groups, 2, 3, coefficients.length / (a.sets * (4 * a.order + 2))), "groups");
  return a;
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
