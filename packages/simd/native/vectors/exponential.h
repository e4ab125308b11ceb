/* The two factors of exp(ikr) for a complex k: a phase and a decay. */
#pragma once
#include <math.h>

#include "groups.h"

static const double INVERSE_FACTORIALS[] = {
    1.0, 1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
    1 / 39916800.0, 1 / 479001600.0, 1 / 6227020800.0, 1 / 87178291200.0, 1 / 1307674368000.0, 1 / 20922789888000.0,
    1 / 355687428096000.0, 1 / 6402373705728000.0, 1 / 121645100408832000.0, 1 / 2432902008176640000.0,
    1 / 51090942171709440000.0,
};

/* Adding this rounds to an integer, and leaves that in the last bits. */
#define ROUNDER 0x1.8p52
/* That works up to this size. Of more half turns, rounding has left no phase, and callers take it to be 0. */
#define MOST_HALF_TURNS 0x1p51

/* cos πx and sin πx to a few units in the last place, by their series within a quarter turn. Each half turn that was
 * taken off changes the signs. */
INLINE void cis_pi(vec x, vec *cosine, vec *sine) {
  const vec rounded = x + ROUNDER, angle = M_PI * (x - (rounded - ROUNDER)), square = -angle * angle;
  vec even = splat(INVERSE_FACTORIALS[20]), odd = splat(INVERSE_FACTORIALS[21]);
  UNROLLED(int n = 18; n >= 0; n -= 2) {
    even = even * square + INVERSE_FACTORIALS[n];
    odd = odd * square + INVERSE_FACTORIALS[n + 1];
  }
  const vec_bits sign = (vec_bits)rounded << 63;
  *cosine = (vec)((vec_bits)even ^ sign);
  *sine = (vec)((vec_bits)(odd * angle) ^ sign);
}

/* exp(−x) = 2^n exp(rest) for x ≥ 0, where |rest| ≤ (log 2)/2 and n is in the last bits of `rounded`. */
typedef struct {
  vec rounded, rest;
} reduced_decay;

INLINE reduced_decay reduce_decay(vec x) {
  const vec rounded = ROUNDER - x * 0x1.71547652b82fep0, n = rounded - ROUNDER;
  return (reduced_decay){rounded, (-x - n * 0x1.62e42fee00000p-1) - n * 0x1.a39ef35793c76p-33};
}

/* exp(−x) from exp(rest), or 0 where it nears underflow. */
INLINE vec restore_decay(vec x, vec rounded, vec of_rest) {
  return keep((vec)((vec_bits)of_rest + ((vec_bits)rounded << 52)), (vec_bits)(x < 690));
}

/* exp(−x), to a few units in the last place. */
INLINE vec decay(vec x) {
  const reduced_decay reduced = reduce_decay(x);
  vec sum = splat(INVERSE_FACTORIALS[13]);
  UNROLLED(int k = 12; k >= 0; k--) sum = sum * reduced.rest + INVERSE_FACTORIALS[k];
  return restore_decay(x, reduced.rounded, sum);
}

/* y = exp(−x), as accurate as the caller's polynomial for exp(rest). */
INLINE void decays(group y, const group x, series exponential) {
  group rounded, rest;
  EACH_OF_GROUP {
    const reduced_decay reduced = reduce_decay(x[v]);
    rounded[v] = reduced.rounded, rest[v] = reduced.rest;
  }
  evaluate_series(y, rest, exponential);
  EACH_OF_GROUP y[v] = restore_decay(x[v], rounded[v], y[v]);
}
