import { sampleIndices, seededRandom } from "@farfield/core/internal";
import { coulomb, directSum, helmholtz, yukawa, type Kernel } from "@farfield/fmm";
import { distributions, relativeError } from "@farfield/fmm/internal";

/** Names a set of particles, so that each process can make the same one for itself. */
export interface Input {
  readonly distribution: keyof typeof distributions;
  readonly count: number;
  /** The default is 3. In 2, the points lose their z, which makes a square of the cube and a circle of the cylinder. */
  readonly dim?: 2 | 3;
  /** If given, the last point is moved this far out along the x axis. */
  readonly outlier?: number;
  /** If given, the kernel is `yukawa` with this κ, and not `coulomb`. */
  readonly wavenumber?: number;
  /** With a `wavenumber`, the kernel is `helmholtz` instead, and charges and results are complex. */
  readonly isWave?: boolean;
}

/** Results at the sampled targets. Plain arrays, since they cross between processes as JSON. */
export interface Sample {
  readonly potential: readonly number[];
  readonly gradient: readonly number[];
}

export interface Errors {
  readonly potential: number;
  readonly gradient: number;
}

export const dimOf = ({ dim = 3 }: Input): number => dim;

/** The numbers in a charge, a potential or a component of a gradient. */
export const partsOf = ({ isWave }: Input): number => (isWave ? 2 : 1);

function withImaginaryParts(real: Float64Array): Float64Array {
  const random = seededRandom(3);
  return new Float64Array(2 * real.length).map((_, k) => (k % 2 ? random() - 0.5 : real[k / 2]));
}

export function generate(input: Input): { dim: number; sources: Float64Array; charges: Float64Array } {
  const { points, charges: real } = distributions[input.distribution](input.count, 1);
  const charges = input.isWave ? withImaginaryParts(real) : real;
  if (input.outlier !== undefined) points[points.length - 3] = input.outlier;
  if (dimOf(input) === 3) return { dim: 3, sources: points, charges };
  const sources = new Float64Array(2 * input.count).map((_, k) => points[k + (k >> 1)]);
  return { dim: 2, sources, charges };
}

export function kernelOf({ wavenumber, isWave }: Input): Kernel {
  if (wavenumber === undefined) return coulomb();
  return (isWave ? helmholtz : yukawa)({ wavenumber });
}

/** Of `count` rows, takes `width` numbers from `offset` on in those of the 1,000 seeded targets. */
export function atTargets(rows: Float64Array, count: number, width: number, offset = 0): number[] {
  const stride = rows.length / count;
  const targets = [...sampleIndices(count, 1000, seededRandom(2))];
  return targets.flatMap((i) => [...rows.subarray(i * stride + offset, i * stride + offset + width)]);
}

const exactSamples = new Map<string, { potential: Float64Array; gradient: Float64Array }>();

/** The relative l2 errors against the direct sum, leaving out the 1% of the targets with the largest values. */
export function measureErrors(input: Input, found: Sample): Errors {
  const key = JSON.stringify(input);
  let exact = exactSamples.get(key);
  if (exact === undefined) {
    const particles = generate(input);
    const targets = atTargets(particles.sources, input.count, particles.dim);
    exact = directSum({ kernel: kernelOf(input), ...particles, targets });
    exactSamples.set(key, exact);
  }
  return {
    potential: relativeError(Float64Array.from(found.potential), exact.potential, partsOf(input)),
    gradient: relativeError(Float64Array.from(found.gradient), exact.gradient, partsOf(input) * dimOf(input)),
  };
}
