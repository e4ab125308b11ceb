/* Groups of vectors of doubles, whose chains of dependent operations overlap, and polynomials on them. */
#pragma once
#include "vector.h"

typedef vec group[GROUP];
#define EACH_OF_GROUP UNROLLED(int v = 0; v < GROUP; v++)

enum { SHORT_SERIES = 7 /* terms */ };

/* The even and the odd terms of a long series go side by side, as one chain of dependent steps would leave the units
 * half idle. A short chain overlaps with its neighbours, and needs half the registers. */
INLINE void evaluate_series(group y, const group x, series s) {
  if (s.length <= SHORT_SERIES) {
    group sum;
    EACH_OF_GROUP sum[v] = splat(s.terms[s.length - 1]);
    for (size_t k = s.length - 1; k > 0; k--) EACH_OF_GROUP sum[v] = sum[v] * x[v] + s.terms[k - 1];
    EACH_OF_GROUP y[v] = sum[v];
    return;
  }
  size_t k = (s.length - 1) / 2 * 2;
  group square, even, odd;
  EACH_OF_GROUP {
    square[v] = x[v] * x[v];
    even[v] = splat(s.terms[k]);
    odd[v] = splat(k + 1 < s.length ? s.terms[k + 1] : 0);
  }
  for (; k > 0; k -= 2) {
    EACH_OF_GROUP even[v] = even[v] * square[v] + s.terms[k - 2];
    EACH_OF_GROUP odd[v] = odd[v] * square[v] + s.terms[k - 1];
  }
  EACH_OF_GROUP y[v] = odd[v] * x[v] + even[v];
}
