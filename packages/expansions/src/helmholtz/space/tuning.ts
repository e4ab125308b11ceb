// What a tolerance asks of boxes of one size: the degree of their expansions, and where the diagonal form is stable.
// Each rule finds the last term of a series that matters, relative to an undamped wave. The constants are measured.
import { outgoingFactors, regularFactors } from "@farfield/simd";
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import type { Shape } from "../../operators.js";
import { toleranceOf } from "../kernel.js";
import { transferSeries } from "./diagonal.js";
import { complexAt } from "./waves.js";

/** The least distance between the centres of boxes that meet through expansions. All lengths are in sides. */
export const NEAREST = 2;
/** A source lies up to this far from its box's centre. */
const RADIUS = Math.sqrt(3) / 2;
/** The targets that matter lie about this much nearer to it than their own box's centre does. */
const APPROACH = 0.27;
/** The errors of sums over those of the pair above, and over those of a pair in opposite corners, which is rare. */
const TYPICAL_TRUNCATION = 0.5;
const TYPICAL_BANDLIMIT = 0.05;
/** The error of a diagonal translation over the largest term of its transfer function. */
const TYPICAL_ROUNDING = Number.EPSILON;
/** Past this order the few points near corners carry the error, and each digit takes a third more terms. */
const CORNER_ORDER = 21;
/** A grid needs a harmonic of each symmetry. */
const LEAST_DEGREE = 2;

/** A derivative at either end steepens the error, which a lone cluster of sources shows most. */
export function orderFor(eps: number, { strengthWidth, fieldWidth }: Shape): number {
  const ofCharges = Math.ceil(-3 * Math.log10(eps) - 1e-3);
  return ofCharges + (strengthWidth > 2 ? 2 : 0) + (fieldWidth > 2 ? 1 : 0);
}

/** The last term above `allowed` in the expansion of R exp(iκ|R − r|)/|R − r| about R, for |r| = `inner` and |R| = `outer`. */
function lastTerm(kappa: Complex, inner: number, outer: number, allowed: number, most: number): number {
  const regular = regularFactors(most, complex.times(kappa, inner));
  const outgoing = outgoingFactors(most, complex.times(kappa, outer));
  const term = (n: number): number =>
    complex.abs(complexAt(regular, n)) * complex.abs(complexAt(outgoing, n)) * (inner / outer) ** n;
  let n = most;
  while (n > LEAST_DEGREE && term(n) <= allowed) n--;
  return n;
}

/** Whether so little of a wave crosses one box that such boxes need no far field. */
export const hasDecayed = (order: number, kappa: Complex): boolean =>
  Math.exp(-kappa.im) < 0.1 * toleranceOf(order);

/**
 * The degree for boxes at this distance: for small ones about 3.3 a digit, and 4.4 past the seventh; for large ones
 * 0.87 |κ| and a few more.
 */
export function degreeFor(order: number, kappa: Complex, distance = NEAREST): number {
  const most = Math.ceil(complex.abs(kappa) + 1.5 * order) + LEAST_DEGREE;
  const tolerance = toleranceOf(order + Math.max(order - CORNER_ORDER, 0) / 3);
  return lastTerm(kappa, RADIUS, distance - APPROACH, tolerance / TYPICAL_TRUNCATION, most);
}

/**
 * The last term of the transfer function over this distance, or undefined if its rounding would be too large. That goes
 * with its largest term, which falls with the distance. So a list's far boxes may be diagonal and its near ones not.
 */
export function stableBandwidth(order: number, kappa: Complex, distance: number): number | undefined {
  const tolerance = toleranceOf(order);
  // Later terms connect no two harmonics that matter.
  const most = 2 * degreeFor(order, kappa, distance);
  const bandwidth = lastTerm(kappa, 2 * RADIUS, distance, tolerance / TYPICAL_BANDLIMIT, most);
  const largest = Math.max(...transferSeries(kappa, distance, bandwidth).map(complex.abs));
  const rounding = TYPICAL_ROUNDING * largest * distance * Math.exp(2 * RADIUS * kappa.im);
  return rounding < tolerance ? bandwidth : undefined;
}
