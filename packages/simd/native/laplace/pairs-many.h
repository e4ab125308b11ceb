/* Pair sums for the potential and gradient of several vectors of charges. The fields of unit charges are tabulated
 * for a few targets at once, which makes the rest a small matrix product that reads each column once for them all. */
#pragma once
#include "pair-tile.h"

enum { TEAM = 6 /* targets */ };

/* unit[k][n] = component k of the field at target n of a unit charge at each source. */
INLINE void tabulate_fields(source_tile *tile, const double *target, column unit[4][TEAM], int n) {
  const size_t end = round_up(tile->count, LANES) / LANES;
  const vec position[3] = {splat(target[0]), splat(target[1]), splat(target[2])};
  invert_distances(tile, target, 0);
  for (size_t j = 0; j < end; j++) {
    const vec inverse = tile->inverse[j], inverse3 = inverse * inverse * inverse;
    unit[0][n][j] = inverse;
    UNROLLED(int k = 0; k < 3; k++) unit[k + 1][n][j] = (tile->position[k][j] - position[k]) * inverse3;
  }
}

/* total[n] = Σ_j charge_j unit[n][j] and, if `mutual`, field_j += Σ_n own[n] unit[n][j]. */
INLINE void sweep_team(size_t end, column unit[TEAM], const vec *charge, vec *field, const double own[TEAM],
                       double total[TEAM], bool mutual) {
  vec sum[TEAM], back_charge[TEAM];
  UNROLLED(int n = 0; n < TEAM; n++) sum[n] = splat(0), back_charge[n] = splat(own[n]);
  for (size_t j = 0; j < end; j++) {
    const vec q = charge[j];
    vec back = mutual ? field[j] : splat(0);
    UNROLLED(int n = 0; n < TEAM; n++) sum[n] += q * unit[n][j], back += back_charge[n] * unit[n][j];
    if (mutual) field[j] = back;
  }
  UNROLLED(int first = 0; first < TEAM; first += LANES) {
    const int count = smaller(LANES, TEAM - first);
    const vec sums = lane_sums(sum + first, count);
    UNROLLED(int n = 0; n < count; n++) total[first + n] = sums[n];
  }
}

INLINE void sum_by_teams(const pair_args *a, source_tile *tile, const int32_t *block, bool mutual) {
  const size_t vectors = a->vectors, end = round_up(tile->count, LANES) / LANES;
  column unit[4][TEAM];
  for (size_t first = block[0]; first < (size_t)block[1]; first += TEAM) {
    /* Spare members repeat the last target with no charge. */
    const size_t count = smaller(TEAM, block[1] - first);
    for (int n = 0; n < TEAM; n++) tabulate_fields(tile, a->targets + 3 * (first + smaller(n, count - 1)), unit, n);
    for (int k = 0; k < 4; k++) {
      const double parity = k == 0 ? 1 : -1;
      for (size_t v = 0; v < vectors; v++) {
        double own[TEAM] = {0}, total[TEAM];
        for (size_t n = 0; mutual && n < count; n++) own[n] = parity * a->strengths[(first + n) * vectors + v];
        sweep_team(end, unit[k], tile->strength[v], tile->field[4 * v + k], own, total, mutual);
        for (size_t n = 0; n < count; n++) a->fields[4 * ((first + n) * vectors + v) + k] += total[n];
      }
    }
  }
}
