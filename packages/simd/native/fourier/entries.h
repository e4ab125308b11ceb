/* The Node-API entries of the Fourier transforms. */
#pragma once
#include "../arguments.h"

static bool has_small_factors(size_t n) {
  for (size_t prime = 2; prime <= MAX_RADIX && n > 1; prime++) {
    while (n % prime == 0) n /= prime;
  }
  return n == 1;
}

static napi_value transform_lines(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles from = read_doubles(&r, "from"), to = read_doubles(&r, "to");
  const doubles roots = read_doubles(&r, "roots"), turns = read_doubles(&r, "turns");
  const size_t inner = read_size(&r, "inner", 1, INT32_MAX), length = roots.length / 2;
  if (!require(&r, length <= INT32_MAX && has_small_factors(length), "roots")) return end_call(&r, true);
  const line_transform_args a = {
      .from = from.data, .to = to.data, .roots = roots.data, .turns = turns.length > 0 ? turns.data : NULL,
      .length = length, .inner = inner, .lines = from.length / 2 / length,
      .scale = read_number(&r, "scale", -INFINITY, INFINITY),
      .inverse = read_flag(&r, "inverse"),
  };
  require(&r, a.lines > 0 && from.length % (2 * length * inner) == 0, "from");
  require(&r, to.length == from.length, "to");
  require(&r, turns.length == 0 || (turns.length == 2 * inner && a.lines == inner), "turns");
  return end_call(&r, r.fault || r.loops->in_double->transform_lines(&a));
}

static gridding_args read_gridding(reader *r) {
  const doubles grid = read_doubles(r, "grid"), values = read_doubles(r, "values");
  const doubles offsets = read_doubles(r, "offsets"), window = read_doubles(r, "window");
  const integers cells = read_integers(r, "cells");
  const size_t width = read_size(r, "width", 1, MAX_WINDOW), columns = read_size(r, "columns", width, INT32_MAX);
  const size_t rows = grid.length / 2 / columns, dim = rows > 1 ? 2 : 1;
  const gridding_args a = {
      .grid = grid.data, .values = values.data, .cells = cells.data, .offsets = offsets.data, .window = window.data,
      .rows = rows, .columns = columns, .dim = dim, .count = values.length / 2,
      .width = width, .terms = window.length / MAX_WINDOW,
  };
  require(r, grid.length == 2 * rows * columns && (rows == 1 || rows >= width), "grid");
  require(r, a.terms > 0 && window.length == a.terms * MAX_WINDOW, "window");
  require(r, offsets.length == dim * a.count, "offsets");
  require(r, cells.length == offsets.length && all_under(cells, dim - 1, dim, columns), "cells");
  require(r, dim == 1 || all_under(cells, 0, 2, rows), "cells");
  return a;
}

static napi_value spread_points(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const gridding_args a = read_gridding(&r);
  return end_call(&r, r.fault || r.loops->in_double->spread_points(&a));
}

static napi_value interpolate_points(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const gridding_args a = read_gridding(&r);
  return end_call(&r, r.fault || r.loops->in_double->interpolate_points(&a));
}
