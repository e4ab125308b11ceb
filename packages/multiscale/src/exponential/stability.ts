/** Stability of a scheme on u' = -q u + μ u, where -q is L and μ u is N (Beylkin, Keiser and Vozovoi 1998, 4). */
import { checkInteger, checkNumber, checkOptions } from "@farfield/core/internal";
import { addComplexScaled, modulus } from "@farfield/linalg/internal";
import { diagonalAlgebra } from "./algebras.js";
import { phisOf } from "./phi.js";
import { lastPhiOf, SCHEME_OPTIONS, schemeOf, type SchemeOptions } from "./schemes.js";

export interface StabilityOptions extends SchemeOptions {
  /** qΔt. The default is 0, at which the schemes are those of Adams. */
  readonly damping?: number;
}

/** A region in the plane of λ = μΔt. */
export interface StabilityRegion {
  /** The weights of N_{n+1}, N_n, N_{n-1}, … at this damping. */
  readonly weights: Float64Array;
  /**
   * The λ at which a solution is multiplied by exp(iθ) in each step, interleaved, for `count` values of θ that are spread
   * evenly around the circle. The region's edge lies on this curve. The default count is 256.
   */
  locus(count?: number): Float64Array;
  /** Whether no solution grows exponentially. */
  contains(real: number, imaginary?: number): boolean;
}

/** A root this near the unit circle counts as on it. */
const ON_CIRCLE = 1e-7;

/** Whether all roots of Σ c_j z^(n-j), with interleaved complex c, lie inside the unit circle (Schur and Cohn). */
function hasRootsInside(c: Float64Array): boolean {
  const n = c.length / 2 - 1;
  if (n === 0) return true;
  const lead = modulus(c[0], c[1]);
  if (!(modulus(c[2 * n], c[2 * n + 1]) < lead)) return false;
  // conj(c₀) p - c_n p*, where p* has the conjugate coefficients in reverse, has the root 0 and as many others inside.
  const mirrored = c.map((_, at) => (at % 2 === 0 ? c[2 * n - at] : -c[2 * n - at + 2]));
  const reduced = new Float64Array(c.length);
  addComplexScaled(reduced, c[0] / lead ** 2, -c[1] / lead ** 2, c);
  addComplexScaled(reduced, -c[2 * n] / lead ** 2, -c[2 * n + 1] / lead ** 2, mirrored);
  return hasRootsInside(reduced.subarray(0, 2 * n));
}

/** Σ c_j exp(-ijθ). */
function onCircle(c: Float64Array, angle: number): [number, number] {
  const sum = (wave: (x: number) => number): number =>
    c.reduce((total, term, j) => total + term * wave(-j * angle), 0);
  return [sum(Math.cos), sum(Math.sin)];
}

/** u_n = zⁿ solves the scheme where ρ(z) = λ σ(z), with ρ = 1 - exp(-l qΔt) z⁻ˡ and σ = Σ w_j z⁻ʲ. */
export function stabilityRegion(options: StabilityOptions = {}): StabilityRegion {
  checkOptions("options", options, [...SCHEME_OPTIONS, "damping"]);
  const damping = checkNumber("damping", options.damping ?? 0, 0);
  const { lag, weights } = schemeOf(options);
  const phis = phisOf(
    diagonalAlgebra(Float64Array.of(-damping), false),
    lag,
    lastPhiOf(weights),
    Number.EPSILON,
  );
  const [rho, sigma] = [0, 1].map(() => new Float64Array(Math.max(lag + 1, weights.length)));
  rho[0] = 1;
  rho[lag] = -phis[0][0];
  weights.forEach((row, j) => (sigma[j] = row.reduce((sum, factor, k) => sum + factor * phis[k + 1][0], 0)));

  return {
    weights: sigma.slice(0, weights.length),
    locus(count = 256) {
      const curve = new Float64Array(2 * checkInteger("count", count, 1, 2 ** 24));
      for (let k = 0; k < count; k++) {
        // From -π to π but at neither, where some curves pass through infinity.
        const angle = Math.PI * ((2 * k + 1) / count - 1);
        const [[a, b], [c, d]] = [onCircle(rho, angle), onCircle(sigma, angle)];
        curve.set([(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)], 2 * k);
      }
      return curve;
    },
    contains(real, imaginary = 0) {
      checkNumber("real", real);
      checkNumber("imaginary", imaginary);
      const coefficients = new Float64Array(2 * rho.length);
      rho.forEach((term, j) => {
        const shrunk = (1 + ON_CIRCLE) ** -j;
        coefficients.set([(term - real * sigma[j]) * shrunk, -imaginary * sigma[j] * shrunk], 2 * j);
      });
      return hasRootsInside(coefficients);
    },
  };
}
