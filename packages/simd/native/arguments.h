/* Reads and checks the one record that each entry takes. After the first fault every reader returns an
 * empty value, so an entry can read all its fields and look at `fault` once. */
#pragma once
#include <math.h>
#include <node_api.h>
#include <stdio.h>

#include "dense/loops.h"
#include "loops.h"
#include "plane/loops.h"
#include "spherical/loops.h"

enum { MAX_SIZE = 1 << 24 };

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

typedef struct {
  const char *name;
  const loop_set *in_double, *in_single;
  const dense_loop_set *dense;
  const plane_loop_set *plane;
  const spherical_loop_set *spherical;
} instruction_set;

typedef struct {
  napi_env env;
  napi_value record;
  const instruction_set *loops;
  const char *fault; /* the name of the first field found wrong */
} reader;

typedef struct {
  double *data;
  size_t length;
} doubles;

typedef struct {
  const int32_t *data;
  size_t length;
} integers;

static reader begin_call(napi_env env, napi_callback_info info) {
  reader r = {.env = env};
  size_t count = 1;
  void *loops = NULL;
  napi_valuetype type = napi_undefined;
  napi_get_cb_info(env, info, &count, &r.record, NULL, &loops);
  napi_typeof(env, r.record, &type);
  r.loops = loops;
  if (type != napi_object) r.fault = "the argument";
  return r;
}

static const loop_set *loops_of(const reader *r, bool is_single) {
  return is_single ? r->loops->in_single : r->loops->in_double;
}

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

static bool require(reader *r, bool holds, const char *name) {
  if (!holds && !r->fault) r->fault = name;
  return !r->fault;
}

static bool read_field(reader *r, const char *name, napi_value *value) {
  return !r->fault && require(r, napi_get_named_property(r->env, r->record, name, value) == napi_ok, name);
}

static void *read_array(reader *r, const char *name, napi_typedarray_type *type, size_t *length) {
  napi_value value;
  void *data = NULL;
  if (read_field(r, name, &value)) {
    require(r, napi_get_typedarray_info(r->env, value, type, length, &data, NULL, NULL) == napi_ok, name);
  }
  return data;
}

static reals read_reals(reader *r, const char *name) {
  reals array = {0};
  napi_typedarray_type type = napi_int8_array;
  array.data = read_array(r, name, &type, &array.length);
  array.is_single = type == napi_float32_array;
  return require(r, array.is_single || type == napi_float64_array, name) ? array : (reals){0};
}

static doubles read_doubles(reader *r, const char *name) {
  const reals array = read_reals(r, name);
  return require(r, !array.is_single, name) ? (doubles){array.data, array.length} : (doubles){0};
}

static integers read_integers(reader *r, const char *name) {
  integers array = {0};
  napi_typedarray_type type = napi_int8_array;
  array.data = read_array(r, name, &type, &array.length);
  return require(r, type == napi_int32_array, name) ? array : (integers){0};
}

/* A number from `least` to `most`. After a fault it is `least`. */
static double read_number(reader *r, const char *name, double least, double most) {
  napi_value value;
  double number = NAN;
  if (read_field(r, name, &value)) napi_get_value_double(r->env, value, &number);
  return require(r, number >= least && number <= most, name) ? number : least;
}

static size_t read_size(reader *r, const char *name, size_t least, size_t most) {
  const double number = read_number(r, name, least, most);
  return require(r, number == (double)(size_t)number, name) ? (size_t)number : least;
}

static bool read_flag(reader *r, const char *name) {
  napi_value value;
  bool flag = false;
  if (read_field(r, name, &value)) require(r, napi_get_value_bool(r->env, value, &flag) == napi_ok, name);
  return flag;
}

/* Whether every stride-th index, from the first-th on, is at least 0 and under `limit`. */
static bool all_under(integers indices, size_t first, size_t stride, size_t limit) {
  uint32_t largest = 0;
  for (size_t i = first; i < indices.length; i += stride) {
    if ((uint32_t)indices.data[i] > largest) largest = (uint32_t)indices.data[i];
  }
  return first >= indices.length || (largest <= INT32_MAX && largest < limit);
}

/* Whether records of `stride` integers each start with a begin and an end, in order, within `count` items. */
static bool all_ranges(integers records, size_t stride, size_t count) {
  if (records.length % stride != 0) return false;
  for (size_t i = 0; i < records.length; i += stride) {
    const int32_t begin = records.data[i], end = records.data[i + 1];
    if (begin < 0 || end < begin || (size_t)end > count) return false;
  }
  return true;
}

/* `parts` polynomials of one length, which is at least 1. */
static series read_polynomials(reader *r, const char *name, size_t parts, bool is_needed) {
  const doubles terms = read_doubles(r, name);
  require(r, !is_needed || (terms.length > 0 && terms.length % parts == 0), name);
  return (series){terms.data, terms.length};
}

/* Lists whose blocks lie within this many targets, and whose ranges within this many sources. */
static pair_lists read_pair_lists(reader *r, size_t targets, size_t sources) {
  const integers blocks = read_integers(r, "blocks"), starts = read_integers(r, "starts");
  const integers ranges = read_integers(r, "ranges");
  require(r, all_ranges(blocks, 2, targets), "blocks");
  require(r, all_ranges(ranges, 2, sources), "ranges");
  require(r, starts.length == blocks.length / 2 + 1 && all_under(starts, 0, 1, ranges.length / 2 + 1), "starts");
  return (pair_lists){blocks.data, starts.data, ranges.data, blocks.length / 2};
}

/* The points and lists of any kernel. In a mutual sum, every point needs both a strength and a field. */
static pair_args read_pairs(reader *r, size_t dim, size_t strength_width, size_t field_width) {
  const doubles targets = read_doubles(r, "targets"), sources = read_doubles(r, "sources");
  const doubles strengths = read_doubles(r, "strengths"), fields = read_doubles(r, "fields");
  const size_t vectors = read_size(r, "vectors", 1, MAX_VECTORS);
  const bool mutual = read_flag(r, "mutual");
  const size_t strength_rows = strengths.length / (vectors * strength_width);
  const size_t field_rows = fields.length / (vectors * field_width), both_rows = least(strength_rows, field_rows);
  const size_t target_count = least(targets.length / dim, mutual ? both_rows : field_rows);
  const size_t source_count = least(sources.length / dim, mutual ? both_rows : strength_rows);
  return (pair_args){
      .targets = targets.data, .sources = sources.data, .strengths = strengths.data, .fields = fields.data,
      .lists = read_pair_lists(r, target_count, source_count), .vectors = vectors, .mutual = mutual,
      .strength_width = strength_width, .field_width = field_width, .strength_rows = strength_rows,
  };
}

/* The doubles in a strength or in a field: one of two widths, without derivatives or with them. */
static size_t read_width(reader *r, const char *name, size_t without, size_t with) {
  const size_t width = read_size(r, name, without, with);
  require(r, width == without || width == with, name);
  return width;
}

/* Each point has `width` doubles of values, and each row `row_size` of coefficients. Neither is 0. */
static point_groups read_groups(reader *r, size_t dim, size_t width, size_t row_size) {
  const doubles points = read_doubles(r, "points"), frames = read_doubles(r, "frames");
  const doubles coefficients = read_doubles(r, "coefficients"), values = read_doubles(r, "values");
  const integers groups = read_integers(r, "groups");
  require(r, frames.length == (dim + 1) * (groups.length / 3), "frames");
  require(r, all_ranges(groups, 3, least(points.length / dim, values.length / width)), "groups");
  require(r, all_under(groups, 2, 3, coefficients.length / row_size), "groups");
  return (point_groups){
      .list = (const point_group *)groups.data, .count = groups.length / 3,
      .points = points.data, .frames = frames.data, .coefficients = coefficients.data, .values = values.data,
  };
}
