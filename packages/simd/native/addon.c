/* The Node-API entries. Each checks every length and index before its loop sees them. */
#include <stdio.h>

#include "arguments.h"

enum { MAX_SIZE = 1 << 24 };

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

static napi_value end_call(const reader *r, bool had_memory) {
  char message[128];
  if (r->fault) {
    snprintf(message, sizeof message, "%s has a wrong type, length or index", r->fault);
    napi_throw_range_error(r->env, NULL, message);
  } else if (!had_memory) {
    napi_throw_range_error(r->env, NULL, "out of memory");
  }
  return NULL;
}

static napi_value pair_sums(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles targets = read_doubles(&r, "targets"), sources = read_doubles(&r, "sources");
  const doubles strengths = read_doubles(&r, "strengths"), fields = read_doubles(&r, "fields");
  const doubles rsqrt = read_doubles(&r, "rsqrt");
  const integers blocks = read_integers(&r, "blocks"), starts = read_integers(&r, "starts");
  const integers ranges = read_integers(&r, "ranges");
  const pair_sums_args a = {
      .targets = targets.data, .sources = sources.data, .strengths = strengths.data, .fields = fields.data,
      .rsqrt = rsqrt.data, .rsqrt_terms = rsqrt.length,
      .blocks = blocks.data, .block_count = blocks.length / 2, .starts = starts.data, .ranges = ranges.data,
      .vectors = read_size(&r, "vectors", 1, MAX_VECTORS),
      .strength_width = read_size(&r, "strengthWidth", 1, 4),
      .field_width = read_size(&r, "fieldWidth", 1, 10),
      .mutual = read_flag(&r, "mutual"),
  };
  const size_t strength_rows = strengths.length / (a.vectors * a.strength_width);
  const size_t field_rows = fields.length / (a.vectors * a.field_width);
  const size_t both_rows = least(strength_rows, field_rows);
  require(&r, a.strength_width == 1 || a.strength_width == 4, "strengthWidth");
  require(&r, a.field_width == 1 || a.field_width == 4 || a.field_width == 10, "fieldWidth");
  require(&r, rsqrt.length > 0, "rsqrt");
  require(&r, all_ranges(blocks, 2, least(targets.length / 3, a.mutual ? both_rows : field_rows)), "blocks");
  require(&r, all_ranges(ranges, 2, least(sources.length / 3, a.mutual ? both_rows : strength_rows)), "ranges");
  require(&r, starts.length == a.block_count + 1 && all_under(starts, 0, 1, ranges.length / 2 + 1), "starts");
  return end_call(&r, r.fault || r.loops->pair_sums(&a));
}

static harmonics_args read_harmonics(reader *r) {
  const doubles points = read_doubles(r, "points"), frames = read_doubles(r, "frames");
  const doubles coefficients = read_doubles(r, "coefficients"), values = read_doubles(r, "values");
  const doubles recurrence = read_doubles(r, "recurrence");
  const integers groups = read_integers(r, "groups"), powers = read_integers(r, "powers");
  const harmonics_args a = {
      .points = points.data, .frames = frames.data, .coefficients = coefficients.data, .values = values.data,
      .recurrence = recurrence.data, .groups = groups.data, .group_count = groups.length / 3,
      .powers = powers.data, .sets = powers.length,
      .order = read_size(r, "order", 0, MAX_ORDER),
      .irregular = read_flag(r, "irregular"),
  };
  if (!require(r, a.sets > 0 && a.sets <= MAX_SIZE && all_under(powers, 0, 1, 8), "powers")) return a;
  const size_t rows = coefficients.length / (a.sets * (a.order + 1) * (a.order + 1));
  require(r, recurrence.length == (a.order + 1) * (a.order + 2), "recurrence");
  require(r, frames.length == 4 * a.group_count, "frames");
  require(r, all_ranges(groups, 3, least(points.length / 3, values.length / a.sets)), "groups");
  require(r, all_under(groups, 2, 3, rows), "groups");
  return a;
}

static napi_value harmonic_moments(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const harmonics_args a = read_harmonics(&r);
  return end_call(&r, r.fault || r.loops->harmonic_moments(&a));
}

static napi_value harmonic_values(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const harmonics_args a = read_harmonics(&r);
  return end_call(&r, r.fault || r.loops->harmonic_values(&a));
}

/* Whether the program's tiles end where it ends, use exactly `entries` entries and stay under `widest`. */
static bool is_program(integers program, size_t entries, size_t widest) {
  size_t at = 0, used = 0;
  while (at < program.length) {
    for (int32_t tiles = program.data[at++]; tiles > 0; tiles--) {
      if (at >= program.length || program.data[at] < 0) return false;
      const size_t columns = program.data[at++];
      const integers indices = {program.data + at, TILE_ROWS + columns};
      at += indices.length;
      if (at > program.length || !all_under(indices, 0, 1, widest)) return false;
      used += TILE_ROWS * columns;
    }
  }
  return used == entries;
}

static napi_value apply_chain(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles entries = read_doubles(&r, "entries");
  const doubles input = read_doubles(&r, "input"), output = read_doubles(&r, "output");
  const integers program = read_integers(&r, "program");
  const integers input_rows = read_integers(&r, "inputRows"), output_rows = read_integers(&r, "outputRows");
  const size_t widest = read_size(&r, "widest", 1, MAX_SIZE);
  const chain_args a = {
      .program = program.data, .program_length = program.length, .entries = entries.data, .widest = widest,
      .input = input.data, .input_rows = input_rows.data, .row_count = input_rows.length,
      .output = output.data, .output_rows = output_rows.data,
      .input_size = read_size(&r, "inputSize", 1, widest),
      .output_size = read_size(&r, "outputSize", 1, widest),
      .accumulate = read_flag(&r, "accumulate"),
  };
  require(&r, is_program(program, entries.length, widest), "program");
  require(&r, all_under(input_rows, 0, 1, input.length / a.input_size), "inputRows");
  require(&r, output_rows.length == a.row_count, "outputRows");
  require(&r, all_under(output_rows, 0, 1, output.length / a.output_size), "outputRows");
  return end_call(&r, r.fault || r.loops->apply_chain(&a));
}

static napi_value shift_waves(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles waves = read_doubles(&r, "waves"), shifts = read_doubles(&r, "shifts");
  const integers starts = read_integers(&r, "starts"), terms = read_integers(&r, "terms");
  const integers results = read_integers(&r, "results");
  const size_t chunks = read_size(&r, "chunks", 1, MAX_SIZE), width = 2 * WAVE_CHUNK * chunks;
  const waves_args a = {
      .waves = waves.data, .chunks = chunks, .shifts = shifts.data, .shift_count = shifts.length / width,
      .starts = starts.data, .sum_count = starts.length - 1, .terms = terms.data,
      .results = results.data, .result_count = results.length,
      .input_count = read_size(&r, "inputCount", 0, waves.length / width),
  };
  const size_t rows = a.input_count + a.sum_count;
  require(&r, starts.length > 0 && all_under(starts, 0, 1, terms.length / 2 + 1), "starts");
  require(&r, all_under(terms, 0, 2, rows) && all_under(terms, 1, 2, a.shift_count), "terms");
  require(&r, results.length <= waves.length / width && all_under(results, 0, 1, rows), "results");
  return end_call(&r, r.fault || r.loops->shift_waves(&a));
}

static void export_loops(napi_env env, napi_value exports, const loop_set *loops) {
  void *data = (void *)loops;
  const napi_property_descriptor entries[] = {
      {.utf8name = "pairSums", .method = pair_sums, .data = data},
      {.utf8name = "harmonicMoments", .method = harmonic_moments, .data = data},
      {.utf8name = "harmonicValues", .method = harmonic_values, .data = data},
      {.utf8name = "applyChain", .method = apply_chain, .data = data},
      {.utf8name = "shiftWaves", .method = shift_waves, .data = data},
  };
  napi_value set;
  napi_create_object(env, &set);
  napi_define_properties(env, set, sizeof entries / sizeof *entries, entries);
  napi_set_named_property(env, exports, loops->name, set);
}

/* Exports the loops of each instruction set that this processor has. */
NAPI_MODULE_INIT() {
#ifdef __x86_64__
  __builtin_cpu_init();
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    export_loops(env, exports, &loops_avx512);
  }
  if (avx2) export_loops(env, exports, &loops_avx2);
#endif
  export_loops(env, exports, &loops_baseline);
  return exports;
}
