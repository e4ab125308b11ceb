/* Vectors of LANES numbers, in the compiler's own vector types. */
#pragma once
#include <stdlib.h>
#include <string.h>

#include "../loops.h"

#if SINGLE
typedef float real;
typedef uint32_t real_bits;
#else
typedef double real;
typedef uint64_t real_bits;
#endif

typedef real vec __attribute__((vector_size(sizeof(real) * LANES)));
typedef real_bits vec_bits __attribute__((vector_size(sizeof(real) * LANES)));

enum { GROUP = sizeof(vec) == 64 ? 2 : 4 /* vectors whose dependent chains of operations run side by side */ };

/* A loop of fixed length that is written out, so that its arrays live in registers. */
#define UNROLLED _Pragma("GCC unroll 16") for

INLINE size_t smaller(size_t a, size_t b) { return a < b ? a : b; }
INLINE size_t round_up(size_t n, size_t step) { return (n + step - 1) / step * step; }
INLINE vec splat(real x) { return x - (vec){0}; }
INLINE real *lanes_of(vec *vectors) { return (real *)vectors; }
INLINE void store(real *to, vec v) { memcpy(to, &v, sizeof v); }

INLINE vec load(const real *from) {
  vec v;
  memcpy(&v, from, sizeof v);
  return v;
}

/* Aligned room for `count` vectors, to be freed by the caller. */
INLINE vec *allocate(size_t count) { return aligned_alloc(64, round_up(count * sizeof(vec) + 1, 64)); }

/* A mask is what a comparison gives: all the bits of a lane, or none. */
INLINE vec keep(vec x, vec_bits mask) { return (vec)((vec_bits)x & mask); }
INLINE vec_bits choose_bits(vec_bits mask, vec_bits yes, vec_bits no) { return (yes & mask) | (no & ~mask); }
INLINE vec choose(vec_bits mask, vec yes, vec no) { return (vec)choose_bits(mask, (vec_bits)yes, (vec_bits)no); }
INLINE vec at_least(vec x, real least) { return choose((vec_bits)(x > least), x, splat(least)); }

INLINE bool has_any(vec_bits mask) {
  real_bits any = 0;
  UNROLLED(int i = 0; i < LANES; i++) any |= mask[i];
  return any != 0;
}

INLINE vec square_root(vec x) {
  real lanes[LANES];
  store(lanes, x);
  for (int i = 0; i < LANES; i++) lanes[i] = __builtin_sqrt(lanes[i]);
  return load(lanes);
}

#define TWO_LANES(f, i, s) f(i, s), f(i + 1, s)
#define FOUR_LANES(f, i, s) TWO_LANES(f, i, s), TWO_LANES(f, i + 2, s)
#define EIGHT_LANES(f, i, s) FOUR_LANES(f, i, s), FOUR_LANES(f, i + 4, s)
#if LANES == 2
#define EACH_LANE(f, s) TWO_LANES(f, 0, s)
#elif LANES == 4
#define EACH_LANE(f, s) FOUR_LANES(f, 0, s)
#elif LANES == 8
#define EACH_LANE(f, s) EIGHT_LANES(f, 0, s)
#else
#define EACH_LANE(f, s) EIGHT_LANES(f, 0, s), EIGHT_LANES(f, 8, s)
#endif

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (vec_bits){__VA_ARGS__})
#endif

/* Of the runs of s lanes in a and b: the even ones interleaved, and the odd ones. */
#define EVEN_LANE(i, s) ((i) & (s) ? LANES + (i) - (s) : (i))
#define ODD_LANE(i, s) ((i) & (s) ? LANES + (i) : (i) + (s))
#define EVEN_RUNS(a, b, s) SHUFFLE(a, b, EACH_LANE(EVEN_LANE, s))
#define ODD_RUNS(a, b, s) SHUFFLE(a, b, EACH_LANE(ODD_LANE, s))

/* For a vector of interleaved complex numbers. */
#define PARTNER_LANE(i, s) ((i) ^ (s))
INLINE vec swap_parts(vec z) { return SHUFFLE(z, z, EACH_LANE(PARTNER_LANE, 1)); }
INLINE vec alternate(real even, real odd) { return EVEN_RUNS(splat(even), splat(odd), 1); }

/* Expands step(s) for s = 1, 2, 4, … below LANES. Shuffles need their patterns as constants. */
#if LANES == 2
#define EACH_RUN_LENGTH(step) step(1)
#elif LANES == 4
#define EACH_RUN_LENGTH(step) step(1) step(2)
#elif LANES == 8
#define EACH_RUN_LENGTH(step) step(1) step(2) step(4)
#else
#define EACH_RUN_LENGTH(step) step(1) step(2) step(4) step(8)
#endif

INLINE void transpose(vec rows[LANES]) {
#define SWAP_BLOCKS(s)                              \
  UNROLLED(int i = 0; i < LANES; i++) {             \
    if (i & s) continue;                            \
    const vec upper = rows[i], lower = rows[i + s]; \
    rows[i] = EVEN_RUNS(upper, lower, s);           \
    rows[i + s] = ODD_RUNS(upper, lower, s);        \
  }
  EACH_RUN_LENGTH(SWAP_BLOCKS)
}

/* Lane k is the sum of the lanes of from[k], for k under `count`, which is at most LANES. Folding the vectors
 * into each other lets their sums share each addition. */
INLINE vec lane_sums(const vec *from, int count) {
  vec rows[LANES];
  UNROLLED(int i = 0; i < LANES; i++) rows[i] = from[i < count ? i : 0];
#define FOLD(s)                                                           \
  UNROLLED(int i = 0; i < LANES; i += 2 * s) {                            \
    const vec other = rows[i + s < count ? i + s : i];                    \
    rows[i] = EVEN_RUNS(rows[i], other, s) + ODD_RUNS(rows[i], other, s); \
  }
  EACH_RUN_LENGTH(FOLD)
  return rows[0];
}

/* Reads LANES doubles, times `scale`, whatever the precision. */
INLINE vec load_doubles(const double *from, double scale) {
  double wide __attribute__((vector_size(sizeof(double) * LANES)));
  memcpy(&wide, from, sizeof wide);
  return __builtin_convertvector(wide * scale, vec);
}

INLINE void add_to_doubles(double *restrict to, vec v, double scale) {
  real lanes[LANES];
  store(lanes, v);
  for (int i = 0; i < LANES; i++) to[i] += scale * lanes[i];
}
