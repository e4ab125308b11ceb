import { polynomialPower, polynomialProduct, type Fixed } from "./fixed-point.js";
import { COSINE, halfbandRoots, minimumPhaseFactor, roundFilter } from "./halfband.js";

/** How a pair of symmetric filters shares the zeros of the half-band filter (Cohen, Daubechies and Feauveau 1992). */
export interface Sharing {
  /** The order of each filter's zero at ξ = π. */
  readonly synthesisZeros: number;
  readonly analysisZeros: number;
  /** The root of P, counted from the left, that goes to the synthesis filter. With none, that is a B-spline's. */
  readonly root?: number;
}

const splines = (synthesisZeros: number, duals: number[]): [string, Sharing][] =>
  duals.map((analysisZeros) => [`${synthesisZeros}.${analysisZeros}`, { synthesisZeros, analysisZeros }]);

/** By the number in the wavelet's name. 4.4 is the 9/7 pair of JPEG 2000. */
export const BIORTHOGONAL_PAIRS: ReadonlyMap<string, Sharing> = new Map([
  ...splines(1, [1, 3, 5]),
  ...splines(2, [2, 4, 6, 8]),
  ...splines(3, [1, 3, 5, 7, 9]),
  ["4.4", { synthesisZeros: 4, analysisZeros: 4, root: 0 }],
  ["5.5", { synthesisZeros: 6, analysisZeros: 4, root: 0 }],
  ["6.8", { synthesisZeros: 6, analysisZeros: 8, root: 1 }],
]);

function symmetricFilter(zeros: number, factors: Fixed[][]): Float64Array {
  const mirrored = factors.map((factor) => factor.toReversed());
  return roundFilter(polynomialProduct(polynomialPower(COSINE, zeros), ...factors, ...mirrored));
}

/** The two low-pass filters, padded with zeros to one even length so that their delays add up to that length less 1. */
export function biorthogonalFilters(sharing: Sharing): { decLo: Float64Array; recLo: Float64Array } {
  const { synthesisZeros, analysisZeros, root } = sharing;
  const factors = halfbandRoots((synthesisZeros + analysisZeros) / 2).map(minimumPhaseFactor);
  const synthesis = symmetricFilter(synthesisZeros, root === undefined ? [] : factors.splice(root, 1));
  const analysis = symmetricFilter(analysisZeros, factors);
  const length = 2 * Math.ceil(Math.max(analysis.length, synthesis.length) / 2);
  const decLo = new Float64Array(length);
  const recLo = new Float64Array(length);
  decLo.set(analysis, Math.ceil((length - analysis.length) / 2));
  recLo.set(synthesis, Math.floor((length - synthesis.length) / 2));
  return { decLo, recLo };
}
