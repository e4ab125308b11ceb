// The matrix of a kernel function on a set of points.
import { FarfieldError, type Numbers } from "@farfield/core";
import { checkFunction, checkNumber, checkOptions, invalidArgument, toValues } from "@farfield/core/internal";
import { boundsOf } from "@farfield/tree/internal";
import type { SkeletonFactor } from "../factor/factor.js";
import { factorizeDense, type SkeletonOptions } from "./factorize.js";
import {
  checkAlgebra,
  checkGeometry,
  POINT_KEYS,
  type DenseProblem,
  type Geometry,
  type PointProblem,
} from "./matrix.js";
import { shellsAround } from "./proxies.js";

/** A[i, j] = K(xᵢ, xⱼ), with changes to the diagonal. The default symmetry is "symmetric". */
export interface KernelProblem extends PointProblem {
  /**
   * K(x, y). It returns a real value, or puts the two parts of a complex one in `out`. It must be smooth where x ≠ y,
   * throughout the bounding box of the points, and must neither modify nor keep x and y.
   */
  readonly kernel: (x: Float64Array, y: Float64Array, out: Float64Array) => number | void;
  /** Stands in for K(xᵢ, xᵢ), which is then never asked for: one real number, or an entry for each point. */
  readonly diagonal?: number | Numbers;
  /** Is added to the diagonal: one real number, or an entry for each point. */
  readonly nugget?: number | Numbers;
}

/** The fewest proxies near a sphere, in 1, 2 and 3 dimensions. */
const LEAST_PROXIES = [16, 48, 96];

/** An entry for each point. */
function diagonalEntries(name: string, given: number | Numbers, size: number, width: number): Float64Array {
  if (typeof given === "number") {
    checkNumber(name, given);
    return new Float64Array(width * size).map((_, k) => (k % width === 0 ? given : 0));
  }
  return toValues(name, given, width * size, `for ${size} ${width === 2 ? "complex" : "real"} entries`);
}

/** Evaluates the kernel at points that are copied to `x` and `y`. */
class Evaluator {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly #out = new Float64Array(2);
  readonly #kernel: KernelProblem["kernel"];
  readonly #complex: boolean;

  constructor(kernel: KernelProblem["kernel"], dim: number, complex: boolean) {
    this.x = new Float64Array(dim);
    this.y = new Float64Array(dim);
    this.#kernel = kernel;
    this.#complex = complex;
  }

  /** Writes K(x, y) as entry `at` of `values`. */
  write(values: Float64Array, at: number): void {
    const out = this.#out;
    out[0] = NaN;
    out[1] = 0;
    const returned = this.#kernel(this.x, this.y, out);
    const real = typeof returned === "number" && Number.isNaN(out[0]) ? returned : out[0];
    if (!Number.isFinite(real + out[1])) {
      if (typeof returned === "number" || !Number.isNaN(out[0])) throw this.#notFinite(real + out[1]);
      const expected = "a number, or the real and imaginary parts written to its third argument";
      throw invalidArgument("what kernel returned", returned, expected);
    }
    if (this.#complex) {
      values[2 * at] = real;
      values[2 * at + 1] = out[1];
    } else if (out[1] === 0) values[at] = real;
    else throw invalidArgument("complex", false, "true, since the kernel gives an imaginary part");
  }

  #notFinite(value: number): FarfieldError {
    const { x, y } = this;
    const advice = x.every((coordinate, axis) => coordinate === y[axis])
      ? "; a singular kernel needs `diagonal`, and points that all differ"
      : " throughout the bounding box of the points";
    const place = `x = (${x.join(", ")}) and y = (${y.join(", ")})`;
    return new FarfieldError(
      "INVALID_ARGUMENT",
      `kernel gives ${value} at ${place}; expected a finite number${advice}`,
    );
  }
}

function loadPoint(to: Float64Array, points: Float64Array, index: number): void {
  for (let axis = 0; axis < to.length; axis++) to[axis] = points[to.length * index + axis];
}

function entriesOf(
  problem: KernelProblem,
  { points, size }: Geometry,
  evaluator: Evaluator,
): DenseProblem["entries"] {
  const width = problem.complex ? 2 : 1;
  const nugget = diagonalEntries("nugget", problem.nugget ?? 0, size, width);
  const diagonal =
    problem.diagonal === undefined ? undefined : diagonalEntries("diagonal", problem.diagonal, size, width);

  function writeDiagonal(values: Float64Array, at: number, i: number): void {
    if (!diagonal) evaluator.write(values, at);
    for (let part = 0; part < width; part++) {
      values[width * at + part] += nugget[width * i + part] + (diagonal?.[width * i + part] ?? 0);
    }
  }
  return (rows, columns) => {
    const values = new Float64Array(width * rows.length * columns.length);
    for (let i = 0, at = 0; i < rows.length; i++) {
      loadPoint(evaluator.x, points, rows[i]);
      for (let j = 0; j < columns.length; j++, at++) {
        loadPoint(evaluator.y, points, columns[j]);
        if (rows[i] === columns[j]) writeDiagonal(values, at, rows[i]);
        else evaluator.write(values, at);
      }
    }
    return values;
  };
}

/** The rows K(p, ·) for each proxy p and, without symmetry, K(·, p). */
function proxyOf(
  { complex, symmetry }: KernelProblem,
  { points, dim }: Geometry,
  evaluator: Evaluator,
): DenseProblem["proxy"] {
  const bounds = boundsOf(points, dim);
  const { x, y } = evaluator;
  const roles = [
    [x, y],
    [y, x],
  ].slice(0, symmetry === "general" ? 2 : 1);
  return (unknowns, sphere) => {
    // The rank is below the size of the group, so that many proxies are enough whatever the kernel.
    const proxies = shellsAround(sphere, bounds, Math.max(unknowns.length, LEAST_PROXIES[dim - 1]));
    const count = proxies.length / dim;
    const values = new Float64Array((complex ? 2 : 1) * roles.length * count * unknowns.length);
    let at = 0;
    for (const [proxy, own] of roles) {
      for (let p = 0; p < count; p++) {
        loadPoint(proxy, proxies, p);
        for (let j = 0; j < unknowns.length; j++) {
          loadPoint(own, points, unknowns[j]);
          evaluator.write(values, at++);
        }
      }
    }
    return values;
  };
}

/** `factorizeDense` for the matrix of a kernel, such as a covariance. It places the proxy points itself. */
export function factorizeKernel(matrix: KernelProblem, options?: SkeletonOptions): SkeletonFactor {
  checkOptions("matrix", matrix, [...POINT_KEYS, "kernel", "diagonal", "nugget"]);
  checkFunction("kernel", matrix.kernel);
  const geometry = checkGeometry(matrix);
  const algebra = checkAlgebra({ ...matrix, symmetry: matrix.symmetry ?? "symmetric" });
  const problem = { ...matrix, ...algebra };
  const evaluator = new Evaluator(matrix.kernel, geometry.dim, algebra.complex);
  const entries = entriesOf(problem, geometry, evaluator);
  const proxy = proxyOf(problem, geometry, evaluator);
  return factorizeDense({ points: geometry.points, dim: geometry.dim, ...algebra, entries, proxy }, options);
}
