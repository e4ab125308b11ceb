// A skeleton point stands for the redundant points that it interpolates, and an error in its row or column of the
// active matrix reaches them all. Its weight is that magnification: about the norm of its row of the product of the
// interpolations so far. Edges, whose errors are of first order, are compressed in the norm of these weights.
// On 63³ at an `eps` of 1e-3, that makes ‖A − F‖ four times smaller for the same top skeleton.
import {
  imaginaryAt,
  placeOf,
  realAt,
  widthOf,
  type Dense,
  type Interpolation,
} from "@farfield/linalg/internal";
import type { Coupling } from "./coupling.js";

function scaleEntries(a: Dense, factorAt: (i: number, j: number) => number): void {
  const width = widthOf(a);
  for (let j = 0; j < a.columns; j++) {
    const start = placeOf(a, 0, j);
    for (let i = 0; i < a.rows; i++) {
      const factor = factorAt(i, j);
      for (let part = 0; part < width; part++) a.data[start + width * i + part] *= factor;
    }
  }
}

/** Has `interpolate` work on the coupling times the weights, on both sides, and takes them out of its result. */
export function interpolateWeighted(
  { outer, unknowns }: Coupling,
  weights: Float64Array,
  interpolate: () => Interpolation,
): Interpolation {
  const local = Float64Array.from(unknowns, (unknown) => weights[unknown]);
  const [n, neighbours] = [outer.columns, unknowns.length - outer.columns];
  const ofRows = Float64Array.from({ length: outer.rows }, (_, i) => local[n + (i % neighbours)]);
  scaleEntries(outer, (i, j) => ofRows[i] * local[j]);
  const { order, coefficients: t } = interpolate();
  scaleEntries(t, (i, j) => local[order[i]] / local[order[t.rows + j]]);
  return { order, coefficients: t };
}

/** The skeleton's new weights. `unknowns` are the redundant ones, and then the skeleton. */
export function skeletonWeights(t: Dense, unknowns: Int32Array, weights: Float64Array): Float64Array {
  const squares = Float64Array.from(unknowns.subarray(t.columns), (unknown) => weights[unknown] ** 2);
  for (let j = 0; j < t.columns; j++) {
    const square = weights[unknowns[j]] ** 2;
    for (let i = 0; i < t.rows; i++)
      squares[i] += square * (realAt(t, i, j) ** 2 + imaginaryAt(t, i, j) ** 2);
  }
  return squares.map(Math.sqrt);
}
