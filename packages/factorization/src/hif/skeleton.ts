// The choice of a group's skeleton.
import {
  block,
  copyInto,
  copyOf,
  divideTriangular,
  interpolateColumns,
  multiplyTriangular,
  partialCholesky,
  placeOf,
  singularDecomposition,
  zeros,
  type Dense,
  type Interpolation,
} from "@farfield/linalg/internal";
import type { Coupling } from "./coupling.js";
import type { Workshop } from "./workshop.js";

export interface Accuracy {
  readonly eps: number;
  readonly compression: "id" | "svd";
}

/** Scaling saves up to half of the iterations at a loose tolerance. Below this one there are hardly any to save. */
const SCALED_FROM = 1e-5;

/** The right singular vectors above the tolerance, as rows. */
function leadingSingularRows(outer: Dense, eps: number): Dense {
  const { values, v } = singularDecomposition(outer, { left: false });
  const rank = values.filter((value) => value > eps * values[0]).length;
  return copyOf(block(v, 0, 0, v.rows, rank), "adjoint");
}

/** [I T], with its columns back in their own order. */
function interpolationRows({ order, coefficients: t }: Interpolation): Dense {
  const rows = zeros(t.rows, order.length, t.complex);
  order.forEach((column, k) => {
    if (k < t.rows) rows.data[placeOf(rows, k, column)] = 1;
    else copyInto(block(rows, 0, column, t.rows, 1), block(t, 0, k - t.rows, t.rows, 1));
  });
  return rows;
}

/** The Cholesky factor of the group's diagonal block, if the matrix has been definite so far. */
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
export function chooseSkeleton(
  { inner, outer }: Coupling,
  { eps, compression }: Accuracy,
  isFace: boolean,
  shop: Workshop,
): Interpolation {
  const scaling = isFace && eps >= SCALED_FROM ? scalingOf(inner, shop) : undefined;
  const onRight = { triangle: "lower", side: "right", form: "adjoint" } as const;
  if (scaling) divideTriangular(scaling, outer, onRight);
  let felt: Dense;
  if (compression === "svd") felt = leadingSingularRows(outer, eps);
  else {
    const interpolation = interpolateColumns(outer, { tolerance: eps }, shop.workspace);
    if (!scaling) return interpolation;
    felt = interpolationRows(interpolation);
  }
  if (scaling) multiplyTriangular(scaling, felt, onRight);
  return interpolateColumns(felt, {}, shop.workspace);
}
