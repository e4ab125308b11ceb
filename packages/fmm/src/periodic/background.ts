// What a periodic field has besides its harmonic part: that of the neutralising background, c Σ q |x − y|², and the
// reaction of the medium around the sample (de Leeuw, Perram and Smith 1980). Both follow from a few moments.
import { createContext, type RowSource } from "@farfield/core/internal";
import { latticeOf, mathematicsOf, type Kernel, type Points } from "@farfield/expansions/internal";
import { norm2, sumOf } from "@farfield/linalg/internal";
import { columnOf } from "../rows.js";
import { chunksOf, type Evaluation } from "../sum/problem.js";
import { readStrengths } from "../sum/strengths.js";

/** The job's own process goes through the points in pieces that stay in the cache. */
const PIECE = 2 ** 14;

export class Moments {
  /** Σ q. */
  charge = 0;
  /** √Σ q². */
  norm = 0;
  /** Σ q |y|² + 2 p·y. */
  second = 0;
  /** Σ q y + p. */
  readonly dipole: Float64Array;

  constructor(dim: number) {
    this.dipole = new Float64Array(dim);
  }

  /** Each source has a charge, which a dipole may follow. */
  add({ positions, values }: Points): this {
    const dim = this.dipole.length;
    const width = (values.length * dim) / positions.length;
    for (let axis = 0; axis < dim; axis++) this.#addAlong(axis, positions, values, width);
    const charges = columnOf(values, width, 0);
    this.charge += sumOf(charges);
    this.norm = Math.hypot(this.norm, norm2(charges));
    return this;
  }

  #addAlong(axis: number, positions: Float64Array, values: Float64Array, width: number): void {
    const dim = this.dipole.length;
    let first = 0;
    let second = 0;
    for (let k = axis, at = 0; k < positions.length; k += dim, at += width) {
      const moment = values[at] * positions[k];
      const own = width > 1 ? values[at + 1 + axis] : 0;
      first += moment + own;
      second += (moment + 2 * own) * positions[k];
    }
    this.dipole[axis] += first;
    this.second += second;
  }
}

export function momentsOf(dim: number, sources: RowSource, evaluation: Evaluation): Moments {
  const [moments, context] = [new Moments(dim), createContext()];
  for (const piece of chunksOf(sources.count, sources.count / PIECE)) {
    const positions = sources.read(piece.first, piece.first + piece.count);
    moments.add({ positions, values: readStrengths(evaluation, piece, context) });
  }
  return moments;
}

/** constant + slope·x + curvature |x|². */
export interface Quadratic {
  readonly constant: number;
  readonly slope: Float64Array;
  readonly curvature: number;
}

/** The c of the background in a cell of volume 1, with the kernel's constant. */
export const curvatureOf = (kernel: Kernel): number =>
  latticeOf(kernel).curvature * mathematicsOf(kernel).factor;

/** `c` is the kernel's curvature over the volume of the cell. */
export function backgroundOf({ charge, dipole, second }: Moments, c: number): Quadratic {
  return { constant: c * second, slope: dipole.map((d) => -2 * c * d), curvature: c * charge };
}

/** The depolarising field of a round sample in a medium of this permittivity. */
export function reactionOf({ dipole }: Moments, c: number, dielectric: number): Quadratic {
  const dim = dipole.length;
  const factor = (2 * c * dim) / ((dim - 1) * dielectric + 1);
  return { constant: 0, slope: dipole.map((d) => factor * d), curvature: 0 };
}

/** Adds the quadratic and its derivatives to rows of fields. */
export function addQuadratic({ constant, slope, curvature }: Quadratic, { positions, values }: Points): void {
  const dim = slope.length;
  const width = (values.length * dim) / positions.length;
  for (let k = 0, at = 0; k < positions.length; at += width) {
    let potential = constant;
    for (let axis = 0, diagonal = at + 1 + dim; axis < dim; diagonal += dim - axis++) {
      const x = positions[k++];
      potential += (slope[axis] + curvature * x) * x;
      if (width > 1) values[at + 1 + axis] += slope[axis] + 2 * curvature * x;
      if (width > 1 + dim) values[diagonal] += 2 * curvature;
    }
    values[at] += potential;
  }
}
