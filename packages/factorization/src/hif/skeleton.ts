// The choice of a group's skeleton.
import {
  block,
  copyInto,
  copyOf,
  diagonalOf,
  divideTriangular,
  interpolateColumns,
  multiplyTriangular,
  partialCholesky,
  pivotedCholesky,
  product,
  singularDecomposition,
  type Dense,
  type Interpolation,
} from "@farfield/linalg/internal";
import { mirror } from "../compression/update.js";
import type { Workshop } from "../compression/workshop.js";
import type { Coupling } from "./coupling.js";
import { interpolateWeighted } from "./weights.js";

export interface Accuracy {
  readonly eps: number;
  readonly compression: "id" | "svd";
}

/** How the groups of one round are compressed. */
export interface Compression {
  readonly accuracy: Accuracy;
  readonly isFace: boolean;
  /** For each unknown, if any round takes edges: see weights.ts. */
  readonly weights: Float64Array | null;
}

/** From this tolerance up the factor is a preconditioner. Below it, scaling has hardly any iterations to save. */
const LOOSE = 1e-5;
const ON_THE_RIGHT = { triangle: "lower", side: "right", form: "adjoint" } as const;

/** The right singular vectors above the tolerance, as rows. */
function leadingSingularRows(outer: Dense, eps: number): Dense {
  const { values, v } = singularDecomposition(outer, { left: false });
  const rank = values.filter((value) => value > eps * values[0]).length;
  return copyOf(block(v, 0, 0, v.rows, rank), "adjoint");
}

/**
 * The leading rows of R in the pivoted QR of outer L⁻ᴴ. It goes by the Gram matrix, which is several times smaller
 * than `outer` and cheaper to scale, and has digits enough at the tolerances that are scaled.
 */
function leadingScaledRows(outer: Dense, scaling: Dense, eps: number, shop: Workshop): Dense {
  const n = outer.columns;
  const [gram, lower] = ["hif.gram", "hif.rows"].map((name) => shop.workspace(name, n, n));
  product(gram, outer, outer, { left: "adjoint", lower: true });
  mirror(gram, shop);
  divideTriangular(scaling, gram, { triangle: "lower" });
  divideTriangular(scaling, gram, ON_THE_RIGHT);
  const largest = diagonalOf(gram).reduce((most, entry) => Math.max(most, entry), 0);
  const rank = pivotedCholesky(gram, lower, eps * eps * largest).length;
  return copyOf(block(lower, 0, 0, n, rank), "adjoint");
}

/**
 * The Cholesky factor of the group's diagonal block, if the matrix has been definite so far. Dividing the coupling by
 * it takes the iterations of the paper's Example 5, at 31³ and an `eps` of 1e-2, from 10 to 8.
 */
function scalingOf(inner: Dense, shop: Workshop): Dense | undefined {
  if (shop.pivoting !== "cholesky") return undefined;
  const lower = shop.workspace("hif.scaling", inner.rows, inner.rows);
  copyInto(lower, inner);
  return partialCholesky(lower) === inner.rows ? lower : undefined;
}

/**
 * A[N, redundant] ≈ A[N, skeleton] T. All that matters is the space of combinations of the group's unknowns
 * that the neighbours hardly feel, and any such space is spanned by the columns of some [I; -T]. So the SVD and
 * the scaling only choose the space: they need no blocks of their own, and the skeleton stays a set of points.
 */
function interpolate(
  { inner, outer }: Coupling,
  { eps, compression, scaled }: Accuracy & { readonly scaled: boolean },
  shop: Workshop,
): Interpolation {
  const scaling = scaled ? scalingOf(inner, shop) : undefined;
  let felt: Dense;
  if (compression === "svd") {
    if (scaling) divideTriangular(scaling, outer, ON_THE_RIGHT);
    felt = leadingSingularRows(outer, eps);
  } else if (scaling) felt = leadingScaledRows(outer, scaling, eps, shop);
  else return interpolateColumns(outer, { eps }, shop.workspace);
  if (scaling) multiplyTriangular(scaling, felt, ON_THE_RIGHT);
  return interpolateColumns(felt, {}, shop.workspace);
}

/** With weights, a preconditioner's edges bear four times the tolerance, and only then stay as thin as the paper's. */
function edgeTolerance(eps: number): number {
  return eps < LOOSE ? eps : Math.min(4 * eps, Math.sqrt(eps));
}

/** Where edges are compressed too, weights take the place of the scaling, which would only enlarge them. */
export function chooseSkeleton(
  coupling: Coupling,
  { accuracy, isFace, weights }: Compression,
  shop: Workshop,
): Interpolation {
  const scaled = weights === null && accuracy.eps >= LOOSE;
  if (isFace || weights === null) return interpolate(coupling, { ...accuracy, scaled }, shop);
  const settings = { ...accuracy, eps: edgeTolerance(accuracy.eps), scaled };
  return interpolateWeighted(coupling, weights, () => interpolate(coupling, settings, shop));
}
