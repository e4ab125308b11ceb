import type { Numbers } from "@farfield/core";
import type { OrderingMethod } from "./ordering/order.js";

/** L Lᴴ; L D Lᴴ or, for a complex symmetric matrix, L D Lᵀ; or L U. */
export type FactorKind = "cholesky" | "ldl" | "lu";

export type MethodName = "multifrontal" | "hif";

export interface AnalyzeOptions {
  /** The default, "auto", takes the cheapest that suits the values. */
  readonly kind?: FactorKind | "auto";
  /** The default, "auto", chooses between nested dissection and minimum degree. */
  readonly ordering?: OrderingMethod;
  /** A point for each unknown, row by row. With them the dissection is geometric. */
  readonly coordinates?: Numbers;
  /** Coordinates of a point, from 1 to 3. The default follows from their number. */
  readonly dim?: number;
  /** How many cluster workers it can keep busy. The default depends on the problem alone. */
  readonly partitions?: number;
}

/** The ordering of a pattern and what follows from it. Its figures suppose that no pivot is delayed. */
export interface Analysis {
  readonly size: number;
  /** The unknowns in the order of their elimination. */
  readonly permutation: Int32Array;
  /** The numbers in L and U, with the zeros that pad supernodes. */
  readonly factorEntries: number;
  /** Real additions and multiplications of one factorization. */
  readonly flops: number;
  readonly factorBytes: number;
  /** The most memory that factoring on one thread takes, the factor included. */
  readonly peakBytes: number;
}

export interface FactorizeOptions extends AnalyzeOptions {
  /** The default is "multifrontal", which is exact. "hif" compresses the separators to the tolerance `eps`. */
  readonly method?: MethodName;
  /** For "hif": the tolerance of each compression, from 1e-15 to 0.99. The default, 1e-3, makes a preconditioner. */
  readonly eps?: number;
  /** For "hif" in 3D: compress the cells' edges as well as their faces. */
  readonly edges?: boolean;
  /** For "hif": "svd" finds lower ranks than the default, "id", and takes longer. */
  readonly compression?: "id" | "svd";
  /** From `analyze`, for a matrix of the same pattern. It stands in for the options that it was given. */
  readonly analysis?: Analysis;
  /** In bytes. A factorization whose `peakBytes` are more is refused before it starts. */
  readonly memoryLimit?: number;
  /** A pivot is at least this fraction of its column: above 0 and up to 0.5. The default is 0.05. */
  readonly pivotThreshold?: number;
  /** The most steps of iterative refinement in `solve`. The default is 10 for an exact factor, and otherwise 0. */
  readonly maxRefinements?: number;
}
