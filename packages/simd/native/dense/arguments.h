/* Reads the arguments of the dense loops. They come one by one, in the order of ../../src/dense/native.ts, because
 * looking up the fields of a record would take longer than the work on a small matrix. */
#pragma once
#include "../arguments.h"
#include "loops.h"

enum { MAX_ARGUMENTS = 21, COMPLEX = 1, TRANSPOSED = 2, CONJUGATE = 4 };

typedef struct {
  reader r;
  const dense_loop_set *loops;
  ptrdiff_t width; /* of the matrices so far */
  napi_value *next, values[MAX_ARGUMENTS];
} sequence;

static void begin_sequence(sequence *s, napi_env env, napi_callback_info info, size_t count) {
  void *loops = NULL;
  napi_get_cb_info(env, info, &count, s->values, NULL, &loops);
  s->r = (reader){.env = env};
  s->loops = loops;
  s->width = 0;
  s->next = s->values;
}

static double next_number(sequence *s, const char *name) {
  double number = 0;
  require(&s->r, napi_get_value_double(s->r.env, *s->next++, &number) == napi_ok, name);
  return number;
}

/* An integer from `least` to `most`, or else `least`. */
static ptrdiff_t next_integer(sequence *s, const char *name, ptrdiff_t least, ptrdiff_t most) {
  const double number = next_number(s, name);
  const bool is_valid = number >= least && number <= most && number == (double)(ptrdiff_t)number;
  return require(&s->r, is_valid, name) ? (ptrdiff_t)number : least;
}

static bool next_flag(sequence *s, const char *name) {
  bool flag = false;
  require(&s->r, napi_get_value_bool(s->r.env, *s->next++, &flag) == napi_ok, name);
  return flag;
}

static void *next_array(sequence *s, const char *name, napi_typedarray_type wanted, ptrdiff_t *length) {
  static double nothing;
  napi_typedarray_type type = napi_int8_array;
  void *data = NULL;
  size_t count = 0;
  napi_get_typedarray_info(s->r.env, *s->next++, &type, &count, &data, NULL, NULL);
  *length = require(&s->r, type == wanted, name) ? count : 0;
  return *length > 0 ? data : &nothing;
}

/* Two arguments: an array, and where in it `count` items start. */
static void *next_items(sequence *s, const char *name, napi_typedarray_type type, ptrdiff_t count) {
  ptrdiff_t length;
  char *data = next_array(s, name, type, &length);
  return data + next_integer(s, name, 0, length - count) * (type == napi_int32_array ? 4 : 8);
}

/* Six arguments: data, offset, rows, columns, stride and flags. `forms` are the flags allowed beside COMPLEX. */
INLINE matrix next_matrix(sequence *s, const char *name, int forms) {
  ptrdiff_t length;
  double *data = next_array(s, name, napi_float64_array, &length);
  const ptrdiff_t offset = next_integer(s, name, 0, PTRDIFF_MAX / 32), rows = next_integer(s, name, 0, INT32_MAX);
  const ptrdiff_t columns = next_integer(s, name, 0, INT32_MAX), stride = next_integer(s, name, rows, INT32_MAX);
  const ptrdiff_t flags = next_integer(s, name, 0, 7), w = flags & COMPLEX ? 2 : 1;
  const bool is_empty = rows == 0 || columns == 0;
  require(&s->r, is_empty || offset + w * ((double)(columns - 1) * stride + rows) <= length, name);
  require(&s->r, (flags & ~(COMPLEX | forms)) == 0 && (s->width == 0 || s->width == w), name);
  s->width = w;
  if (s->r.fault) return (matrix){.data = data, .width = w};
  const matrix a = {is_empty ? data : data + offset, rows, columns, w, w * stride, w, false, flags & CONJUGATE};
  return flags & TRANSPOSED ? transposed(a) : a;
}

INLINE matrix next_plain(sequence *s, const char *name) { return next_matrix(s, name, 0); }
INLINE matrix next_operand(sequence *s, const char *name) { return next_matrix(s, name, TRANSPOSED | CONJUGATE); }

static bool all_between(const int32_t *indices, ptrdiff_t count, ptrdiff_t first, ptrdiff_t end) {
  bool holds = true;
  for (ptrdiff_t i = 0; i < count; i++) holds &= indices[i] >= first && indices[i] < end;
  return holds;
}
