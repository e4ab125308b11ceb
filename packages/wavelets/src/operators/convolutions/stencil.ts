import { wrap } from "@farfield/core/internal";
import { addCirculantProduct } from "../non-standard/circulant.js";

/** The convolution (Tu)_i = Σ_l r_l u_{i-l}, where r_l is `values[l - first]`. */
export interface Stencil {
  readonly first: number;
  readonly values: Float64Array;
}

/** r_l for any l. */
export function stencilAt({ first, values }: Stencil, l: number): number {
  return l >= first && l < first + values.length ? values[l - first] : 0;
}

/** The first column of the stencil's circulant matrix. */
export function wrapStencil({ first, values }: Stencil, period: number): Float64Array {
  const column = new Float64Array(period);
  values.forEach((value, k) => (column[wrap(wrap(first, period) + k, period)] += value));
  return column;
}

/**
 * One entry of the stencil on the next coarser scale, t_l = r_{2l} + ½ Σ_{n odd} a_n (r_{2l-n} + r_{2l+n}), where a is
 * the filter's autocorrelation (Beylkin 1992, 5.2). It lacks the factor 2^order of a homogeneous operator on a unit grid.
 */
export function coarseEntry(r: (l: number) => number, a: Float64Array, l: number): number {
  let sum = 0;
  for (let n = a.length - 1; n > 0; n -= 2) sum += a[n] * (r(2 * l - n) + r(2 * l + n));
  return r(2 * l) + sum / 2;
}

/** The stencil's image of a periodic vector. */
export function applyStencil({ first, values }: Stencil, x: Float64Array): Float64Array {
  const period = x.length;
  const y = new Float64Array(period);
  const shifts = Int32Array.from(values, (_, k) => wrap(-first - k, period));
  addCirculantProduct({ period, shifts, weights: values }, x, y);
  return y;
}
