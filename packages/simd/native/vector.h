/* Vectors of LANES doubles, in the compiler's own vector types. */
#pragma once
#include <stdlib.h>
#include <string.h>

#include "loops.h"

typedef double vec __attribute__((vector_size(8 * LANES)));
typedef uint64_t vec_bits __attribute__((vector_size(8 * LANES)));

#define INLINE static inline __attribute__((always_inline))
/* A loop of fixed length that is written out, so that its arrays live in registers. */
#define UNROLLED _Pragma("GCC unroll 16") for

INLINE size_t smaller(size_t a, size_t b) { return a < b ? a : b; }
INLINE size_t round_up(size_t n, size_t step) { return (n + step - 1) / step * step; }
INLINE vec splat(double x) { return x - (vec){0}; }
INLINE void store(double *to, vec v) { memcpy(to, &v, sizeof v); }

INLINE vec load(const double *from) {
  vec v;
  memcpy(&v, from, sizeof v);
  return v;
}

/* Aligned room for `count` vectors, to be freed by the caller. */
INLINE vec *allocate(size_t count) { return aligned_alloc(64, round_up(count * sizeof(vec) + 1, 64)); }

#if LANES == 2
#define EACH_LANE(f, s) f(0, s), f(1, s)
#elif LANES == 4
#define EACH_LANE(f, s) f(0, s), f(1, s), f(2, s), f(3, s)
#else
#define EACH_LANE(f, s) f(0, s), f(1, s), f(2, s), f(3, s), f(4, s), f(5, s), f(6, s), f(7, s)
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

#define SWAP_BLOCKS(rows, s)                      \
  UNROLLED(int i = 0; i < LANES; i++) {           \
    if (i & s) continue;                          \
    const vec upper = rows[i], lower = rows[i + s]; \
    rows[i] = EVEN_RUNS(upper, lower, s);         \
    rows[i + s] = ODD_RUNS(upper, lower, s);      \
  }

INLINE void transpose(vec rows[LANES]) {
  SWAP_BLOCKS(rows, 1)
#if LANES > 2
  SWAP_BLOCKS(rows, 2)
#endif
#if LANES > 4
  SWAP_BLOCKS(rows, 4)
#endif
}

/* to[k] += the sum of the lanes of from[k]. Transposing first lets LANES sums share each addition. */
INLINE void add_lane_sums(double *to, const vec *from, size_t count) {
  size_t k = 0;
  for (; k + LANES <= count; k += LANES) {
    vec rows[LANES];
    UNROLLED(int i = 0; i < LANES; i++) rows[i] = from[k + i];
    transpose(rows);
    UNROLLED(int i = 1; i < LANES; i++) rows[0] += rows[i];
    store(to + k, load(to + k) + rows[0]);
  }
  for (; k < count; k++) {
    double sum = from[k][0];
    UNROLLED(int i = 1; i < LANES; i++) sum += from[k][i];
    to[k] += sum;
  }
}
