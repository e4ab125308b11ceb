// Seeded particles for examples, tests and benchmarks. The first three are those of Cheng, Greengard and
// Rokhlin (1999), but that the sphere is covered evenly. Charges are uniform in ±0.5 unless stated.
import { invalidArgument, seededRandom, type Random } from "@farfield/core/internal";

export interface Particles {
  readonly points: Float64Array;
  readonly charges: Float64Array;
}

type Distribution = (count: number, seed: number, dim?: number) => Particles;

/** In fewer dimensions than three, a point keeps its first coordinates. */
function drawn(place: (random: Random, dim: number) => readonly number[], leastDim = 1): Distribution {
  return (count, seed, dim = 3) => {
    if (dim < leastDim) throw invalidArgument("dim", dim, `at least ${leastDim} for points on this surface`);
    const random = seededRandom(seed);
    const points = new Float64Array(dim * count);
    const charges = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      const point = place(random, dim);
      for (let axis = 0; axis < dim; axis++) points[dim * i + axis] = point[axis];
      charges[i] = random() - 0.5;
    }
    return { points, charges };
  };
}

function onCircle(random: Random, radius: number, z: number): number[] {
  const angle = 2 * Math.PI * random();
  return [radius * Math.cos(angle), radius * Math.sin(angle), z];
}

function onSphere(random: Random, radius: number): number[] {
  const cosine = 2 * random() - 1;
  return onCircle(random, radius * Math.sqrt(1 - cosine * cosine), radius * cosine);
}

/** The first sites of the smallest cubic lattice of spacing 1 that has enough. */
function onLattice(chargeAt: (random: Random, indexSum: number) => number): Distribution {
  return (count, seed, dim = 3) => {
    const random = seededRandom(seed);
    const side = Math.ceil(count ** (1 / dim) - 1e-9);
    const points = new Float64Array(dim * count);
    const charges = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      const site = [i % side, Math.floor(i / side) % side, Math.floor(i / side ** 2)];
      points.set(site.slice(0, dim), dim * i);
      charges[i] = chargeAt(random, site[0] + site[1] + site[2]);
    }
    return { points, charges };
  };
}

/** The mass of a Plummer model within 100 radii, where it is cut. */
const PLUMMER_MASS = (1 + 100 ** -2) ** -1.5;

export const distributions = {
  /** Within the unit cube about the origin. */
  cube: drawn((random) => [random() - 0.5, random() - 0.5, random() - 0.5]),
  /** On a sphere, or a circle, of radius 0.5. */
  sphere: drawn((random, dim) => (dim === 3 ? onSphere(random, 0.5) : onCircle(random, 0.5, 0)), 2),
  /** On a cylinder of height 1 and radius 0.05. */
  cylinder: drawn((random) => onCircle(random, 0.05, random() - 0.5), 3),
  /** A star cluster of radius 1 (Plummer 1911). */
  plummer: drawn((random) => onSphere(random, 1 / Math.sqrt((PLUMMER_MASS * random()) ** (-2 / 3) - 1))),
  grid: onLattice((random) => random() - 0.5),
  /** Rock salt: unit charges of alternating sign. */
  salt: onLattice((_, indexSum) => 1 - 2 * (indexSum % 2)),
} satisfies Record<string, Distribution>;
