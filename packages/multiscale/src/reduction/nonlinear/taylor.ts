/** The Taylor coefficients ∂^α T / α! of a table at each of its points, by differences. */
import { lagrangePolynomials } from "../../algebra/lagrange.js";
import type { StateGrid } from "./grid.js";

/** A multi-index α. Its `axis` is its last with a power above 0. */
export interface Monomial {
  readonly degree: number;
  readonly axis: number;
  readonly power: number;
  /** The places in the list of α with that power lowered by 1, and with it lowered to 0. */
  readonly lower: number;
  readonly base: number;
}

/** All multi-indices up to a degree, in the order of their degrees. So α = 0 is first, and the axes follow. */
export function monomialsTo(degree: number, dimension: number): Monomial[] {
  const list: Monomial[] = [{ degree: 0, axis: 0, power: 0, lower: 0, base: 0 }];
  for (let lower = 0; lower < list.length && list[lower].degree < degree; lower++) {
    const from = list[lower];
    for (let axis = from.axis; axis < dimension; axis++) {
      const isSame = axis === from.axis;
      const [power, base] = isSame ? [from.power + 1, from.base] : [1, lower];
      list.push({ degree: from.degree + 1, axis, power, lower, base });
    }
  }
  return list;
}

/** Sets `to` to the `power`-th derivative of `from` along an axis, over power!. */
export type Differentiator = (to: Float64Array, from: Float64Array, axis: number, power: number) => void;

/** Differences over `width` samples, which are centred where the box allows. */
export function differentiator(grid: StateGrid, width: number): Differentiator {
  const { samples, channels, count, spans } = grid;
  const offsets = Array.from({ length: width }, (_, j) => j);
  const stencils = offsets.map((centre) => {
    const polynomials = lagrangePolynomials(offsets.map((j) => j - centre));
    return offsets.map((power) => Float64Array.from(polynomials, (coefficients) => coefficients[power]));
  });

  return (to, from, axis, power) => {
    const stride = grid.strideOf(axis);
    const scale = ((samples - 1) / spans[axis]) ** power;
    for (let point = 0; point < count; point++) {
      const index = Math.floor(point / stride) % samples;
      const centre = index - Math.max(0, Math.min(index - (width >> 1), samples - width));
      const weights = stencils[centre][power];
      const first = (point - centre * stride) * channels;
      for (let c = 0; c < channels - 1; c++) {
        let sum = 0;
        for (let j = 0, at = first + c; j < width; j++, at += stride * channels) sum += weights[j] * from[at];
        to[point * channels + c] = scale * sum;
      }
    }
  };
}
