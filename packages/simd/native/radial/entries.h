/* The Node-API entries of the radial kernels. */
#pragma once
#include "../arguments.h"

/* What sums and matrices share. The counts are of the points that have a position, and a strength if sources. */
static radial_args read_radial(reader *r, size_t vectors) {
  const doubles targets = read_doubles(r, "targets"), sources = read_doubles(r, "sources");
  const doubles strengths = read_doubles(r, "strengths");
  const size_t form = read_size(r, "form", YUKAWA, GAUSS), dim = read_size(r, "dim", form == GAUSS ? 1 : 2, 3);
  radial_args a = {
      .form = form, .dim = dim, .parameter = read_number(r, "parameter", 0, INFINITY),
      .rsqrt = read_polynomials(r, "rsqrt", 1, true),
      .exponential = read_polynomials(r, "exponential", 1, true),
      .logarithm = read_polynomials(r, "logarithm", 1, true),
      .ascending = read_polynomials(r, "ascending", 4, form == YUKAWA && dim == 2),
      .descending = read_polynomials(r, "descending", 2, form == YUKAWA && dim == 2),
      .targets = targets.data, .target_count = targets.length / dim,
      .sources = sources.data, .source_count = sources.length / dim, .strengths = strengths.data,
      .vectors = vectors, .strength_width = form == STOKES ? dim : 1, .field_width = read_size(r, "fieldWidth", 1, 4),
  };
  require(r, form == STOKES ? a.field_width == dim : a.field_width == 1 || a.field_width == 1 + dim, "fieldWidth");
  require(r, strengths.length / (vectors * a.strength_width) >= a.source_count, "strengths");
  require(r, a.target_count <= INT32_MAX, "targets");
  return a;
}

static napi_value radial_sums(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  radial_args a = read_radial(&r, read_size(&r, "vectors", 1, MAX_VECTORS));
  const doubles fields = read_doubles(&r, "fields");
  a.fields = fields.data, a.mutual = read_flag(&r, "mutual");
  require(&r, fields.length / (a.vectors * a.field_width) >= a.target_count, "fields");
  const size_t both = least(a.target_count, a.source_count);
  a.lists = read_pair_lists(&r, a.mutual ? both : a.target_count, a.mutual ? both : a.source_count);
  return end_call(&r, r.fault || r.loops->in_double->radial_sums(&a));
}

static napi_value radial_matrix(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  radial_args a = read_radial(&r, 1);
  const doubles weights = read_doubles(&r, "weights"), entries = read_doubles(&r, "entries");
  a.weights = weights.data, a.entries = entries.data;
  require(&r, weights.length / a.field_width >= a.target_count, "weights");
  require(&r, a.target_count == 0 || entries.length / a.target_count >= a.source_count, "entries");
  return end_call(&r, r.fault || r.loops->in_double->radial_matrix(&a));
}
