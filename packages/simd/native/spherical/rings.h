/* Diagonal translations on one ring of directions; the twin is src/spherical/rings.ts. Memory sets the pace, so
 * the vectors have one width on every instruction set, which keeps the rings short. */
#pragma once
#include "../vectors/vector.h"
#include "loops.h"

typedef double arc __attribute__((vector_size(sizeof(double) * AZIMUTHS_AT_ONCE), aligned(sizeof(double)), may_alias));

#define EACH_QUADRANT UNROLLED(int q = 0; q < 4; q++)

/* Writes the Walsh-Hadamard transform of four arcs, `stride` apart. */
INLINE void unfold(arc *to, size_t stride, const arc x[4]) {
  const arc a = x[0] + x[1], b = x[0] - x[1], c = x[2] + x[3], d = x[2] - x[3];
  to[0] = a + c, to[stride] = b + d, to[2 * stride] = a - c, to[3 * stride] = b - d;
}

static bool ring_products(const ring_products_args *a) {
  const size_t arcs = a->azimuths / (4 * AZIMUTHS_AT_ONCE), part = 4 * arcs, row = 2 * part;
  arc *signatures = (arc *)a->signatures, *sums = (arc *)a->sums;
  const arc *factors[2] = {(const arc *)a->factors, (const arc *)a->opposite};
  for (size_t p = 0; p < 2 * a->signature_count; p++) {
    for (arc *x = signatures + p * part, *end = x + arcs; x < end; x++)
      unfold(x, arcs, (arc[]){x[0], x[arcs], x[2 * arcs], x[3 * arcs]});
  }
  for (size_t s = 0; s < a->sum_count; s++) {
    for (size_t k = 0; k < arcs; k++) {
      arc re[4], im[4];
      EACH_QUADRANT re[q] = im[q] = (arc){0};
      for (size_t t = a->starts[s]; t < (size_t)a->starts[s + 1]; t++) {
        const int32_t code = a->terms[2 * t + 1];
        const arc *signature = signatures + a->terms[2 * t] * row + k;
        const arc *factor = factors[(code >> 2) & 1] + (code >> 3) * row + k;
        EACH_QUADRANT {
          const arc *x = signature + q * arcs, *y = factor + (q ^ (code & 3)) * arcs;
          re[q] = re[q] + x[0] * y[0] - x[part] * y[part];
          im[q] = im[q] + x[0] * y[part] + x[part] * y[0];
        }
      }
      unfold(sums + s * row + k, arcs, re);
      unfold(sums + s * row + part + k, arcs, im);
    }
  }
  return true;
}
