/** A convolution's coefficients on the finest scale, t_l = h ∫ K(h (l - y)) Φ(y) dy (Beylkin 1992, 5.4). */
import { FarfieldError } from "@farfield/core";
import { finiteFunction } from "../../callbacks.js";
import { autocorrelation } from "../../filters/moments.js";
import type { Wavelet } from "../../filters/wavelet.js";
import { nearestImage } from "../../nearest-image.js";
import { coarseEntry } from "./stencil.js";

export type Kernel = (x: number) => number;
type Coefficients = (l: number) => number;

/** The grid is halved at least this often, so that a chance zero of the kernel is not taken for convergence. */
const LEAST_DEPTH = 50;
/** Not far beyond this, the spacing underflows. */
const MOST_DEPTH = 900;

/** t_l = h K(lh), which has order 2M since Φ's moments vanish. The period counts samples. */
export function onePointRule(kernel: Kernel, h: number, period: number): Coefficients {
  const K = finiteFunction("kernel", kernel);
  return (l) => {
    const nearest = nearestImage(l, period);
    const x = h * nearest;
    // Half a period away, the kernel's two sides meet.
    return h * (2 * Math.abs(nearest) === period ? (K(x) + K(-x)) / 2 : K(x));
  };
}

/** How often the spacing must be halved before the cell about 0 holds nothing of the kernel's integral. */
function depthOf(kernel: Kernel, spacing: number): number {
  let largest = 0;
  for (let depth = 1; depth <= MOST_DEPTH; depth++) {
    const h = spacing / 2 ** depth;
    const mass = h * (Math.abs(kernel(h)) + Math.abs(kernel(-h)));
    if (mass === Infinity) break;
    if (Number.isNaN(mass)) [h, -h].forEach(finiteFunction("kernel", kernel));
    largest = Math.max(largest, mass);
    if (depth >= LEAST_DEPTH && mass <= Number.EPSILON * largest) return depth;
  }
  const remedy = "expected an integrable singularity. singularOperator regularizes powers of x";
  throw new FarfieldError("INVALID_ARGUMENT", `the kernel's integral about 0 does not converge; ${remedy}`);
}

/** The distance, in cells, from which the one-point rule no longer feels a singularity. Its error falls as l^-2M. */
function reachOf({ length, vanishingMoments }: Wavelet): number {
  return 4 * length + Math.min(512, Math.ceil(2 * Number.EPSILON ** (-0.5 / vanishingMoments)));
}

/**
 * The same for a kernel with a kink, a jump or an integrable singularity at 0. The one-point rule starts on a far finer
 * grid, and (5.2) carries the coefficients near 0 up from scale to scale. The kernel is never asked for its value at 0.
 */
export function refinedRule(kernel: Kernel, spacing: number, period: number, wavelet: Wavelet): Coefficients {
  const a = autocorrelation(wavelet);
  const reach = reachOf(wavelet);
  const withNear = (near: Float64Array, depth: number): Coefficients => {
    const finePeriod = period * 2 ** depth;
    const far = onePointRule(kernel, spacing / 2 ** depth, finePeriod);
    return (l) => near[nearestImage(l, finePeriod) + reach] ?? far(l);
  };
  let near = new Float64Array(2 * reach + 1);
  // The finest grid starts with nothing in its near cells, so these together must be negligible.
  for (let depth = depthOf(kernel, spacing) + Math.ceil(Math.log2(reach)); depth > 0; depth--) {
    const fine = withNear(near, depth);
    near = near.map((_, k) => coarseEntry(fine, a, k - reach));
  }
  return withNear(near, 0);
}
