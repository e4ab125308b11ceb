/* Transforms the lines of a table: each is gathered into a lane, transformed there, and scattered back. */
#pragma once
#include "butterflies.h"

/* A panel of lines moves a few entries at a time, so that a strided table is read in whole cache lines. */
enum { PANEL_GROUPS = 16 / LANES, MOVED_ENTRIES = 8 };

/* Up to LANES lines of a table. Entry j of a lane's line is at starts[lane] + j * stride. */
typedef struct {
  double *starts[LANES];
  size_t stride;
  bool is_live[LANES];
  bool side_by_side;
} line_group;

/* The order in which parting real from imaginary parts leaves neighbouring lines. */
INLINE size_t line_in_lane(int lane) { return lane / 2 + lane % 2 * (LANES / 2); }

static line_group group_at(double *table, size_t first, size_t lines, size_t length, size_t inner) {
  const size_t block = first / inner, column = first % inner;
  line_group group = {.stride = 2 * inner, .side_by_side = column + LANES <= inner};
  for (int lane = 0; lane < LANES; lane++) {
    group.is_live[lane] = first + line_in_lane(lane) < lines;
    const size_t beyond = column + (group.is_live[lane] ? line_in_lane(lane) : 0);
    const size_t later = beyond < inner ? 0 : inner == 1 ? beyond : beyond / inner;
    group.starts[lane] = table + 2 * ((block + later) * length * inner + beyond - later * inner);
  }
  return group;
}

/* With `swap`, real and imaginary parts change places. Done on the way in and out, that changes the exponent's sign. */
INLINE void gather_entries(const line_group *group, size_t j, size_t end, int swap, vec *parts) {
  if (group->side_by_side) {
    for (const double *from = group->starts[0] + j * group->stride; j < end; j++, from += group->stride) {
      const vec low = load(from), high = load(from + LANES);
      parts[2 * j + swap] = EVEN_RUNS(low, high, 1);
      parts[2 * j + !swap] = ODD_RUNS(low, high, 1);
    }
  }
  for (; group->stride == 2 && j + LANES / 2 <= end; j += LANES / 2) {
    vec rows[LANES];
    UNROLLED(int lane = 0; lane < LANES; lane++) rows[lane] = load(group->starts[lane] + 2 * j);
    transpose(rows);
    UNROLLED(int i = 0; i < LANES; i++) parts[2 * j + (i ^ swap)] = rows[i];
  }
  for (; j < end; j++) {
    for (int lane = 0; lane < LANES; lane++) {
      parts[2 * j + swap][lane] = group->starts[lane][j * group->stride];
      parts[2 * j + !swap][lane] = group->starts[lane][j * group->stride + 1];
    }
  }
}

INLINE void scatter_entries(const line_group *group, size_t k, size_t end, int swap, const vec *parts,
                            const uint32_t *places, double scale) {
#define PART(k, imaginary) (scale * parts[2 * (size_t)places[k] + ((imaginary) ^ swap)])
  if (group->side_by_side) {
    for (double *to = group->starts[0] + k * group->stride; k < end; k++, to += group->stride) {
      const vec re = PART(k, 0), im = PART(k, 1);
      store(to, EVEN_RUNS(re, im, 1));
      store(to + LANES, ODD_RUNS(re, im, 1));
    }
  }
  for (; group->stride == 2 && k + LANES / 2 <= end; k += LANES / 2) {
    vec rows[LANES];
    UNROLLED(int i = 0; i < LANES; i++) rows[i] = PART(k + i / 2, i % 2);
    transpose(rows);
    UNROLLED(int lane = 0; lane < LANES; lane++) {
      if (group->is_live[lane]) store(group->starts[lane] + 2 * k, rows[lane]);
    }
  }
  for (; k < end; k++) {
    const vec re = PART(k, 0), im = PART(k, 1);
    for (int lane = 0; lane < LANES; lane++) {
      if (!group->is_live[lane]) continue;
      group->starts[lane][k * group->stride] = re[lane];
      group->starts[lane][k * group->stride + 1] = im[lane];
    }
  }
#undef PART
}

/* The powers of ω^column, for ω = exp(-2πi / (length inner)). Power m is roots[m / inner] times turns[m % inner]. */
typedef struct {
  size_t coarse, fine, column;
} power_walk;

INLINE void next_power(const line_transform_args *a, power_walk *walk, double power[2]) {
  const double *coarse = a->roots + 2 * walk->coarse, *fine = a->turns + 2 * walk->fine;
  power[0] = coarse[0] * fine[0] - coarse[1] * fine[1];
  power[1] = coarse[0] * fine[1] + coarse[1] * fine[0];
  walk->fine += walk->column;
  const bool carries = walk->fine >= a->inner;
  walk->fine -= carries ? a->inner : 0;
  walk->coarse += carries;
}

/* ω^(k line) for the line in each lane of the first group. */
static void find_lane_turns(const line_transform_args *a, cvec *lane_turns) {
  for (int lane = 0; lane < LANES; lane++) {
    power_walk walk = {.column = line_in_lane(lane) % a->inner};
    for (size_t k = 0; k < a->length; k++) {
      double power[2];
      next_power(a, &walk, power);
      lane_turns[k].re[lane] = power[0];
      lane_turns[k].im[lane] = power[1];
    }
  }
}

static void turn_entries(const line_transform_args *a, size_t column, const cvec *lane_turns, const uint32_t *places,
                         cvec *restrict entries) {
  power_walk walk = {.column = column};
  for (size_t k = 0; k < a->length; k++) {
    double power[2];
    next_power(a, &walk, power);
    entries[places[k]] = times(entries[places[k]], turned(lane_turns[k], power));
  }
}

static bool transform_lines(const line_transform_args *a) {
  const size_t n = a->length, lines = a->lines;
  const size_t most_groups = smaller(PANEL_GROUPS, round_up(lines, LANES) / LANES);
  /* The odd spacing keeps the groups out of each other's cache sets. */
  const size_t spacing = round_up(n, 2 * MOVED_ENTRIES) + MOVED_ENTRIES;
  const size_t entry_count = (most_groups + (a->turns != NULL)) * spacing;
  cvec *panel = (cvec *)allocate(2 * entry_count + n / LANES + 1);
  if (!panel) return false;
  cvec *lane_turns = panel + most_groups * spacing;
  uint32_t *places = (uint32_t *)(panel + entry_count);
  const fft_plan plan = plan_fft(a->roots, n);
  find_places(&plan, places);
  if (a->turns) find_lane_turns(a, lane_turns);

  for (size_t first = 0; first < lines; first += most_groups * LANES) {
    const size_t groups = smaller(most_groups, round_up(lines - first, LANES) / LANES);
    line_group from[PANEL_GROUPS], to[PANEL_GROUPS];
    for (size_t g = 0; g < groups; g++) {
      from[g] = group_at(a->from, first + g * LANES, lines, n, a->inner);
      to[g] = group_at(a->to, first + g * LANES, lines, n, a->turns ? 1 : a->inner);
    }
    for (size_t j = 0; j < n; j += MOVED_ENTRIES) {
      const size_t end = smaller(n, j + MOVED_ENTRIES);
      for (size_t g = 0; g < groups; g++) gather_entries(from + g, j, end, a->inverse, &panel[g * spacing].re);
    }
    for (size_t g = 0; g < groups; g++) {
      transform_lanes(&plan, plan.radices, panel + g * spacing, n);
      if (a->turns) turn_entries(a, first + g * LANES, lane_turns, places, panel + g * spacing);
    }
    for (size_t k = 0; k < n; k += MOVED_ENTRIES) {
      const size_t end = smaller(n, k + MOVED_ENTRIES);
      for (size_t g = 0; g < groups; g++) {
        scatter_entries(to + g, k, end, a->inverse, &panel[g * spacing].re, places, a->scale);
      }
    }
  }
  free(panel);
  return true;
}
