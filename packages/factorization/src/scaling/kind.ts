// Which kind of factorization suits the values.
import { norm, type Dense } from "@farfield/linalg/internal";
import { isSelfAdjoint } from "../factor/algebra.js";
import type { Problem } from "../factor/method.js";
import { notPositiveDefinite } from "../factor/singularity.js";
import type { FactorKind } from "../options.js";
import type { RowMatching } from "./row-matching.js";
import { diagonalScales, equilibrate, isBounded, type Scales } from "./scales.js";

/** The kind to start with, and its scales. Cholesky is tried unless the entries alone show it to be in vain. */
export function chooseKind(
  { matrix, algebra, kind }: Problem,
  matching?: RowMatching,
): { kind: FactorKind; scales: Scales } {
  const ones = (): Float64Array => new Float64Array(matrix.rows).fill(1);
  if (algebra.symmetry === "general") {
    const { rows = ones(), columns = ones() } = matching?.scales ?? {};
    return { kind: "lu", scales: equilibrate(matrix, { rows: rows.slice(), columns: columns.slice() }) };
  }
  if (kind !== "ldl" && isSelfAdjoint(algebra)) {
    const scales = diagonalScales(matrix);
    if (typeof scales === "number") {
      if (kind === "cholesky") throw notPositiveDefinite(scales);
    } else if (kind === "cholesky" || isBounded(matrix, scales)) {
      return { kind: "cholesky", scales: { rows: scales, columns: scales } };
    }
  }
  const scales = ones();
  return { kind: "ldl", scales: equilibrate(matrix, { rows: scales, columns: scales }) };
}

/**
 * Whether some rows of the scaled matrix's Cholesky factor are as small as a definite matrix's. The squares in a row
 * then add up to a diagonal entry, at most 2. Otherwise nothing bounds them, though every pivot so far is positive.
 */
export function looksDefinite(lower: Dense): boolean {
  return norm(lower) ** 2 <= 4 * lower.rows;
}
