// A dense matrix as its owner gives it, by callbacks, and the checked reading of its blocks.
import { FarfieldError, type Numbers } from "@farfield/core";
import {
  checkChoice,
  checkFlag,
  checkFunction,
  checkInteger,
  checkOptions,
  invalidArgument,
  toFloat64,
} from "@farfield/core/internal";
import {
  firstNotFinite,
  imaginaryAt,
  norm,
  realAt,
  view,
  widthOf,
  type Dense,
} from "@farfield/linalg/internal";
import { toCoordinates } from "@farfield/tree/internal";
import type { Algebra } from "../factor/algebra.js";
import type { ProxySphere } from "./proxies.js";

export interface PointProblem {
  /** A point for each unknown, row by row. Several may coincide. */
  readonly points: Numbers;
  /** 1, 2 or 3. */
  readonly dim: number;
  /** Whether the entries are complex, with their parts interleaved. The default is false. */
  readonly complex?: boolean;
  readonly symmetry?: "symmetric" | "hermitian" | "general";
}

/** The callbacks must neither modify nor keep their arguments. The default symmetry is "general". */
export interface DenseProblem extends PointProblem {
  /** A[rows, columns], row by row. */
  readonly entries: (rows: Int32Array, columns: Int32Array) => Numbers;
  /**
   * Any number of rows, each with an entry for each of `unknowns`. They must span the rows of A[far, unknowns] and,
   * without symmetry, of A[unknowns, far]ᵀ, for the unknowns `far` outside the sphere, and be about as large as those.
   * For the double layer of Laplace's equation in the plane they are:
   *
   * 1. for each point p of the sphere, the potential at p of each unknown, with its quadrature weight;
   * 2. for each p, log(|x − p| / radius) at the unknowns' points, times their mean weight over the radius;
   * 3. one constant row of that size, which the logarithms do not span.
   *
   * A Helmholtz kernel needs about 2k · radius more points on the circle, which the callback can place itself.
   */
  readonly proxy: (unknowns: Int32Array, sphere: ProxySphere) => Numbers;
  /** Unknowns that `proxy` does not stand for even outside the sphere, as where a quadrature is corrected. */
  readonly near?: (unknowns: Int32Array) => Numbers;
}

export const POINT_KEYS = ["points", "dim", "complex", "symmetry"];
/** Mirror images may differ by this much of their block's norm. */
const ASYMMETRY = 1e-13;

export interface Geometry {
  readonly points: Float64Array;
  readonly dim: number;
  readonly size: number;
}

export function checkGeometry(problem: PointProblem): Geometry {
  const dim = checkInteger("dim", problem.dim, 1, 3);
  const points = toCoordinates("points", problem.points, dim);
  return { points, dim, size: points.length / dim };
}

export function checkAlgebra({ complex = false, symmetry = "general" }: PointProblem): Algebra {
  checkFlag("complex", complex);
  checkChoice("symmetry", symmetry, ["general", "symmetric", "hermitian"]);
  return { complex, symmetry: symmetry === "hermitian" && !complex ? "symmetric" : symmetry };
}

/** The place of the first entry that is not finite, or -1. The norm is found much sooner than the place. */
function firstBadEntry(a: Dense): number {
  return Number.isFinite(norm(a)) ? -1 : Math.floor(firstNotFinite(a.data) / widthOf(a));
}

/** Blocks come row by row, so each is handed on as its transpose, with no copy. It lasts until the next call. */
export class CallbackMatrix {
  readonly geometry: Geometry;
  readonly algebra: Algebra;
  readonly #problem: DenseProblem;
  readonly #width: number;

  constructor(problem: DenseProblem) {
    checkOptions("matrix", problem, [...POINT_KEYS, "entries", "proxy", "near"]);
    this.geometry = checkGeometry(problem);
    this.algebra = checkAlgebra(problem);
    checkFunction("entries", problem.entries);
    checkFunction("proxy", problem.proxy);
    if (problem.near !== undefined) checkFunction("near", problem.near);
    this.#problem = problem;
    this.#width = this.algebra.complex ? 2 : 1;
  }

  /** A[rows, columns]ᵀ. */
  transposedBlock(rows: Int32Array, columns: Int32Array): Dense {
    const { complex } = this.algebra;
    const length = this.#width * rows.length * columns.length;
    if (length === 0) return view(new Float64Array(0), 0, columns.length, rows.length, complex);
    const values = toFloat64("the result of entries", this.#problem.entries(rows, columns));
    if (values.length !== length) {
      const shape = `${rows.length} × ${columns.length} ${complex ? "complex" : "real"} entries`;
      throw invalidArgument("the length of the result of entries", values.length, `${length}, for ${shape}`);
    }
    const block = view(values, 0, columns.length, rows.length, complex);
    const at = firstBadEntry(block);
    if (at < 0) return block;
    const place = `(${rows[Math.floor(at / columns.length)]}, ${columns[at % columns.length]})`;
    throw new FarfieldError("INVALID_ARGUMENT", `entry ${place} of the matrix is not a finite number`);
  }

  /** A[unknowns, unknowns]ᵀ, which must have the symmetry that was declared. */
  transposedDiagonalBlock(unknowns: Int32Array): Dense {
    const a = this.transposedBlock(unknowns, unknowns);
    const { symmetry } = this.algebra;
    if (symmetry === "general") return a;
    const sign = symmetry === "hermitian" ? -1 : 1;
    const allowed = ASYMMETRY * norm(a);
    for (let j = 0; j < a.columns; j++) {
      for (let i = j; i < a.rows; i++) {
        const re = realAt(a, i, j) - realAt(a, j, i);
        const im = imaginaryAt(a, i, j) - sign * imaginaryAt(a, j, i);
        if (Math.abs(re) + Math.abs(im) <= allowed) continue;
        const pair = `entries (${unknowns[i]}, ${unknowns[j]}) and (${unknowns[j]}, ${unknowns[i]})`;
        throw new FarfieldError(
          "INVALID_ARGUMENT",
          `symmetry is "${symmetry}", but ${pair} do not match; use "general"`,
        );
      }
    }
    return a;
  }

  /** The transpose of the rows that stand for all that is outside the sphere. */
  transposedProxyRows(unknowns: Int32Array, sphere: ProxySphere): Dense {
    const values = toFloat64("the result of proxy", this.#problem.proxy(unknowns, sphere));
    const perRow = this.#width * unknowns.length;
    if (values.length % perRow !== 0) {
      throw invalidArgument(
        "the length of the result of proxy",
        values.length,
        `whole rows of ${perRow} numbers`,
      );
    }
    const block = view(values, 0, unknowns.length, values.length / perRow, this.algebra.complex);
    const at = firstBadEntry(block);
    if (at < 0) return block;
    const entry = `the entry for unknown ${unknowns[at % unknowns.length]}`;
    throw new FarfieldError("INVALID_ARGUMENT", `${entry} at a proxy point is not a finite number`);
  }

  /** What `near` names for these unknowns. */
  declaredNear(unknowns: Int32Array): Float64Array {
    const named = toFloat64("the result of near", this.#problem.near?.(unknowns) ?? []);
    for (const unknown of named) checkInteger("an unknown from near", unknown, 0, this.geometry.size - 1);
    return named;
  }
}
