import { fillWithIndices } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import { findEntry, hasSymmetricPattern } from "@farfield/linalg/internal";
import { singular } from "../factor/singularity.js";
import { inversePermutation, pick } from "../indices.js";
import { maximumProductMatching } from "./assignment.js";
import { magnitudesOf, type Scales } from "./scales.js";

/** The scales of a matching can grow along a chain until they overflow. Past this exponent they are not used. */
const WIDEST_EXPONENT = 250;
/** A diagonal is left in place if few of its entries are smaller than this, where the matched ones are about 1. */
const WEAK = { entry: 0.05, share: 0.1 };

/** Moves large entries to the diagonal, so that few pivots are delayed (Duff and Koster 2001). */
export interface RowMatching {
  /** For each column, the row that comes to its diagonal. */
  readonly rowOf: Int32Array;
  readonly scales: Scales | undefined;
}

export function matchRows(matrix: SparseMatrix): RowMatching {
  const { rows: size, columnStarts, rowIndices } = matrix;
  const found = maximumProductMatching(size, columnStarts, rowIndices, magnitudesOf(matrix));
  if (found.rank < size) {
    const cause = `column ${found.deficientLine} (from 0) depends on the others`;
    throw singular(`: its nonzero entries allow a rank of only ${found.rank} of ${size}, and ${cause}`);
  }
  const exponents = [found.indexScales, found.lineScales].map((side) =>
    side.map((x) => Math.round(Math.log2(x))),
  );
  const isSafe = exponents.every((side) => side.every((exponent) => Math.abs(exponent) <= WIDEST_EXPONENT));
  const [rows, columns] = exponents.map((side) => side.map((exponent) => 2 ** exponent));
  return { rowOf: found.matched, scales: isSafe ? { rows, columns } : undefined };
}

export function movesRows(matching: RowMatching | undefined): boolean {
  return matching?.rowOf.some((row, column) => row !== column) ?? false;
}

/** For each entry of the matrix, its row once the rows are matched. */
export function matchedRowIndices(
  { rowIndices }: SparseMatrix,
  matching: RowMatching | undefined,
): Int32Array {
  return matching ? pick(inversePermutation(matching.rowOf), rowIndices) : rowIndices;
}

function weakDiagonalCount(matrix: SparseMatrix, { rows, columns }: Scales): number {
  const magnitudes = magnitudesOf(matrix);
  let count = 0;
  for (let j = 0; j < matrix.rows; j++) {
    const at = findEntry(matrix, j, j);
    if (at < 0 || magnitudes[at] * rows[j] * columns[j] < WEAK.entry) count++;
  }
  return count;
}

/**
 * The matching, or only its scales if the pattern is symmetric and the diagonal will do. Moving the rows of such a
 * matrix makes A + Aᵀ denser, which can cost several times more than a few delayed pivots.
 */
export function arrangeRows(matrix: SparseMatrix): RowMatching {
  const { rowOf, scales } = matchRows(matrix);
  const stays =
    scales && hasSymmetricPattern(matrix) && weakDiagonalCount(matrix, scales) <= WEAK.share * matrix.rows;
  return { rowOf: stays ? fillWithIndices(rowOf) : rowOf, scales };
}
