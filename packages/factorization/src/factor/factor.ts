// The vocabulary of every factor.
import type { Job, Numbers } from "@farfield/core";
import type { SparseMatrix } from "@farfield/linalg";
import type { FactorKind, MethodName } from "../options.js";

/** How many eigenvalues have each sign. A matrix with a zero one is refused as singular. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  readonly zero: number;
}

export interface CommonProperties {
  readonly size: number;
  readonly complex: boolean;
  /** It is "cholesky" only if the matrix is positive definite. */
  readonly kind: FactorKind;
  /** The symmetry that the factor uses. A real matrix is never called Hermitian. */
  readonly symmetry: "symmetric" | "hermitian" | "general";
  /** log |det A|. */
  readonly logDet: number;
  /** det A / |det A|, as its real and imaginary parts. */
  readonly detPhase: readonly [number, number];
  /** Only for a real symmetric or a Hermitian matrix, and not from L U. */
  readonly inertia: Inertia | undefined;
  /** The row of each pivot, in the order of elimination. */
  readonly permutation: Int32Array;
  /** The column of each pivot. It differs only for L U. */
  readonly columnPermutation: Int32Array;
  /** The numbers in L and U, with the zeros that pad supernodes. */
  readonly factorEntries: number;
  /** The memory of the factors, without the matrix. */
  readonly factorBytes: number;
  /** The method's own figures. */
  readonly details: Readonly<Record<string, number | string | boolean>>;
}

export interface FactorProperties extends CommonProperties {
  readonly method: MethodName;
  /** The factor's copy of the matrix. It must not be modified. */
  readonly matrix: SparseMatrix;
}

export interface LinearSystem<RightSide> {
  readonly b: RightSide;
  /** Solve Aᵀx = b, with no conjugation. */
  readonly transpose?: boolean;
  /** The most steps of iterative refinement. The default is the factor's. */
  readonly maxRefinements?: number;
}

export interface RefinedSolution {
  readonly x: Float64Array;
  /** ‖b − Ax‖ / (‖A‖‖x‖ + ‖b‖) in the infinity norm. */
  readonly backwardError: number;
  /** The steps of refinement that improved x. */
  readonly refinements: number;
}

/** With a Cholesky factor F = C Cᴴ. */
export interface HalfProduct<Input> {
  readonly x: Input;
  /** Use Cᴴ in place of C. */
  readonly adjoint?: boolean;
}

/** Estimates for the product F of the factors. */
export interface FactorErrors {
  /** ‖A − F‖ / ‖A‖. */
  readonly apply: number;
  /** ‖I − A F⁻¹‖, for the relative residual of a solve with no refinement. */
  readonly solve: number;
}

/** A vector gives a vector, and a list of them a list, which is faster than one by one. */
type OneOrMany<Input> = Input extends Numbers ? Float64Array : Float64Array[];
type Vectors = Numbers | readonly Numbers[];

export interface CommonVerbs {
  /** x with Ax = b. */
  solve<Input extends Vectors>(b: Input): OneOrMany<Input>;
  /** x with Aᵀx = b. */
  solveTransposed<Input extends Vectors>(b: Input): OneOrMany<Input>;
  /** The product of the factors with x. */
  apply<Input extends Vectors>(x: Input): OneOrMany<Input>;
  /** Cx, for the half C of a Cholesky factor. If x is standard normal, Cx has the covariance F. */
  applyHalf<Input extends Vectors>(product: HalfProduct<Input>): OneOrMany<Input>;
  /** C⁻¹x. */
  solveHalf<Input extends Vectors>(product: HalfProduct<Input>): OneOrMany<Input>;
  /** The bytes that `loadFactor` reads, in chunks. They are views of the factor, and must not be modified. */
  save(): Iterable<Uint8Array>;
}

/** The factor of a sparse matrix. */
export interface Factor extends FactorProperties, CommonVerbs {
  /** `solve` or `solveTransposed`, with the backward error. */
  solveSystem(system: LinearSystem<Numbers>): RefinedSolution;
  solveSystem(system: LinearSystem<readonly Numbers[]>): RefinedSolution[];
  /** In the spectral norm, of which they may fall a little short. It takes some tens of products and solves. */
  estimateErrors(): FactorErrors;
}

/** The factor of a dense matrix, which it does not keep. */
export interface SkeletonFactor extends CommonProperties, CommonVerbs {
  readonly method: "skeletonization";
  /** For a random vector, on a sample of the rows. They were measured while the matrix was at hand. */
  estimateErrors(): FactorErrors;
}

/**
 * A factor whose methods make jobs. A pool's `open` turns it into one whose methods run them. A vector must stay as it
 * is until its run ends.
 */
export interface FactorJobs extends FactorProperties {
  solve(b: readonly Numbers[]): Job<Float64Array[]>;
  solve(b: Numbers): Job<Float64Array>;
  solveTransposed(b: readonly Numbers[]): Job<Float64Array[]>;
  solveTransposed(b: Numbers): Job<Float64Array>;
  solveSystem(system: LinearSystem<readonly Numbers[]>): Job<RefinedSolution[]>;
  solveSystem(system: LinearSystem<Numbers>): Job<RefinedSolution>;
  apply(x: readonly Numbers[]): Job<Float64Array[]>;
  apply(x: Numbers): Job<Float64Array>;
  applyHalf(product: HalfProduct<readonly Numbers[]>): Job<Float64Array[]>;
  applyHalf(product: HalfProduct<Numbers>): Job<Float64Array>;
  solveHalf(product: HalfProduct<readonly Numbers[]>): Job<Float64Array[]>;
  solveHalf(product: HalfProduct<Numbers>): Job<Float64Array>;
  estimateErrors(nothing?: void): Job<FactorErrors>;
  /** Hands `write` the chunks of a saved factor, fetching one part at a time. */
  save(write: (chunk: Uint8Array) => void): Job<void>;
  /** Brings the whole factor into this process. */
  fetch(nothing?: void): Job<Factor>;
}
