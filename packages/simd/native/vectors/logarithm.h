/* The logarithm of vectors of doubles. */
#pragma once
#include "groups.h"

#define HALF_LOG_TWO 0x1.62e42fefa39efp-2

/* With x = 2^e m and m in [√½, √2), log x = e log 2 + 2 artanh s. Returns s = (m − 1)/(m + 1). */
INLINE vec reduce_logarithm(vec x, vec *e) {
  const uint64_t one = 0x3FF0000000000000u, root_half = 0x3FE6A09E667F3BCDu, fraction = 0x000FFFFFFFFFFFFFu;
  const uint64_t two_to_the_52 = 0x4330000000000000u;
  const vec_bits bits = (vec_bits)x + (one - root_half);
  const vec m = (vec)((bits & fraction) + root_half);
  /* AVX2 cannot convert whole numbers of 64 bits, but the last bits of 2^52 count ones. */
  *e = (vec)(bits >> 52 | two_to_the_52) - (0x1p52 + 1023);
  return (m - 1) / (m + 1);
}

/* y = −½ log x for normal x > 0, to a few units in the last place. Each term of the series gains a factor of 34. */
INLINE void minus_half_logs(group y, const group x) {
  enum { TERMS = 10 };
  group s, s2, sum;
  EACH_OF_GROUP {
    vec e;
    s[v] = reduce_logarithm(x[v], &e);
    y[v] = -HALF_LOG_TWO * e;
    s2[v] = s[v] * s[v];
    sum[v] = splat(1.0 / (2 * TERMS - 1));
  }
  UNROLLED(int k = TERMS - 2; k >= 0; k--) {
    EACH_OF_GROUP sum[v] = sum[v] * s2[v] + 1.0 / (2 * k + 1);
  }
  EACH_OF_GROUP y[v] -= s[v] * sum[v];
}
