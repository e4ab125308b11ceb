/* Reads and checks the one record that each entry takes. After the first fault every reader returns an
 * empty value, so an entry can read all its fields and look at `fault` once. */
#pragma once
#include <node_api.h>

#include "loops.h"

typedef struct {
  napi_env env;
  napi_value record;
  const loop_set *loops;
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

static bool require(reader *r, bool holds, const char *name) {
  if (!holds && !r->fault) r->fault = name;
  return !r->fault;
}

static bool read_field(reader *r, const char *name, napi_value *value) {
  return !r->fault && require(r, napi_get_named_property(r->env, r->record, name, value) == napi_ok, name);
}

static void *read_array(reader *r, const char *name, napi_typedarray_type wanted, size_t *length) {
  napi_value value;
  napi_typedarray_type type;
  void *data = NULL;
  if (read_field(r, name, &value)) {
    const napi_status status = napi_get_typedarray_info(r->env, value, &type, length, &data, NULL, NULL);
    require(r, status == napi_ok && type == wanted, name);
  }
  if (r->fault) *length = 0;
  return data;
}

static doubles read_doubles(reader *r, const char *name) {
  doubles array;
  array.data = read_array(r, name, napi_float64_array, &array.length);
  return array;
}

static integers read_integers(reader *r, const char *name) {
  integers array;
  array.data = read_array(r, name, napi_int32_array, &array.length);
  return array;
}

/* A whole number from `least` to `most`. After a fault it is `least`. */
static size_t read_size(reader *r, const char *name, size_t least, size_t most) {
  napi_value value;
  double number = -1;
  if (read_field(r, name, &value)) napi_get_value_double(r->env, value, &number);
  const bool holds = number >= (double)least && number <= (double)most && number == (double)(size_t)number;
  return require(r, holds, name) ? (size_t)number : least;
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
