/* The Node-API entries of the solid harmonics. */
#pragma once
#include "arguments.h"

/* A coefficient or a value takes `parts` doubles. */
static harmonics_args read_harmonics(reader *r, size_t parts, size_t most_order) {
  const doubles points = read_doubles(r, "points"), frames = read_doubles(r, "frames");
  const doubles coefficients = read_doubles(r, "coefficients"), values = read_doubles(r, "values");
  const doubles recurrence = read_doubles(r, "recurrence");
  const integers groups = read_integers(r, "groups"), powers = read_integers(r, "powers");
  const harmonics_args a = {
      .points = points.data, .frames = frames.data, .coefficients = coefficients.data, .values = values.data,
      .recurrence = recurrence.data, .groups = groups.data, .group_count = groups.length / 3,
      .powers = powers.data, .sets = powers.length,
      .order = read_size(r, "order", 0, most_order),
      .irregular = read_flag(r, "irregular"),
  };
  if (!require(r, a.sets > 0 && a.sets <= MAX_SIZE && all_under(powers, 0, 1, 8), "powers")) return a;
  const size_t rows = coefficients.length / (parts * a.sets * (a.order + 1) * (a.order + 1));
  require(r, recurrence.length == (a.order + 1) * (a.order + 2), "recurrence");
  require(r, frames.length == 4 * a.group_count, "frames");
  require(r, all_ranges(groups, 3, least(points.length / 3, values.length / (parts * a.sets))), "groups");
  require(r, all_under(groups, 2, 3, rows), "groups");
  return a;
}

static napi_value harmonic_moments(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const harmonics_args a = read_harmonics(&r, 1, MAX_ORDER);
  return end_call(&r, r.fault || r.loops->in_double->harmonic_moments(&a));
}

static napi_value harmonic_values(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const harmonics_args a = read_harmonics(&r, 1, MAX_ORDER);
  return end_call(&r, r.fault || r.loops->in_double->harmonic_values(&a));
}
