// Projection onto polynomials of degree k (Martinsson and Rokhlin 2007, eq. 6.2). With P = P_k and
// G = (x² − 1) P′/(k + 1) = P_{k+1} − x P, the kernel of Christoffel and Darboux is
//
//   (k + 1)/2 · [P(x) P(y) + (G(x) P(y) − P(x) G(y))/(x − y)],
//
// which takes two sums of 1/(x − y). Near the ends, P_{k+1} in place of G would cancel against P.
import { checkInteger, checkOptions, invalidArgument, toValues, type Numbers } from "@farfield/core/internal";
import { sumOf } from "@farfield/linalg/internal";
import { toCoordinates } from "@farfield/tree/internal";
import { checkLineEps, refuseOverflow } from "./checks.js";
import { cauchyKernel } from "./kernels.js";
import { compress, compressionFor } from "./operator.js";

/** A step is at most half a wavelength, and π^32/32! is far below the last digit. */
const TAYLOR_TERMS = 32;
/** Rounding a node moves P by k units in the last place, and the n steps add about √n more. */
const ROUNDING = 1.5e-15;

export interface LegendreOptions {
  /** Those of `gaussLegendre(n)`, on [−1, 1]. */
  readonly nodes: Numbers;
  readonly weights: Numbers;
  /** The highest degree that is kept, below n. */
  readonly degree: number;
  /** The l2 error allowed, relative to the values given, down to 1.5e-15 (degree + √n) or 1e-13. The default is 1e-6. */
  readonly eps?: number;
}

export interface LegendreProjector {
  /** From a function's values at the nodes to those of its projection. */
  apply(values: Numbers): Float64Array;
}

/** P_k and its slope at x + h from those at x, by the Taylor series that Legendre's equation gives. */
function stepLegendre(k: number, x: number, h: number, [value, slope]: readonly number[]): number[] {
  if (h === 0) return [value, slope];
  const ratio = h / ((1 - x) * (1 + x));
  let [before, last] = [value, slope * h];
  let [total, derivative] = [before + last, last];
  for (let m = 0; m < TAYLOR_TERMS; m++) {
    const next =
      (ratio * (2 * x * (m + 1) * last + ((m - k) * (m + k + 1) * h * before) / (m + 1))) / (m + 2);
    before = last;
    last = next;
    total += next;
    derivative += (m + 2) * next;
  }
  return [total, derivative / h];
}

/** Steps outward from 0, in O(n + k) where the recurrence in the degree takes O(nk). */
function legendreAtNodes(k: number, nodes: Float64Array): { values: Float64Array; slopes: Float64Array } {
  const n = nodes.length;
  const [values, slopes] = [new Float64Array(n), new Float64Array(n)];
  let evenAtZero = 1;
  for (let m = 2; m <= k; m += 2) evenAtZero *= (1 - m) / m;
  const sign = k % 2 === 0 ? 1 : -1;
  let jet = sign > 0 ? [evenAtZero, 0] : [0, k * evenAtZero];
  for (let i = n >> 1, x = 0; i < n; x = nodes[i++]) {
    jet = stepLegendre(k, x, nodes[i] - x, jet);
    [values[n - 1 - i], slopes[n - 1 - i]] = [sign * jet[0], -sign * jet[1]];
    [values[i], slopes[i]] = jet;
  }
  return { values, slopes };
}

/** Gauss's nodes are symmetric, and within a twentieth of their spacing of Tricomi's first guess. */
function checkGaussNodes(nodes: Float64Array): void {
  const n = nodes.length;
  checkInteger("the number of nodes", n, 1);
  const isOff = (x: number, i: number): boolean =>
    x !== -nodes[n - 1 - i] || !(Math.abs((Math.acos(-x) * (n + 0.5)) / Math.PI - (i + 0.75)) < 0.05);
  const i = nodes.findIndex(isOff);
  if (i >= 0) throw invalidArgument(`nodes[${i}]`, nodes[i], `that of gaussLegendre(${n})`);
}

/** Plans the orthogonal projection in L²[−1, 1] onto polynomials up to a degree. Both steps take O(n) time. */
export function legendreProjector(options: LegendreOptions): LegendreProjector {
  checkOptions("options", options, ["nodes", "weights", "degree", "eps"]);
  const nodes = toCoordinates("nodes", options.nodes, 1);
  checkGaussNodes(nodes);
  const weights = toValues("weights", options.weights, nodes.length, "one for each point").slice();
  const k = checkInteger("degree", options.degree, 0, nodes.length - 1);
  const eps = checkLineEps(options.eps, ROUNDING * (k + Math.sqrt(nodes.length)));
  const cauchy = compress(cauchyKernel, { sources: nodes }, compressionFor(eps));
  const { values: P, slopes } = legendreAtNodes(k, nodes);
  const G = nodes.map((x, i) => ((x - 1) * (x + 1) * slopes[i]) / (k + 1));
  const diagonal = P.map((value, i) => k * value * value - slopes[i] * G[i]);
  return {
    apply(values) {
      const given = toValues("values", values, weights.length, "one for each point");
      const q = given.map((f, i) => ((k + 1) / 2) * weights[i] * f);
      const [qP, qG] = [P, G].map((factors) => q.map((charge, i) => charge * factors[i]));
      const [ofP, ofG, moment] = [cauchy.apply(qP), cauchy.apply(qG), sumOf(qP)];
      return refuseOverflow(q.map((own, i) => P[i] * (moment - ofG[i]) + G[i] * ofP[i] + diagonal[i] * own));
    },
  };
}
