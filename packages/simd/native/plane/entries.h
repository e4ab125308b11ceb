/* The Node-API entries of the sums in the plane. */
#pragma once
#include "../arguments.h"

static size_t read_strength_width(reader *r, const char *name, bool is_cauchy) {
  const size_t charge = charge_width(is_cauchy), width = read_size(r, name, charge, charge + DIPOLE_WIDTH);
  require(r, width != charge + 1, name);
  return width;
}

static size_t read_derivatives(reader *r, const char *name, bool is_cauchy) {
  const size_t width = read_size(r, name, 1, 6);
  size_t derivatives = 0;
  while (plane_field_width(is_cauchy, derivatives) < width) derivatives++;
  require(r, plane_field_width(is_cauchy, derivatives) == width, name);
  return derivatives;
}

/* The points and lists of any kernel, whose strengths and fields have these widths. */
static plane_pairs_args read_plane_pairs(reader *r, size_t strength_width, size_t field_width) {
  const doubles targets = read_doubles(r, "targets"), sources = read_doubles(r, "sources");
  const doubles strengths = read_doubles(r, "strengths"), fields = read_doubles(r, "fields");
  const integers blocks = read_integers(r, "blocks"), starts = read_integers(r, "starts");
  const integers ranges = read_integers(r, "ranges");
  const plane_pairs_args a = {
      .targets = targets.data, .sources = sources.data, .strengths = strengths.data, .fields = fields.data,
      .blocks = blocks.data, .block_count = blocks.length / 2, .starts = starts.data, .ranges = ranges.data,
      .vectors = read_size(r, "vectors", 1, MAX_VECTORS), .mutual = read_flag(r, "mutual"),
  };
  const size_t strength_rows = strengths.length / (a.vectors * strength_width);
  const size_t field_rows = fields.length / (a.vectors * field_width);
  require(r, all_ranges(blocks, 2, targets.length / 2) && all_ranges(blocks, 2, field_rows), "blocks");
  require(r, all_ranges(ranges, 2, sources.length / 2) && all_ranges(ranges, 2, strength_rows), "ranges");
  require(r, !a.mutual || all_ranges(blocks, 2, strength_rows), "blocks");
  require(r, !a.mutual || all_ranges(ranges, 2, field_rows), "ranges");
  require(r, starts.length == a.block_count + 1 && all_under(starts, 0, 1, ranges.length / 2 + 1), "starts");
  return a;
}

static napi_value plane_pairs(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const bool is_cauchy = read_flag(&r, "isCauchy");
  const size_t strength_width = read_strength_width(&r, "strengthWidth", is_cauchy);
  const size_t derivatives = read_derivatives(&r, "fieldWidth", is_cauchy);
  plane_pairs_args a = read_plane_pairs(&r, strength_width, plane_field_width(is_cauchy, derivatives));
  a.is_cauchy = is_cauchy, a.has_dipoles = strength_width > charge_width(is_cauchy), a.derivatives = derivatives;
  return end_call(&r, r.fault || r.loops->plane->pairs(&a));
}

static series_args read_series(reader *r, bool has_fields) {
  const doubles points = read_doubles(r, "points"), frames = read_doubles(r, "frames");
  const doubles coefficients = read_doubles(r, "coefficients"), values = read_doubles(r, "values");
  const integers groups = read_integers(r, "groups");
  const bool is_cauchy = read_flag(r, "isCauchy");
  const series_args a = {
      .points = points.data, .frames = frames.data, .coefficients = coefficients.data, .values = values.data,
      .groups = groups.data, .group_count = groups.length / 3,
      .order = read_size(r, "order", 0, MAX_ORDER),
      .vectors = read_size(r, "vectors", 1, INT32_MAX),
      .width = has_fields ? plane_field_width(is_cauchy, read_derivatives(r, "width", is_cauchy))
                          : read_strength_width(r, "width", is_cauchy),
      .is_cauchy = is_cauchy, .is_outside = read_flag(r, "isOutside"),
  };
  require(r, frames.length == 3 * a.group_count, "frames");
  require(r, all_ranges(groups, 3, points.length / 2), "groups");
  require(r, all_ranges(groups, 3, values.length / (a.vectors * a.width)), "groups");
  require(r, all_under(groups, 2, 3, coefficients.length / (a.vectors * 2 * (a.order + 1))), "groups");
  return a;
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
