// What a method of factorization is given, and what it returns. The rest of a factor is common to all methods.
import { fillWithIndices, type Ref, type Steps } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import type { FactorizeOptions, FactorKind, MethodName } from "../options.js";
import type { Coordinates } from "../ordering/planes.js";
import type { Algebra } from "./algebra.js";
import type { Blocks } from "./blocks.js";
import type { Summary } from "./summary.js";

export interface Problem {
  /** Square and checked, and not the caller's own. */
  readonly matrix: SparseMatrix;
  /** Its symmetry is "general" if the kind is "lu". */
  readonly algebra: Algebra;
  readonly kind: FactorKind | "auto";
  readonly coordinates?: Coordinates;
  readonly partitions?: number;
}

/** The blocks that one task has made. They are in this process if the factor was loaded or fetched. */
export interface Part {
  readonly blocks: Ref<Blocks> | Blocks;
  readonly summary: Summary;
}

/** How the rows, or the columns, of the matrix that was factored stand to the caller's. */
export interface Side {
  /** The caller's index for each index of the blocks. */
  readonly order: Int32Array;
  /** What each of the caller's lines was multiplied by. They are positive. */
  readonly scales: Float64Array;
}

/** The caller's own order, with one scale for all. */
export function uniformSide(size: number, scale: number): Side {
  return { order: fillWithIndices(new Int32Array(size)), scales: new Float64Array(size).fill(scale) };
}

/** A method's own figures. They are saved with the factor. */
export type Details = Readonly<Record<string, number | string | boolean>>;

export interface Elimination {
  /** The parts of a stage are independent: none touches what another owns. */
  readonly stages: readonly (readonly Part[])[];
  readonly details: Details;
  /** The default is the caller's own order and scale. */
  readonly rows?: Side;
  /** The default is `rows`. */
  readonly columns?: Side;
}

export interface Method {
  /** The options that only it takes. */
  readonly keys: readonly (keyof FactorizeOptions)[];
  /** Whether only rounding separates the factor from the matrix. */
  readonly exact: boolean;
  /** What its other options make of the kind "auto". */
  readonly impliedKind?: (options: FactorizeOptions) => Problem["kind"];
  /** Checks the options at once, and returns the steps of the job. */
  readonly prepare: (problem: Problem, options: FactorizeOptions) => () => Steps<Elimination>;
}

/** A whole factorization, as it is saved. */
export interface Stored extends Required<Elimination> {
  readonly method: MethodName | "skeletonization";
  readonly exact: boolean;
  readonly size: number;
  /** A dense matrix is not kept. */
  readonly matrix?: SparseMatrix;
  readonly algebra: Algebra;
  /** The most steps of refinement that `solve` takes. */
  readonly maxRefinements: number;
}

/** The same, with its parts' pivots in the caller's numbering, which pairs each row with a column. */
export interface Factored extends Stored {
  readonly pivotRows: Int32Array;
  readonly pivotColumns: Int32Array;
}

/** With its matrix at hand, a factor can refine a solution and measure its own error. */
export interface SparseFactored extends Factored {
  readonly method: MethodName;
  readonly matrix: SparseMatrix;
}

export function isSparse(factored: Factored): factored is SparseFactored {
  return factored.matrix !== undefined;
}
