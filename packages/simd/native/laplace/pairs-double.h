/* Pair sums in double precision, for every kind of source and field. */
#pragma once
#include "pairs-many.h"

static void prepare_tile(const pair_args *a, source_tile *tile) { (void)a, (void)tile; }

INLINE void sum_by_targets(const pair_args *a, source_tile *tile, const int32_t *block, size_t vectors,
                           pair_case c) {
  for (size_t i = block[0]; i < (size_t)block[1]; i++) {
    invert_distances(tile, a->targets + 3 * i, 0);
    for (size_t v = 0, row = i * vectors; v < vectors; v++, row++) {
      double total[10];
      sweep(tile, v, a->targets + 3 * i, c.mutual ? a->strengths + row * c.strength_width : NULL, total, c);
      UNROLLED(int k = 0; k < c.field_width; k++) a->fields[row * c.field_width + k] += total[k];
    }
  }
}

INLINE void sum_case(const pair_args *a, source_tile *tile, const int32_t *block, size_t vectors, pair_case c) {
  const size_t strengths = vectors * c.strength_width, fields = vectors * c.field_width;
  const size_t count = tile->count, padded = round_up(count, GROUP * LANES);
  for (size_t j = 0; j < padded; j++) {
    /* Spare lanes repeat the last source with no strength. */
    const size_t source = tile->index[smaller(j, count - 1)];
    UNROLLED(int k = 0; k < 3; k++) lanes_of(tile->position[k])[j] = a->sources[3 * source + k];
    for (size_t k = 0; k < strengths; k++) {
      lanes_of(tile->strength[k])[j] = j < count ? a->strengths[source * strengths + k] : 0;
    }
  }
  for (size_t k = 0; c.mutual && k < fields; k++) memset(tile->field[k], 0, padded * sizeof(real));

  if (vectors > 1 && c.strength_width == 1 && c.field_width == 4) sum_by_teams(a, tile, block, c.mutual);
  else sum_by_targets(a, tile, block, vectors, c);

  for (size_t j = 0; c.mutual && j < count; j++) {
    double *to = a->fields + tile->index[j] * fields;
    for (size_t k = 0; k < fields; k++) to[k] += lanes_of(tile->field[k])[j];
  }
}

INLINE void sum_by_field(const pair_args *a, source_tile *tile, const int32_t *block, int strength_width,
                         bool mutual) {
  const size_t vectors = a->vectors;
  if (a->field_width == 1) sum_case(a, tile, block, vectors, (pair_case){strength_width, 1, mutual});
  else if (a->field_width == 10) sum_case(a, tile, block, vectors, (pair_case){strength_width, 10, mutual});
  else if (vectors == 1) sum_case(a, tile, block, 1, (pair_case){strength_width, 4, mutual});
  else sum_case(a, tile, block, vectors, (pair_case){strength_width, 4, mutual});
}

static void sum_tile(const pair_args *a, source_tile *tile, const int32_t *block) {
  if (a->strength_width == 1 && a->mutual) sum_by_field(a, tile, block, 1, true);
  else if (a->strength_width == 1) sum_by_field(a, tile, block, 1, false);
  else if (a->mutual) sum_by_field(a, tile, block, 4, true);
  else sum_by_field(a, tile, block, 4, false);
}
