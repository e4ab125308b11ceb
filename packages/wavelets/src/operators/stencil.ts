import { loops } from "@farfield/simd";

/** The convolution (Tu)_i = Σ_l r_l u_{i-l}, where r_l is `values[l - first]`. */
export interface Stencil {
  readonly first: number;
  readonly values: Float64Array;
}

/** The index from 0 to `period` - 1 that stands for l. */
export function wrap(l: number, period: number): number {
  return ((l % period) + period) % period;
}

/**
 * The stencil on the next coarser scale, t_l = r_{2l} + ½ Σ_{n odd} a_n (r_{2l-n} + r_{2l+n}), where a is the filter's
 * autocorrelation (Beylkin 1992, 5.2). It lacks the factor 2^order of a homogeneous operator on a unit grid.
 */
export function coarsenStencil({ first, values }: Stencil, a: Float64Array): Stencil {
  const reach = a.length - 1;
  const r = (l: number): number => (l >= first && l < first + values.length ? values[l - first] : 0);
  const start = Math.ceil((first - reach) / 2) + 0;
  const coarse = new Float64Array(Math.floor((first + values.length - 1 + reach) / 2) - start + 1);
  for (let k = 0; k < coarse.length; k++) {
    const centre = 2 * (start + k);
    let sum = 0;
    for (let n = reach; n > 0; n -= 2) sum += a[n] * (r(centre - n) + r(centre + n));
    coarse[k] = r(centre) + sum / 2;
  }
  return { first: start, values: coarse };
}

/** The stencil's image of a periodic vector. */
export function applyStencil({ first, values }: Stencil, from: Float64Array): Float64Array {
  const to = new Float64Array(from.length);
  const shifts = Int32Array.from(values, (_, k) => wrap(-first - k, from.length));
  loops().sumShifts({ from, to, lines: 1, shifts, weights: values, accumulate: false });
  return to;
}
