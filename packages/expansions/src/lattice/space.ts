// The far lattice of 1/r (Schmidt and Lee 1991, section 4). Its field is Σ S_k R_k(x − y), and the lattice sums S_k
// stand where a translation from one box has the harmonics I_k of its shift. Odd degrees vanish.
import { erfc } from "@farfield/special";
import { parity } from "../combinatorics.js";
import { complexTerm, forEachTerm, harmonicsAt, termCount, termIndex } from "../laplace/solid-harmonics.js";
import { gentleSplitting, screening } from "./ewald.js";
import { forEachImage, type Lattice, type LatticeMathematics } from "./lattice.js";
import { dot, norm, orthogonalPart, scaled, unitVectors, volumeOf, type Vector } from "./vectors.js";

/** The most that the loops of harmonics take. */
const LARGEST_DEGREE = 100;
const ROOT_PI = Math.sqrt(Math.PI);

function addEvenDegrees(harmonics: Float64Array, weights: Float64Array, sums: Float64Array): void {
  for (let n = 0; n < weights.length; n += 2)
    for (let k = n * n; k < termCount(n); k++) sums[k] += weights[n] * harmonics[k];
}

/** Ewald's real sum. Of each image's screened potential, the harmonic part of degree n is Γ(n + ½, α²t²)/Γ(n + ½) of the whole. */
function addImages(lattice: Lattice, degree: number, sums: Float64Array): void {
  const { alpha, radius } = gentleSplitting(lattice);
  forEachImage(lattice.vectors, radius, (image, steps) => {
    // Opposite images add the same.
    if ((steps.find((step) => step !== 0) ?? 0) <= 0) return;
    const distance = norm(image);
    const isNear = distance < lattice.nearRadius;
    const needed = isNear ? degree : Math.log(lattice.tolerance) / Math.log(lattice.reach / distance);
    const weights = new Float64Array(1 + Math.min(degree, 16 * Math.ceil(needed / 16)));
    const root = alpha * distance;
    const step = (2 * root * Math.exp(-root * root)) / ROOT_PI;
    screening(root * root, { first: 0.5, start: erfc(root), step }, isNear, weights);
    const doubled = weights.map((weight) => 2 * weight);
    addEvenDegrees(harmonicsAt(weights.length - 1, image, true), doubled, sums);
  });
  sums[0] -= (2 * alpha) / ROOT_PI;
}

/** The direction of a line, or the normal of a plane. */
function axisOf(vectors: readonly Vector[]): Vector {
  const candidates =
    vectors.length === 1 ? vectors : unitVectors(3).map((axis) => orthogonalPart(axis, vectors));
  const longest = candidates.reduce((a, b) => (dot(b, b) > dot(a, a) ? b : a));
  return scaled(longest, 1 / norm(longest));
}

/**
 * The wave k = 0 of a lattice of dimension d and volume V, at the distance ρ from its line or plane, is
 * (2/√π) ∫_0^α π^(d/2) exp(−ρ²s²) / (V s^d) ds. The harmonic part of ρ^n is ±2^n n!²/(2n)! r^n P_n(cos θ).
 */
function addMeanField(lattice: Lattice, degree: number, sums: Float64Array): void {
  const { vectors } = lattice;
  const { alpha } = gentleSplitting(lattice);
  const d = vectors.length;
  const strength = (2 * ROOT_PI ** (d - 1)) / volumeOf(vectors);
  // The integral diverges at 0. In a volume the background cancels that, and elsewhere the cell is neutral.
  sums[0] += strength * (d === 1 ? Math.log(alpha) : alpha ** (1 - d) / (1 - d));
  if (d === 3) return;

  const weights = new Float64Array(degree + 1);
  for (let n = 2, term = strength * alpha ** (1 - d); n <= degree; n += 2) {
    const projection = (n * (n - 1)) / ((2 * n - 1) * (2 * n - 3));
    term *= ((d === 1 ? 1 : -1) * alpha * alpha * projection) / (n / 2);
    weights[n] = term / (n + 1 - d);
  }
  addEvenDegrees(harmonicsAt(degree, axisOf(vectors), false), weights, sums);
}

function latticeSums(lattice: Lattice, order: number): Float64Array {
  const degree = Math.min(2 * order, LARGEST_DEGREE);
  const sums = new Float64Array(termCount(degree));
  addImages(lattice, degree, sums);
  addMeanField(lattice, degree, sums);
  return sums;
}

const rootFactorials = [1];
for (let n = 1; n <= 2 * LARGEST_DEGREE; n++) rootFactorials.push(Math.sqrt(n) * rootFactorials[n - 1]);
const normalOf = (n: number, m: number): number => rootFactorials[n - m] * rootFactorials[n + m];

/** The coefficients in the complex basis, interleaved, each times its weight. */
function weighted(real: Float64Array, weight: (n: number, m: number) => number): Float64Array {
  const terms = new Float64Array(2 * real.length);
  forEachTerm(Math.sqrt(real.length) - 1, (n, m, k) => {
    const { re, im } = complexTerm(real, n, m);
    terms.set(scaled([re, im], weight(n, m)), 2 * k);
  });
  return terms;
}

/** Σ M_n^m S_(j+n)^(k−m), over the degrees n up to `last` that make j + n even. */
function convolve(
  moments: Float64Array,
  sums: Float64Array,
  j: number,
  k: number,
  last: number,
): [number, number] {
  let re = 0;
  let im = 0;
  for (let n = j % 2; n <= last; n += 2) {
    const end = 2 * termIndex(n, n);
    for (let a = 2 * n * n, b = 2 * termIndex(j + n, k + n); a <= end; a += 2, b -= 2) {
      re += moments[a] * sums[b] - moments[a + 1] * sums[b + 1];
      im += moments[a] * sums[b + 1] + moments[a + 1] * sums[b];
    }
  }
  return [re, im];
}

/** Equation (17) of Cheng, Greengard and Rokhlin (1999), with its weights taken into its factors; O(p⁴). */
function translate(sums: Float64Array, _side: number, multipole: Float64Array, local: Float64Array): void {
  const [order, degree] = [multipole, sums].map(({ length }) => Math.sqrt(length) - 1);
  const moments = weighted(multipole, (n, m) => parity(Math.max(m, 0)) / normalOf(n, m));
  const shifts = weighted(sums, (n, m) => parity(Math.max(-m, 0)) * normalOf(n, m));
  forEachTerm(order, (j, k, index) => {
    if (k < 0) return;
    const [re, im] = convolve(moments, shifts, j, k, Math.min(order, degree - j));
    const weight = ((k === 0 ? 1 : Math.SQRT2) * parity(j)) / normalOf(j, k);
    local[index] += weight * re;
    if (k > 0) local[termIndex(j, -k)] -= weight * im;
  });
}

export const spaceLattice: LatticeMathematics = {
  curvature: (2 * Math.PI) / 3,
  sums: latticeSums,
  translate,
};
