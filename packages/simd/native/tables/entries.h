/* The Node-API entries of the loops over the rows of tables. */
#pragma once
#include "../arguments.h"
#include "cells.h"
#include "rows.h"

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
