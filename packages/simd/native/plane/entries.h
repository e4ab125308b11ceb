/* The Node-API entries of the sums in the plane. */
#pragma once
#include "../arguments.h"

static size_t read_strength_width(reader *r, const char *name, bool is_cauchy) {
  return read_width(r, name, charge_width(is_cauchy), charge_width(is_cauchy) + DIPOLE_WIDTH);
}

static size_t read_derivatives(reader *r, const char *name, bool is_cauchy) {
  const size_t width = read_size(r, name, 1, 6);
  size_t derivatives = 0;
  while (plane_field_width(is_cauchy, derivatives) < width) derivatives++;
  require(r, plane_field_width(is_cauchy, derivatives) == width, name);
  return derivatives;
}

static napi_value plane_pairs(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const bool is_cauchy = read_flag(&r, "isCauchy");
  const size_t strength_width = read_strength_width(&r, "strengthWidth", is_cauchy);
  const size_t derivatives = read_derivatives(&r, "fieldWidth", is_cauchy);
  const pair_args a = read_pairs(&r, 2, strength_width, plane_field_width(is_cauchy, derivatives));
  const plane_kernel kernel = {
      .is_cauchy = is_cauchy, .has_dipoles = strength_width > charge_width(is_cauchy), .derivatives = derivatives,
  };
  return end_call(&r, r.fault || r.loops->plane->pairs(&a, &kernel));
}

static series_args read_series(reader *r, bool has_fields) {
  const bool is_cauchy = read_flag(r, "isCauchy"), is_outside = read_flag(r, "isOutside");
  const size_t order = read_size(r, "order", 0, MAX_ORDER), vectors = read_size(r, "vectors", 1, INT32_MAX);
  const size_t width = has_fields ? plane_field_width(is_cauchy, read_derivatives(r, "width", is_cauchy))
                                  : read_strength_width(r, "width", is_cauchy);
  return (series_args){
      .groups = read_groups(r, 2, vectors * width, vectors * 2 * (order + 1)),
      .order = order, .vectors = vectors, .width = width, .is_cauchy = is_cauchy, .is_outside = is_outside,
  };
}

static napi_value series_moments(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const series_args a = read_series(&r, false);
  if (!r.fault) r.loops->plane->moments(&a);
  return end_call(&r, true);
}

static napi_value series_values(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const series_args a = read_series(&r, true);
  if (!r.fault) r.loops->plane->values(&a);
  return end_call(&r, true);
}
