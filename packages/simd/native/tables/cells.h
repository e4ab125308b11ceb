/* Sorts points by their cells in a grid; the twin is tables/cells.ts. One version serves all processors. */
#pragma once
#include <string.h>

#include "../loops.h"

enum { CELL_BITS = 10, CELLS = 1 << CELL_BITS };

typedef struct {
  int32_t *keys, *order;
} keyed;

typedef struct {
  const double *points, *center;
  const int32_t *spread;
  keyed own, spare;
  size_t dim, count;
  double size;
} cells_args;

static inline int32_t cell_of(double x, double middle, double width, double scale) {
  const double guess = (x - middle) * scale + CELLS / 2;
  int32_t cell = guess >= CELLS ? CELLS : guess > 0 ? (int32_t)guess : 0;
  cell += (x >= middle + (cell + 1 - CELLS / 2) * width) - (x < middle + (cell - CELLS / 2) * width);
  return cell < 0 ? 0 : cell >= CELLS ? CELLS - 1 : cell;
}

static void find_keys(const cells_args *a) {
  const double width = a->size / CELLS, scale = 1 / width;
  for (size_t i = 0; i < a->count; i++) {
    const double *point = a->points + a->own.order[i] * a->dim;
    uint32_t key = 0;
    for (size_t k = 0; k < a->dim; k++) key |= (uint32_t)a->spread[cell_of(point[k], a->center[k], width, scale)] << k;
    a->own.keys[i] = key;
  }
}

/* One pass of a radix sort, by the digit at `shift`. */
static void move_by_digit(keyed from, keyed to, size_t count, size_t shift) {
  uint32_t places[CELLS] = {0}, start = 0;
  for (size_t i = 0; i < count; i++) places[(from.keys[i] >> shift) & (CELLS - 1)]++;
  for (size_t digit = 0; digit < CELLS; digit++) {
    const uint32_t with_digit = places[digit];
    places[digit] = start;
    start += with_digit;
  }
  for (size_t i = 0; i < count; i++) {
    const uint32_t place = places[(from.keys[i] >> shift) & (CELLS - 1)]++;
    to.keys[place] = from.keys[i], to.order[place] = from.order[i];
  }
}

static void sort_cells(const cells_args *a) {
  find_keys(a);
  for (size_t pass = 0; pass < a->dim; pass++) {
    move_by_digit(pass % 2 ? a->spare : a->own, pass % 2 ? a->own : a->spare, a->count, pass * CELL_BITS);
  }
  if (a->dim % 2 == 0) return;
  memcpy(a->own.keys, a->spare.keys, a->count * sizeof(int32_t));
  memcpy(a->own.order, a->spare.order, a->count * sizeof(int32_t));
}
