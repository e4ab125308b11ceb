import { FarfieldError, type Numbers } from "@farfield/core";
import {
  checkChoice,
  checkEps,
  checkFinite,
  checkInteger,
  checkOptions,
  toFloat64,
  toValues,
} from "@farfield/core/internal";
import { ifft } from "@farfield/linalg";
import { maxNorm, sumOf } from "@farfield/linalg/internal";
import { complex } from "@farfield/special/internal";
import { nearestImage } from "@farfield/wavelets/internal";
import { planSplineSum } from "./spline-sum.js";

/** Those of `nufft1`, on a line. */
export interface CotangentNufftOptions {
  /** The period is 2π, and points may lie outside it. */
  readonly points: Numbers;
  /** Complex, one for each point. */
  readonly strengths: Numbers;
  /** The count m. They run from k = -floor(m/2) upward. */
  readonly modes: number;
  /** The bound on the relative l2 error. The default is 1e-6. */
  readonly eps?: number;
  /** The sign of the exponent. The default is -1. */
  readonly sign?: 1 | -1;
}

function checkPhases(points: Float64Array, modes: number, eps: number): void {
  const rounding = (Number.EPSILON * modes * maxNorm(points)) / 2;
  if (eps >= rounding) return;
  const least = `${rounding.toExponential(1)}, the rounding of the phases of ${modes} modes at these points`;
  throw new FarfieldError("UNREACHABLE_TOLERANCE", `eps is ${eps}; expected at least ${least}`);
}

/**
 * F_k = Σ_n c_n exp(±ik x_n), through the cotangent kernel (Dutt and Rokhlin 1995; Cramer 1996, section 3.3.2). With
 * u = ±mx/2π, and f = c exp(±ik₀x) for the lowest mode k₀, F is the discrete Fourier transform of
 * g_l = (1/m) Σ_n f_n exp(iπu_n) sin(πu_n) (cot(π(u_n - l)/m) - i), which is a periodic spline sum.
 */
export function cotangentNufft(options: CotangentNufftOptions): Float64Array {
  checkOptions("options", options, ["points", "strengths", "modes", "eps", "sign"]);
  const points = toFloat64("points", options.points);
  checkFinite("points", points);
  const strengths = toValues("strengths", options.strengths, 2 * points.length, "two for each point");
  const m = checkInteger("modes", options.modes, 1);
  const sign = checkChoice("sign", options.sign ?? -1, [1, -1]);
  const eps = checkEps(options.eps ?? 1e-6, 1e-13);
  checkPhases(points, m, eps);

  const sources = points.map((x) => nearestImage((sign * m * x) / (2 * Math.PI), m));
  const [real, imaginary] = [new Float64Array(points.length), new Float64Array(points.length)];
  // This holds m g, so that the inverse FFT's division leaves F.
  const g = new Float64Array(2 * m);
  sources.forEach((u, n) => {
    const node = Math.round(u);
    const turn = complex.cisPi((-2 * Math.floor(m / 2) * u) / m + (u - node));
    const { re, im } = complex.multiply({ re: strengths[2 * n], im: strengths[2 * n + 1] }, turn);
    const sine = Math.sin(Math.PI * (u - node));
    [real[n], imaginary[n]] = [sine * re, sine * im];
    if (u !== node) return;
    // On a node, the sine times the cotangent has the limit m there, and 0 at the others.
    g[2 * ((node + m) % m)] += m * re;
    g[2 * ((node + m) % m) + 1] += m * im;
  });

  const kernel = (x: number): number => -1 / Math.tan((Math.PI * x) / m);
  const targets = new Float64Array(m).map((_, l) => l);
  const { apply } = planSplineSum({ kernel, sources, targets, period: m, eps: eps / 2 });
  const [realTotal, imaginaryTotal] = [sumOf(real), sumOf(imaginary)];
  apply(real).forEach((value, l) => (g[2 * l] += value + imaginaryTotal));
  apply(imaginary).forEach((value, l) => (g[2 * l + 1] += value - realTotal));
  return ifft(g);
}
