/* The fields that an analytic function f stands for; the twin is plane/fields.ts. */
#pragma once
#include "../vectors/complex.h"
#include "loops.h"

/* Adds ab, which is the k-th derivative of f, to the fields: those of f itself, or those of its real part. */
INLINE void add_derivative(vec *field, bool is_cauchy, int k, cvec a, cvec b) {
  vec *to = field + (k == 0 ? 0 : plane_field_width(is_cauchy, k - 1));
  to[0] = to[0] + a.re * b.re - a.im * b.im;
  if (is_cauchy) to[1] = to[1] + a.re * b.im + a.im * b.re;
  else if (k > 0) to[1] = to[1] - a.re * b.im - a.im * b.re;
  if (!is_cauchy && k == 2) to[2] = to[2] - a.re * b.re + a.im * b.im;
}
