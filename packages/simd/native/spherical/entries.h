/* The Node-API entries of the loops for Helmholtz's equation in space. */
#pragma once
#include <float.h>

#include "../arguments.h"
#include "../laplace/entries.h"

static napi_value spherical_pairs(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const size_t strength_width = read_width(&r, "strengthWidth", 2, 8), field_width = read_width(&r, "fieldWidth", 2, 8);
  const pair_args a = read_pairs(&r, 3, strength_width, field_width);
  const wave_kernel kernel = {
      .re = read_number(&r, "re", -DBL_MAX, DBL_MAX), .im = read_number(&r, "im", 0, DBL_MAX),
      .cosine = read_polynomials(&r, "cosine", 1, true), .sine = read_polynomials(&r, "sine", 1, true),
      .exponential = read_polynomials(&r, "exponential", 1, true),
  };
  require(&r, kernel.sine.length == kernel.cosine.length, "sine");
  return end_call(&r, r.fault || r.loops->spherical->pairs(&a, &kernel));
}

static spherical_waves_args read_spherical_waves(reader *r) {
  const spherical_waves_args a = {
      .harmonics = read_harmonics(r, 2, MAX_DEGREE),
      .re = read_number(r, "re", -DBL_MAX, DBL_MAX), .im = read_number(r, "im", 0, DBL_MAX),
  };
  for (size_t g = 0; !r->fault && g < a.harmonics.groups.count; g++)
    require(r, hypot(a.re, a.im) * fabs(a.harmonics.groups.frames[4 * g + 3]) <= MAX_PHASE, "frames");
  return a;
}

static napi_value spherical_moments(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const spherical_waves_args a = read_spherical_waves(&r);
  return end_call(&r, r.fault || r.loops->spherical->moments(&a));
}

static napi_value spherical_values(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const spherical_waves_args a = read_spherical_waves(&r);
  return end_call(&r, r.fault || r.loops->spherical->values(&a));
}

/* At how many complex numbers of the table an expansion of this degree can start. */
static size_t places_for(size_t degree, doubles table) {
  const size_t terms = (degree + 1) * (degree + 1);
  return table.length / 2 < terms ? 0 : table.length / 2 - terms + 1;
}

static napi_value spherical_shifts(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles from = read_doubles(&r, "from"), to = read_doubles(&r, "to"), swaps = read_doubles(&r, "swaps");
  const doubles axial = read_doubles(&r, "axial"), directions = read_doubles(&r, "directions");
  const integers moves = read_integers(&r, "moves");
  const size_t p = read_size(&r, "fromDegree", 0, MAX_DEGREE), q = read_size(&r, "toDegree", 0, MAX_DEGREE);
  const spherical_shifts_args a = {
      .from = from.data, .to = to.data, .swaps = swaps.data, .axial = axial.data, .directions = directions.data,
      .moves = moves.data, .move_count = moves.length / 3, .from_degree = p, .to_degree = q,
  };
  size_t swap_entries = SWAP_PADDING, axial_entries = 0;
  for (size_t n = 0; n <= p || n <= q; n++) swap_entries += (n + 1) * (n + 1);
  for (size_t m = 0; m <= p && m <= q; m++) axial_entries += 2 * (p + 1 - m) * (q + 1 - m);
  require(&r, swaps.length >= swap_entries, "swaps");
  require(&r, axial.length == axial_entries, "axial");
  require(&r, moves.length % 3 == 0 && all_under(moves, 2, 3, directions.length / 3), "moves");
  require(&r, all_under(moves, 0, 3, places_for(p, from)), "moves");
  require(&r, all_under(moves, 1, 3, places_for(q, to)), "moves");
  return end_call(&r, r.fault || r.loops->spherical->shifts(&a));
}

static napi_value ring_products(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles signatures = read_doubles(&r, "signatures"), sums = read_doubles(&r, "sums");
  const doubles factors = read_doubles(&r, "factors"), opposite = read_doubles(&r, "opposite");
  const integers starts = read_integers(&r, "starts"), terms = read_integers(&r, "terms");
  const size_t azimuths = read_size(&r, "azimuths", 1, 4 * MAX_DEGREE), row = 2 * azimuths;
  const ring_products_args a = {
      .signatures = signatures.data, .signature_count = signatures.length / row,
      .sums = sums.data, .sum_count = sums.length / row, .factors = factors.data, .opposite = opposite.data,
      .starts = starts.data, .terms = terms.data, .azimuths = azimuths,
  };
  require(&r, azimuths % (4 * AZIMUTHS_AT_ONCE) == 0, "azimuths");
  require(&r, opposite.length == factors.length, "opposite");
  require(&r, starts.length == a.sum_count + 1 && all_under(starts, 0, 1, terms.length / 2 + 1), "starts");
  require(&r, all_under(terms, 0, 2, a.signature_count) && all_under(terms, 1, 2, 8 * (factors.length / row)), "terms");
  return end_call(&r, r.fault || r.loops->spherical->ring_products(&a));
}
