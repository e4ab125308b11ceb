/* The Node-API entries of the loops for 1/r in space. */
#pragma once
#include "../arguments.h"

static napi_value pair_sums(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const size_t strength_width = read_width(&r, "strengthWidth", 1, 4), field_width = read_size(&r, "fieldWidth", 1, 10);
  require(&r, field_width == 1 || field_width == 4 || field_width == 10, "fieldWidth");
  const pair_args a = read_pairs(&r, 3, strength_width, field_width);
  const series rsqrt = read_polynomials(&r, "rsqrt", 1, true);
  const double closest = read_number(&r, "closest", 0, 1);
  const bool is_single = closest > 0 && strength_width == 1 && field_width <= 4;
  return end_call(&r, r.fault || loops_of(&r, is_single)->pair_sums(&a, rsqrt, closest));
}

/* A coefficient or a value takes `parts` doubles. */
static harmonics_args read_harmonics(reader *r, size_t parts, size_t most_order) {
  const doubles recurrence = read_doubles(r, "recurrence");
  const integers powers = read_integers(r, "powers");
  harmonics_args a = {
      .recurrence = recurrence.data, .powers = powers.data, .sets = powers.length,
      .order = read_size(r, "order", 0, most_order), .irregular = read_flag(r, "irregular"),
  };
  if (!require(r, a.sets > 0 && a.sets <= MAX_SIZE && all_under(powers, 0, 1, 8), "powers")) return a;
  require(r, recurrence.length == (a.order + 1) * (a.order + 2), "recurrence");
  a.groups = read_groups(r, 3, parts * a.sets, parts * a.sets * (a.order + 1) * (a.order + 1));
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

static napi_value shift_waves(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const reals waves = read_reals(&r, "waves"), shifts = read_reals(&r, "shifts");
  const integers starts = read_integers(&r, "starts"), terms = read_integers(&r, "terms");
  const integers results = read_integers(&r, "results");
  const size_t chunks = read_size(&r, "chunks", 1, MAX_SIZE), width = 2 * WAVE_CHUNK * chunks;
  const waves_args a = {
      .waves = waves, .chunks = chunks, .height = waves.length / width,
      .shifts = shifts, .shift_count = shifts.length / width,
      .starts = starts.data, .sum_count = starts.length - 1, .terms = terms.data,
      .results = results.data, .result_count = results.length,
      .input_count = read_size(&r, "inputCount", 0, waves.length / width),
  };
  const size_t rows = a.input_count + a.sum_count;
  require(&r, waves.is_single == shifts.is_single, "shifts");
  require(&r, starts.length > 0 && all_under(starts, 0, 1, terms.length / 2 + 1), "starts");
  require(&r, all_under(terms, 0, 2, rows) && all_under(terms, 1, 2, a.shift_count), "terms");
  require(&r, results.length <= a.height && all_under(results, 0, 1, rows), "results");
  return end_call(&r, r.fault || loops_of(&r, waves.is_single)->shift_waves(&a));
}
