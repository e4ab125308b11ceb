// The far lattice of −log r (Greengard 1987, section 2.4.1). Its field is Re Σ s_n (x − y)^n, where n s_n = Σ t^−n over
// the far images t. The sums are complex and interleaved, and in the place of Im s_0 stands the number of near images.
import { upperIncompleteGamma } from "@farfield/special";
import { EULER_GAMMA } from "@farfield/special/internal";
import { gentleSplitting, screening } from "./ewald.js";
import { forEachImage, type Lattice, type LatticeMathematics } from "./lattice.js";
import { norm, volumeOf, type Vector } from "./vectors.js";

/** Adds weight(n) t^−n to each sum of even degree n ≥ 2. */
function addPowers(t: Vector, weight: (n: number) => number, sums: Float64Array): void {
  const [length, angle] = [norm(t), Math.atan2(t[1], t[0])];
  for (let n = 2; 2 * n < sums.length; n += 2) {
    const size = weight(n) * length ** -n;
    sums[2 * n] += size * Math.cos(n * angle);
    sums[2 * n + 1] -= size * Math.sin(n * angle);
  }
}

/** Ewald's real sum. Of each image's screened potential E₁(α²r²)/2, the harmonic part of degree n is Γ(n, α²t²)/Γ(n) of the whole. */
function addImages(lattice: Lattice, sums: Float64Array): void {
  const { alpha, radius } = gentleSplitting(lattice);
  const weights = new Float64Array(sums.length / 2);
  forEachImage(lattice.vectors, radius, (image) => {
    const distance = norm(image);
    const isNear = distance < lattice.nearRadius;
    sums[1] += Number(isNear);
    if (distance === 0) return;
    const x = (alpha * distance) ** 2;
    sums[0] += upperIncompleteGamma(0, x) / 2 + (isNear ? Math.log(distance) : 0);
    screening(x, { first: 1, start: Math.exp(-x), step: x * Math.exp(-x) }, isNear, weights);
    addPowers(image, (n) => weights[n - 1] / n, sums);
  });
  sums[0] -= EULER_GAMMA / 2 + Math.log(alpha);
}

/** The wave k = 0 of a lattice of dimension d and volume V is ∫_0^α π^(d/2) exp(−ρ²s²) / (V s^(d+1)) ds, at the distance ρ from its line. */
function addMeanField(lattice: Lattice, sums: Float64Array): void {
  const { vectors } = lattice;
  const { alpha } = gentleSplitting(lattice);
  const d = vectors.length;
  const strength = Math.PI ** (d / 2) / volumeOf(vectors) / alpha ** d;
  sums[0] -= strength / d;
  if (d === 2) return;

  let term = 2 * strength;
  const step = ((alpha * norm(vectors[0])) / 2) ** 2;
  addPowers(vectors[0], (n) => (term *= step / (n / 2)) / (n - 1), sums);
}

function latticeSums(lattice: Lattice, order: number): Float64Array {
  const sums = new Float64Array(2 * (2 * order + 1));
  addImages(lattice, sums);
  addMeanField(lattice, sums);
  return sums;
}

/** b_l = Σ_k C(k + l, k) (−1)^k m_k s_(k+l), where the moment m_k is k a_k, or a_0. */
function translate(sums: Float64Array, side: number, multipole: Float64Array, local: Float64Array): void {
  const terms = multipole.length / 2;
  for (let l = 0; l < terms; l++) {
    for (let k = 0, binomial = 1; k < terms; k++, binomial *= -(k + l) / k) {
      const weight = binomial * Math.max(k, 1);
      const [re, im] = [sums[2 * (k + l)], k + l > 0 ? sums[2 * (k + l) + 1] : 0];
      local[2 * l] += weight * (re * multipole[2 * k] - im * multipole[2 * k + 1]);
      local[2 * l + 1] += weight * (re * multipole[2 * k + 1] + im * multipole[2 * k]);
    }
  }
  // The sums measure lengths in sides, and the near images do not.
  local[0] += multipole[0] * sums[1] * Math.log(side);
}

export const planeLattice: LatticeMathematics = { curvature: Math.PI / 2, sums: latticeSums, translate };
