import { FarfieldError } from "@farfield/core";
import { checkInteger, checkOptions, invalidArgument } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import { maxNorm } from "@farfield/linalg/internal";
import {
  along,
  axesOf,
  coordinatesOf,
  createGrid,
  volumeOf,
  type Grid,
  type Staggered,
  type Triple,
} from "./grid.js";
import { stencilMatrix } from "./stencil.js";

/** A constant, or a function of position. In 2D, z is 0. */
export type GridCoefficient = number | ((x: number, y: number, z: number) => number);

export interface GridOptions {
  /** The interior points along each of two or three axes. They are numbered with x fastest. */
  readonly shape: readonly number[];
  /** The distance between points, or one for each axis. The default makes the box a unit square or cube. */
  readonly spacing?: number | readonly number[];
  /** a, sampled half-way between neighbours. The default is 1. */
  readonly diffusion?: GridCoefficient;
  /** b, sampled at the points. The default is 0. */
  readonly potential?: GridCoefficient;
}

export interface GridProblem {
  readonly matrix: SparseMatrix;
  /** The position of each unknown, row by row. */
  readonly coordinates: Float64Array;
  readonly dim: 2 | 3;
}

function checkGrid({ shape, spacing }: GridOptions): Grid {
  if (!Array.isArray(shape) || (shape.length !== 2 && shape.length !== 3)) {
    throw invalidArgument("shape", shape, "an array of two or three counts of points");
  }
  const counts = shape.map((count, axis) => checkInteger(`shape[${axis}]`, count, 1));
  if (spacing === undefined) return createGrid(counts);
  const steps = typeof spacing === "number" ? counts.map(() => spacing) : spacing;
  const isStep = (step: unknown): boolean => typeof step === "number" && step > 0 && step < Infinity;
  if (!Array.isArray(steps) || steps.length !== counts.length || !steps.every(isStep)) {
    throw invalidArgument("spacing", spacing, `a positive number, or ${counts.length} of them`);
  }
  return createGrid(counts, steps as number[]);
}

/** The coefficient on a lattice of `counts` points, the first of which is `first` steps from the origin. */
function sample(
  name: string,
  coefficient: GridCoefficient,
  grid: Grid,
  counts: Triple,
  first: Triple,
): Float64Array {
  const samples = new Float64Array(volumeOf(counts));
  if (typeof coefficient !== "function") {
    if (!Number.isFinite(coefficient))
      throw invalidArgument(name, coefficient, "a finite number or a function");
    return samples.fill(coefficient);
  }
  const [hx, hy, hz] = grid.spacing;
  for (let k = 0, at = 0; k < counts[2]; k++) {
    for (let j = 0; j < counts[1]; j++) {
      for (let i = 0; i < counts[0]; i++) {
        const x = (first[0] + i) * hx;
        const y = (first[1] + j) * hy;
        const z = (first[2] + k) * hz;
        const value = coefficient(x, y, z);
        if (!Number.isFinite(value)) {
          throw invalidArgument(
            `${name}(${[x, y, z].slice(0, grid.dim).join(", ")})`,
            value,
            "a finite number",
          );
        }
        samples[at++] = value;
      }
    }
  }
  return samples;
}

export function problemOn(grid: Grid, a: Staggered, b: Float64Array): GridProblem {
  return { matrix: stencilMatrix(grid, a, b), coordinates: coordinatesOf(grid), dim: grid.dim };
}

/** Second-order finite differences for -∇·(a∇u) + bu on a box, with u = 0 on its boundary. */
export function gridOperator(options: GridOptions): GridProblem {
  checkOptions("options", options, ["shape", "spacing", "diffusion", "potential"]);
  const grid = checkGrid(options);
  const { diffusion = 1, potential = 0 } = options;
  const first: Triple = [1, 1, 1];
  const faces = axesOf(grid).map((axis) =>
    sample("diffusion", diffusion, grid, along(axis, 1, grid.counts), along(axis, -0.5, first)),
  );
  const problem = problemOn(grid, faces, sample("potential", potential, grid, grid.counts, first));
  if (Number.isFinite(maxNorm(problem.matrix.values))) return problem;
  throw new FarfieldError(
    "TOO_LARGE",
    "the matrix overflows; scale the coefficients down, or the spacing up",
  );
}
