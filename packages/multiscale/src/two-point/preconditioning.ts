/**
 * Coordinates in which T has a condition number of O(1) (Beylkin 1994, sections 3 and 5.1). T is a periodic matrix plus
 * one of rank 1 that ties down the ends. Once the mean is eliminated, what remains has the energy of the periodic matrix,
 * and a diagonal preconditions that in a periodic wavelet basis.
 */
import { multiplyBy } from "@farfield/linalg/internal";
import { convolution, diagonalPreconditioner } from "@farfield/wavelets";
import { levelStart, type PeriodicBasis } from "@farfield/wavelets/internal";
import { applyScheme, type Scheme } from "./scheme.js";

export interface Method {
  readonly basis: PeriodicBasis;
  readonly isRescaled: boolean;
}

export interface Preconditioning {
  /** D, which is a^(-1/2) if the problem is rescaled, and 1 if not. The rest describes DTD. */
  readonly scaling: Float64Array;
  /** P, for each detail, and 0 for the mean. */
  readonly weights: Float64Array;
  /** The image of the vector of ones. */
  readonly ofOnes: Float64Array;
}

/**
 * Rescaling trades the contrast of a for the potential (√a)''/√a. Without it the iterations grow as the contrast's root.
 * With it they grow with the total variation of log a, which counts the modes that the potential disturbs. At 1e-8
 * it takes a = exp(10x) from 295 iterations to 20, but a = 2 + sin 100x from 26 to 56.
 */
export function rescalingPays(links: Float64Array): boolean {
  let [least, most, variation] = [links[0], links[0], 0];
  for (let i = 1; i < links.length; i++) {
    least = Math.min(least, links[i]);
    most = Math.max(most, links[i]);
    variation += Math.abs(Math.log(links[i] / links[i - 1]));
  }
  return Math.sqrt(most / least) > 2 + variation;
}

/** For each wavelet, the mean of the values over the two of its own steps at the middle of its support. */
function localMeans({ size, levels, wavelet }: PeriodicBasis, values: Float64Array): Float64Array {
  const means = new Float64Array(size);
  let blocks = values;
  for (let level = 1; level <= levels; level++) {
    const finer = blocks;
    const count = size >> level;
    blocks = new Float64Array(count).map((_, k) => (finer[2 * k] + finer[2 * k + 1]) / 2);
    const first = Math.round(((wavelet.length - 1) / 2) * (1 - 2 ** -level)) - 1;
    for (let k = 0, start = levelStart(size, level); k < count; k++) {
      means[start + k] = (blocks[(k + first) % count] + blocks[(k + first + 1) % count]) / 2;
    }
  }
  return means;
}

export function precondition(scheme: Scheme, { basis, isRescaled }: Method): Preconditioning {
  const { links, potential } = scheme;
  const { size, wavelet } = basis;
  const atPoints = potential.map((_, i) => (links[i] + links[i + 1]) / 2);
  const scaling = atPoints.map((link) => (isRescaled ? 1 / Math.sqrt(link) : 1));
  const withScaling = (values: Float64Array): Float64Array =>
    values.map((value, i) => value * scaling[i] ** 2);
  const [a, V] = [atPoints, potential].map((values) => localMeans(basis, withScaling(values)));
  const second = convolution({
    wavelet,
    size,
    kernel: { first: -1, values: Float64Array.of(-1, 2, -1) },
    eps: 1e-14,
  });
  const inverseDiagonal = diagonalPreconditioner(second).matrix.values;
  const weights = inverseDiagonal.map((entry, i) =>
    i === size - 1 ? 0 : 1 / Math.sqrt(a[i] / entry + V[i]),
  );
  return { scaling, weights, ofOnes: multiplyBy(applyScheme(scheme, scaling), scaling) };
}
