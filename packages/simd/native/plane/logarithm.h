/* A vector logarithm, good to a few units in the last place. */
#pragma once
#include "../vector.h"

enum {
  SIDE_BY_SIDE = sizeof(vec) == 64 ? 2 : 4, /* vectors whose dependent chains of operations overlap */
  LOG_TERMS = 10,
};

/* result = −½ log x, for normal x > 0. With x = 2^e m and m in [√½, √2), log m = 2 atanh s for s = (m − 1)/(m + 1),
 * and each term of that series gains a factor of 34. */
INLINE void minus_half_logs(const vec x[SIDE_BY_SIDE], vec result[SIDE_BY_SIDE]) {
  const uint64_t one = 0x3FF0000000000000u, root_half = 0x3FE6A09E667F3BCDu, fraction = 0x000FFFFFFFFFFFFFu;
  const uint64_t two_to_the_52 = 0x4330000000000000u;
  const double half_log_two = 0.34657359027997264;
  vec s[SIDE_BY_SIDE], s2[SIDE_BY_SIDE], series[SIDE_BY_SIDE];
  UNROLLED(int g = 0; g < SIDE_BY_SIDE; g++) {
    const vec_bits bits = (vec_bits)x[g] + (one - root_half);
    const vec m = (vec)((bits & fraction) + root_half);
    /* AVX2 cannot convert whole numbers of 64 bits, but the last bits of 2^52 count ones. */
    const vec e = (vec)(bits >> 52 | two_to_the_52) - (0x1p52 + 1023);
    result[g] = -half_log_two * e;
    s[g] = (m - 1) / (m + 1);
    s2[g] = s[g] * s[g];
    series[g] = splat(1.0 / (2 * LOG_TERMS - 1));
  }
  UNROLLED(int k = LOG_TERMS - 2; k >= 0; k--) {
    UNROLLED(int g = 0; g < SIDE_BY_SIDE; g++) series[g] = series[g] * s2[g] + 1.0 / (2 * k + 1);
  }
  UNROLLED(int g = 0; g < SIDE_BY_SIDE; g++) result[g] -= s[g] * series[g];
}
