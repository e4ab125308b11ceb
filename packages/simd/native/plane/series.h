/* Between points and power series, one point in each lane; the twin is plane/series.ts. */
#pragma once
#include "../vectors/logarithm.h"
#include "fields.h"

enum { BATCH = GROUP * LANES /* points */ };

typedef struct {
  size_t first, count;
  cvec x[GROUP];   /* (z − centre)/side, or its reciprocal outside */
  group logarithm; /* −log |z − centre|, outside */
} point_batch;

/* Takes a group's points from `first` on. Spare lanes repeat the last. */
static void load_points(const series_args *a, size_t group, size_t first, point_batch *batch) {
  const double *frame = a->groups.frames + 3 * group;
  batch->first = first;
  batch->count = smaller(BATCH, a->groups.list[group].end - first);
  EACH_OF_GROUP {
    const cvec z = gather_complex(a->groups.points + 2 * first, 2, v, batch->count);
    batch->x[v] = scaled((cvec){z.re - frame[0], z.im - frame[1]}, 1 / frame[2]);
  }
  if (!a->is_outside) return;
  vec sizes[GROUP];
  EACH_OF_GROUP {
    sizes[v] = squared_size(batch->x[v]);
    batch->x[v] = reciprocal(batch->x[v]);
  }
  minus_half_logs(batch->logarithm, sizes);
  const double log_side = __builtin_log(frame[2]);
  EACH_OF_GROUP batch->logarithm[v] -= log_side;
}

/* sums[j] += Σ strength·x^j for j under `terms`, lane by lane. The strengths are poles of this order, and those of
 * order 0 are real. Outside, their constant term is the logarithm. */
static void add_powers(const series_args *a, const point_batch *batch, const double *strengths, int pole,
                       size_t terms, cvec *sums) {
  cvec term[GROUP];
  EACH_OF_GROUP {
    term[v] = (cvec){0};
    UNROLLED(size_t i = 0; i < LANES; i++) {
      if (v * LANES + i >= batch->count) continue;
      const double *strength = strengths + (batch->first + v * LANES + i) * a->vectors * a->width;
      term[v].re[i] = strength[0], term[v].im[i] = pole > 0 ? strength[1] : 0;
    }
    if (pole == 0 && a->is_outside) sums[0].re += term[v].re * batch->logarithm[v];
    else sums[0] = plus(sums[0], term[v]);
  }
  for (size_t j = 1; j < terms; j++) {
    cvec sum = sums[j];
    EACH_OF_GROUP sum = plus(sum, term[v] = times(term[v], batch->x[v]));
    sums[j] = sum;
  }
}

/* Adds to a row the series of one kind of source of a group, as `addPole` in the twin does for one source. */
static void add_poles(const series_args *a, size_t group, const double *strengths, int pole, double *row) {
  const int order = a->order, shift = a->is_outside ? pole : -pole;
  if (order + shift < 0) return;
  cvec sums[MAX_ORDER + 3];
  memset(sums, 0, (order + shift + 1) * sizeof(cvec));
  for (size_t first = a->groups.list[group].begin; first < (size_t)a->groups.list[group].end; first += BATCH) {
    point_batch batch;
    load_points(a, group, first, &batch);
    add_powers(a, &batch, strengths, pole, order + shift + 1, sums);
  }
  const double step = (a->is_outside ? -1 : 1) / a->groups.frames[3 * group + 2];
  for (int k = a->is_outside ? 0 : pole; k <= order; k++) {
    const double weight = pole == 0 ? 1.0 / (k > 0 ? k : 1) : pole == 1 ? step : (k + shift / 2) * step * step;
    const vec total = lane_sums((vec[]){sums[k + shift].re, sums[k + shift].im}, 2);
    row[2 * k] += weight * total[0];
    row[2 * k + 1] += weight * total[1];
  }
}

INLINE double *series_of(const series_args *a, size_t group, size_t vector) {
  return a->groups.coefficients + (a->groups.list[group].row * a->vectors + vector) * 2 * (a->order + 1);
}

static void series_moments(const series_args *a) {
  const size_t charge = charge_width(a->is_cauchy);
  for (size_t group = 0; group < a->groups.count; group++) {
    for (size_t v = 0; v < a->vectors; v++) {
      const double *strengths = a->groups.values + v * a->width;
      add_poles(a, group, strengths, a->is_cauchy, series_of(a, group, v));
      if (a->width > charge) add_poles(a, group, strengths + charge, a->is_cauchy + 1, series_of(a, group, v));
    }
  }
}

/* Two vectors at a time hide the latency of Horner's rule, and still fit the registers. */
enum { PAIR = 2 };

/* taylor[g][n] = the n-th derivative at x[g], over n!, of the row's polynomial; outside, without its constant. */
INLINE void horner(const series_args *a, const double *row, const cvec *x, int derivatives, cvec taylor[PAIR][3]) {
  UNROLLED(int g = 0; g < PAIR; g++) taylor[g][0] = taylor[g][1] = taylor[g][2] = (cvec){0};
  for (size_t k = a->order + 1; k-- > 0;) {
    const cvec coefficient = k == 0 && a->is_outside ? (cvec){0} : (cvec){splat(row[2 * k]), splat(row[2 * k + 1])};
    UNROLLED(int g = 0; g < PAIR; g++) {
      UNROLLED(int n = derivatives; n >= 0; n--) {
        taylor[g][n] = plus_times(n > 0 ? taylor[g][n - 1] : coefficient, taylor[g][n], x[g]);
      }
    }
  }
}

/* The chain rule, from derivatives in x to the fields at vector g of the batch. */
INLINE void find_fields(const series_args *a, const point_batch *batch, size_t g, double side, double charge,
                        const cvec taylor[3], int derivatives, vec *field) {
  const cvec one = {splat(1), splat(0)}, x = batch->x[g], q = {splat(charge), splat(0)};
  cvec slope = scaled(one, 1 / side), first = taylor[1], second = scaled(taylor[2], 2);
  if (a->is_outside) {
    field[0] = charge * batch->logarithm[g];
    slope = scaled(x, -1 / side);
    second = plus_times(q, x, plus_times(scaled(first, 2), x, second));
    first = plus_times(q, x, first);
  }
  add_derivative(field, a->is_cauchy, 0, taylor[0], one);
  if (derivatives > 0) add_derivative(field, a->is_cauchy, 1, first, slope);
  if (derivatives > 1) add_derivative(field, a->is_cauchy, 2, times(second, slope), slope);
}

INLINE void add_values(const series_args *a, const point_batch *batch, size_t group, size_t vector, int derivatives) {
  const double *row = series_of(a, group, vector);
  for (size_t start = 0; start * LANES < batch->count; start += PAIR) {
    cvec taylor[PAIR][3];
    horner(a, row, batch->x + start, derivatives, taylor);
    UNROLLED(size_t h = 0; h < PAIR; h++) {
      const size_t g = start + h;
      vec field[6] = {0};
      find_fields(a, batch, g, a->groups.frames[3 * group + 2], row[0], taylor[h], derivatives, field);
      for (size_t i = g * LANES; i < smaller((g + 1) * LANES, batch->count); i++) {
        double *to = a->groups.values + ((batch->first + i) * a->vectors + vector) * a->width;
        for (size_t k = 0; k < a->width; k++) to[k] += lanes_of(field + k)[i % LANES];
      }
    }
  }
}

static void series_values(const series_args *a) {
  for (size_t group = 0; group < a->groups.count; group++) {
    for (size_t first = a->groups.list[group].begin; first < (size_t)a->groups.list[group].end; first += BATCH) {
      point_batch batch;
      load_points(a, group, first, &batch);
      for (size_t v = 0; v < a->vectors; v++) {
        if (a->width == plane_field_width(a->is_cauchy, 0)) add_values(a, &batch, group, v, 0);
        else if (a->width == plane_field_width(a->is_cauchy, 1)) add_values(a, &batch, group, v, 1);
        else add_values(a, &batch, group, v, 2);
      }
    }
  }
}
