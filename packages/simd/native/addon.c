/* The Node-API entries. Each checks every length and index before its loop sees them. */
#include "arguments.h"
#include "cells.h"
#include "dense/entries.h"
#include "filter-bank-entries.h"
#include "fourier/entries.h"
#include "harmonics-entries.h"
#include "plane/entries.h"
#include "plane/wave-entries.h"
#include "radial/entries.h"
#include "rows.h"
#include "spherical/entries.h"

static const loop_set *loops_of(const reader *r, bool is_single) {
  return is_single ? r->loops->in_single : r->loops->in_double;
}

static napi_value pair_sums(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles targets = read_doubles(&r, "targets"), sources = read_doubles(&r, "sources");
  const doubles strengths = read_doubles(&r, "strengths"), fields = read_doubles(&r, "fields");
  const doubles rsqrt = read_doubles(&r, "rsqrt");
  const integers blocks = read_integers(&r, "blocks"), starts = read_integers(&r, "starts");
  const integers ranges = read_integers(&r, "ranges");
  pair_sums_args a = {
      .targets = targets.data, .sources = sources.data, .strengths = strengths.data, .fields = fields.data,
      .rsqrt = rsqrt.data, .rsqrt_terms = rsqrt.length,
      .blocks = blocks.data, .block_count = blocks.length / 2, .starts = starts.data, .ranges = ranges.data,
      .vectors = read_size(&r, "vectors", 1, MAX_VECTORS),
      .strength_width = read_size(&r, "strengthWidth", 1, 4),
      .field_width = read_size(&r, "fieldWidth", 1, 10),
      .closest = read_number(&r, "closest", 0, 1),
      .mutual = read_flag(&r, "mutual"),
  };
  a.strength_rows = strengths.length / (a.vectors * a.strength_width);
  const size_t field_rows = fields.length / (a.vectors * a.field_width);
  const size_t both_rows = least(a.strength_rows, field_rows);
  require(&r, a.strength_width == 1 || a.strength_width == 4, "strengthWidth");
  require(&r, a.field_width == 1 || a.field_width == 4 || a.field_width == 10, "fieldWidth");
  require(&r, rsqrt.length > 0, "rsqrt");
  require(&r, all_ranges(blocks, 2, least(targets.length / 3, a.mutual ? both_rows : field_rows)), "blocks");
  require(&r, all_ranges(ranges, 2, least(sources.length / 3, a.mutual ? both_rows : a.strength_rows)), "ranges");
  require(&r, starts.length == a.block_count + 1 && all_under(starts, 0, 1, ranges.length / 2 + 1), "starts");
  const bool is_single = a.closest > 0 && a.strength_width == 1 && a.field_width <= 4;
  return end_call(&r, r.fault || loops_of(&r, is_single)->pair_sums(&a));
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

/* `names` are those of the table's numbers, rows, size and strip. */
static chain_table read_table(reader *r, const char *const names[4], size_t widest, size_t *row_count) {
  chain_table table = {.numbers = read_reals(r, names[0]), .size = read_size(r, names[2], 1, widest)};
  const integers rows = read_integers(r, names[1]);
  table.strip = read_size(r, names[3], 1, table.size);
  table.height = table.numbers.length / table.size;
  table.rows = rows.data;
  *row_count = rows.length;
  require(r, table.size % table.strip == 0, names[3]);
  require(r, all_under(rows, 0, 1, table.height), names[1]);
  return table;
}

static napi_value apply_chain(napi_env env, napi_callback_info info) {
  static const char *const input[] = {"input", "inputRows", "inputSize", "inputStrip"};
  static const char *const output[] = {"output", "outputRows", "outputSize", "outputStrip"};
  reader r = begin_call(env, info);
  const integers program = read_integers(&r, "program");
  chain_args a = {
      .program = program.data, .program_length = program.length,
      .entries = read_reals(&r, "entries"),
      .widest = read_size(&r, "widest", 1, MAX_SIZE),
      .scale = read_number(&r, "scale", 0, INFINITY),
      .accumulate = read_flag(&r, "accumulate"),
  };
  size_t output_rows;
  a.input = read_table(&r, input, a.widest, &a.row_count);
  a.output = read_table(&r, output, a.widest, &output_rows);
  require(&r, is_program(program, a.entries.length, a.widest), "program");
  require(&r, output_rows == a.row_count, "outputRows");
  require(&r, a.entries.is_single || !a.input.numbers.is_single, "input");
  require(&r, a.output.numbers.is_single == (a.entries.is_single && !a.accumulate), "output");
  require(&r, !(a.input.numbers.is_single && a.output.numbers.is_single), "output");
  return end_call(&r, r.fault || loops_of(&r, a.entries.is_single)->apply_chain(&a));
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

static napi_value permute_rows(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles from = read_doubles(&r, "from"), to = read_doubles(&r, "to");
  const integers order = read_integers(&r, "order");
  const size_t width = read_size(&r, "width", 1, MAX_SIZE);
  const bool scatter = read_flag(&r, "scatter");
  require(&r, order.length <= (scatter ? from : to).length / width, "order");
  require(&r, all_under(order, 0, 1, (scatter ? to : from).length / width), "order");
  if (!r.fault) move_rows(from.data, to.data, order.data, order.length, width, scatter);
  return end_call(&r, true);
}

/* Whether `rows` rows of `width` numbers, `stride` apart, lie within the array. */
static bool holds_rows(doubles array, size_t rows, size_t width, size_t stride) {
  return rows == 0 || (rows - 1) * stride + width <= array.length;
}

static napi_value copy_columns(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles from = read_doubles(&r, "from"), to = read_doubles(&r, "to");
  const size_t rows = read_size(&r, "rows", 0, UINT32_MAX), width = read_size(&r, "width", 1, MAX_SIZE);
  const size_t from_stride = read_size(&r, "fromStride", width, MAX_SIZE);
  const size_t to_stride = read_size(&r, "toStride", width, MAX_SIZE);
  require(&r, holds_rows(from, rows, width, from_stride), "from");
  require(&r, holds_rows(to, rows, width, to_stride), "to");
  if (!r.fault) copy_leading(from.data, from_stride, to.data, to_stride, rows, width);
  return end_call(&r, true);
}

static napi_value column_ranges(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles values = read_doubles(&r, "values"), ranges = read_doubles(&r, "ranges");
  const size_t width = read_size(&r, "width", 1, 3);
  require(&r, values.length > 0, "values");
  if (require(&r, ranges.length == 2 * width, "ranges")) find_ranges(values.data, values.length, width, ranges.data);
  return end_call(&r, true);
}

static bool are_apart(integers a, integers b) { return a.data + a.length <= b.data || b.data + b.length <= a.data; }

static napi_value sort_by_cell(napi_env env, napi_callback_info info) {
  reader r = begin_call(env, info);
  const doubles points = read_doubles(&r, "points"), center = read_doubles(&r, "center");
  const integers order = read_integers(&r, "order"), keys = read_integers(&r, "keys");
  const integers spread = read_integers(&r, "spread"), spare = read_integers(&r, "spare");
  const double size = read_number(&r, "size", 0, INFINITY);
  if (!require(&r, center.length >= 1 && center.length <= 3, "center")) return end_call(&r, true);
  require(&r, spread.length == CELLS && all_under(spread, 0, 1, 1 << 28), "spread");
  require(&r, all_under(order, 0, 1, points.length / center.length), "order");
  require(&r, keys.length == order.length && are_apart(keys, order), "keys");
  require(&r, spare.length >= 2 * order.length && are_apart(spare, order) && are_apart(spare, keys), "spare");
  if (r.fault || order.length == 0) return end_call(&r, true);
  sort_cells(&(cells_args){
      .points = points.data, .center = center.data, .dim = center.length, .size = size,
      .spread = spread.data, .count = order.length,
      .own = {(int32_t *)keys.data, (int32_t *)order.data},
      .spare = {(int32_t *)spare.data, (int32_t *)spare.data + order.length},
  });
  return end_call(&r, true);
}

static void export_loops(napi_env env, napi_value exports, const instruction_set *loops) {
  void *data = (void *)loops;
  const napi_property_descriptor entries[] = {
      {.utf8name = "pairSums", .method = pair_sums, .data = data},
      {.utf8name = "radialSums", .method = radial_sums, .data = data},
      {.utf8name = "radialMatrix", .method = radial_matrix, .data = data},
      {.utf8name = "harmonicMoments", .method = harmonic_moments, .data = data},
      {.utf8name = "harmonicValues", .method = harmonic_values, .data = data},
      {.utf8name = "applyChain", .method = apply_chain, .data = data},
      {.utf8name = "shiftWaves", .method = shift_waves, .data = data},
      {.utf8name = "planePairs", .method = plane_pairs, .data = data},
      {.utf8name = "seriesMoments", .method = series_moments, .data = data},
      {.utf8name = "seriesValues", .method = series_values, .data = data},
      {.utf8name = "sphericalPairs", .method = spherical_pairs, .data = data},
      {.utf8name = "sphericalMoments", .method = spherical_moments, .data = data},
      {.utf8name = "sphericalValues", .method = spherical_values, .data = data},
      {.utf8name = "sphericalShifts", .method = spherical_shifts, .data = data},
      {.utf8name = "ringProducts", .method = ring_products, .data = data},
      {.utf8name = "hankelPairs", .method = hankel_pairs, .data = data},
      {.utf8name = "cylindricalMoments", .method = cylindrical_moments, .data = data},
      {.utf8name = "cylindricalValues", .method = cylindrical_values, .data = data},
      {.utf8name = "addDiagonalProducts", .method = add_diagonal_products, .data = data},
      {.utf8name = "permuteRows", .method = permute_rows, .data = data},
      {.utf8name = "copyColumns", .method = copy_columns, .data = data},
      {.utf8name = "columnRanges", .method = column_ranges, .data = data},
      {.utf8name = "sortByCell", .method = sort_by_cell, .data = data},
      {.utf8name = "splitBands", .method = split_bands, .data = data},
      {.utf8name = "mergeBands", .method = merge_bands, .data = data},
      {.utf8name = "sumShifts", .method = sum_shifts, .data = data},
      {.utf8name = "transformLines", .method = transform_lines, .data = data},
      {.utf8name = "spreadPoints", .method = spread_points, .data = data},
      {.utf8name = "interpolatePoints", .method = interpolate_points, .data = data},
  };
  napi_value set;
  napi_create_object(env, &set);
  napi_define_properties(env, set, sizeof entries / sizeof *entries, entries);
  napi_set_named_property(env, set, "dense", dense_entries(env, loops->dense));
  napi_set_named_property(env, exports, loops->name, set);
}

#define LOOPS_OF(set) {#set, &set##_double, &set##_single, &set##_dense, &set##_plane, &set##_spherical}

/* Exports the loops of each instruction set that this processor has. */
NAPI_MODULE_INIT() {
#ifdef __x86_64__
  static const instruction_set avx512 = LOOPS_OF(avx512);
  static const instruction_set avx2 = LOOPS_OF(avx2);
  __builtin_cpu_init();
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
  if (has_avx2 && has_avx512) export_loops(env, exports, &avx512);
  if (has_avx2) export_loops(env, exports, &avx2);
#endif
  static const instruction_set baseline = LOOPS_OF(baseline);
  export_loops(env, exports, &baseline);
  return exports;
}
