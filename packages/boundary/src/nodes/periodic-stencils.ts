// Local formulas on an even periodic grid: interpolation, differentiation, and the corrections of singular kernels.
import { IntList, memoize, wrap } from "@farfield/core/internal";
import { kapurRokhlinWeights } from "@farfield/quadrature";
import { ORDER } from "../curves/legendre.js";
import type { Corrections } from "./corrections.js";
import type { CurveNodes } from "./discretization.js";
import type { LaplaceKernel } from "./laplace-kernels.js";

/** The nodes that a stencil takes on each side. */
const REACH = 20;
const SPAN = 2 * REACH + 1;

/** The barycentric weights of SPAN even points, (−1)^k times a binomial, with 1 in the middle. */
const barycentric = memoize(1, () => {
  const weights = new Float64Array(SPAN).fill(1);
  for (let k = 1; k <= REACH; k++) {
    weights[REACH + k] = (-weights[REACH + k - 1] * (REACH + 1 - k)) / (REACH + k);
    weights[REACH - k] = weights[REACH + k];
  }
  return weights;
});

/** The central difference of order 2 REACH, for a unit step. */
const difference = memoize(1, () =>
  barycentric().map((weight, at) => (at === REACH ? 0 : weight / (REACH - at))),
);

/** The correction ρ of Kapur and Rokhlin (1994) for φ(t) log |t| with φ known, for a unit step. */
const logCorrection = memoize(1, () => kapurRokhlinWeights("product", 2 * REACH + 3).weights);

/** Writes to `out` the interpolant of one period's values at a place that is counted in steps. */
export function interpolatePeriodic(values: Float64Array, place: number, out: Float64Array): void {
  const weights = barycentric();
  const width = out.length;
  const first = Math.round(place) - REACH;
  let total = 0;
  out.fill(0);
  for (let k = 0; k < SPAN; k++) {
    const term = weights[k] / (place - (first + k) || 1e-100);
    const at = width * wrap(first + k, values.length / width);
    for (let part = 0; part < width; part++) out[part] += term * values[at + part];
    total += term;
  }
  for (let part = 0; part < width; part++) out[part] /= total;
}

/** The derivative of one period's values, for a unit step. */
export function differentiatePeriodic(values: Float64Array): Float64Array {
  const weights = difference();
  return values.map((_, i) => {
    let slope = 0;
    for (let k = 0; k < SPAN; k++) slope += weights[k] * values[wrap(i + k - REACH, values.length)];
    return slope;
  });
}

/** Entry k of row i's stencil, which lies in column j. It belongs to the last of `width` matrices. */
interface Stencil {
  readonly width: number;
  readonly entry: (i: number, j: number, k: number) => number;
}

/**
 * The single layer is split as in section 6 of Kapur and Rokhlin: log r is log |t − t_i|, which ρ corrects, and a
 * smooth part that tends to the logarithm of the speed. Once its constant is taken out, Cauchy's integrand is smooth,
 * and the term that the plain sum omits is a derivative.
 */
function stencilOf(kernel: "single" | "cauchy", { weights }: CurveNodes): Stencil {
  const [rho, slopes] = [logCorrection(), difference()];
  if (kernel === "cauchy") return { width: 2, entry: (_i, _j, k) => -slopes[k] / (2 * Math.PI) };
  return {
    width: 1,
    entry: (i, j, k) => (-(rho[k] + (k === REACH ? Math.log(weights[i]) : 0)) * weights[j]) / (2 * Math.PI),
  };
}

/** Each curve must have a multiple of ORDER nodes. */
export function periodicCorrections(
  nodes: CurveNodes,
  kernel: LaplaceKernel,
  carrying: (curve: number) => boolean,
): Corrections {
  const starts = new Int32Array(nodes.weights.length + 1);
  if (kernel === "double")
    return { width: 1, starts, columns: new Int32Array(0), values: new Float64Array(0) };
  const { width, entry } = stencilOf(kernel, nodes);
  const columns = new IntList();
  const mostBlocks = Math.ceil((SPAN - 1) / ORDER) + 1;
  const values = new Float64Array(nodes.weights.length * mostBlocks * width * ORDER);
  for (let i = 0, curve = 0; i < nodes.weights.length; i++) {
    if (i === nodes.starts[curve + 1]) curve++;
    const [first, end] = [nodes.starts[curve], nodes.starts[curve + 1]];
    for (let k = 0; k < SPAN && carrying(curve); k++) {
      const j = first + wrap(i - first + k - REACH, end - first);
      if (k === 0 || j % ORDER === 0) columns.push(j - (j % ORDER));
      values[(columns.length * width - 1) * ORDER + (j % ORDER)] = entry(i, j, k);
    }
    starts[i + 1] = columns.length;
  }
  return { width, starts, columns: columns.toArray(), values };
}
