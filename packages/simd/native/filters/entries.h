/* The Node-API entries of the filter banks. */
#pragma once
#include "../arguments.h"

/* The middle length of a table of lines × length × width numbers. It is at least 1, even after a fault. */
static size_t read_line_length(reader *r, doubles table, size_t lines, size_t width, const char *name) {
  const size_t length = table.length / lines / width;
  return require(r, length > 0 && length * lines * width == table.length, name) ? length : 1;
}

static filter_bank_args read_filter_bank(reader *r, bool merges) {
  const doubles signal = read_doubles(r, "signal");
  const doubles smooth = read_doubles(r, "smooth"), detail = read_doubles(r, "detail");
  const doubles low = read_doubles(r, "low"), high = read_doubles(r, "high");
  const doubles weights = read_doubles(r, "ghostWeights");
  const integers places = read_integers(r, "ghostPlaces");
  const size_t lines = read_size(r, "lines", 1, INT32_MAX), width = read_size(r, "width", 1, INT32_MAX);
  const size_t taps = low.length;
  require(r, taps >= 2 && taps <= MAX_TAPS && taps % 2 == 0, "low");
  const filter_bank_args a = {
      .signal = signal.data, .smooth = smooth.data, .detail = detail.data, .lines = lines, .width = width,
      .length = read_line_length(r, signal, lines, width, "signal"),
      .count = read_line_length(r, smooth, lines, width, "smooth"),
      .low = low.data, .high = high.data, .taps = taps, .offset = read_size(r, "offset", 0, taps - 1),
      .ghost_places = places.data, .ghost_weights = weights.data,
  };
  require(r, detail.length == smooth.length, "detail");
  require(r, high.length == taps, "high");
  require(r, weights.length == 2 * GHOST_TERMS * taps, "ghostWeights");
  require(r, places.length == weights.length && all_under(places, 0, 1, merges ? a.count : a.length), "ghostPlaces");
  /* Nothing may be read from beyond the last ghost. */
  if (merges) require(r, (a.length + a.offset + 1) / 2 <= a.count + taps, "signal");
  else require(r, 2 * a.count <= a.length + a.offset + 2, "smooth");
  return a;
}

static napi_value split_bands(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const filter_bank_args a = read_filter_bank(&r, false);
  return end_call(&r, r.fault || r.loops->in_double->split_bands(&a));
}

static napi_value merge_bands(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const filter_bank_args a = read_filter_bank(&r, true);
  return end_call(&r, r.fault || r.loops->in_double->merge_bands(&a));
}

static napi_value sum_shifts(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles from = read_doubles(&r, "from"), to = read_doubles(&r, "to"), weights = read_doubles(&r, "weights");
  const integers shifts = read_integers(&r, "shifts");
  const size_t lines = read_size(&r, "lines", 1, INT32_MAX);
  const shifted_sum_args a = {
      .from = from.data, .to = to.data, .lines = lines, .period = read_line_length(&r, from, lines, 1, "from"),
      .shifts = shifts.data, .weights = weights.data, .terms = weights.length,
      .accumulate = read_flag(&r, "accumulate"),
  };
  require(&r, to.length == from.length, "to");
  require(&r, a.terms > 0 && a.terms <= MAX_TAPS, "weights");
  require(&r, shifts.length == a.terms && all_under(shifts, 0, 1, a.period), "shifts");
  return end_call(&r, r.fault || r.loops->in_double->sum_shifts(&a));
}
