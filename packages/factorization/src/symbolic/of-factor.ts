import type { FactorProperties } from "../factor/factor.js";
import { inversePermutation, pick } from "../indices.js";
import { graphOfPattern } from "../ordering/graph.js";
import { symbolicAnalysis, type SymbolicFactor } from "./analysis.js";

/** Here a vertex is a column of the matrix, together with the row of its pivot. */
export interface FactorStructure extends SymbolicFactor {
  /** As `position`, for the rows of the matrix. */
  readonly rowPosition: Int32Array;
}

/**
 * The fronts that follow from a factor's order of pivots, for the pattern made symmetric. It serves a factor that was
 * loaded or that workers hold, and costs an analysis without its ordering.
 */
export function structureOf({ matrix, permutation, columnPermutation }: FactorProperties): FactorStructure {
  const vertexOfRow = pick(columnPermutation, inversePermutation(permutation));
  const graph = graphOfPattern(matrix.rows, matrix.columnStarts, pick(vertexOfRow, matrix.rowIndices));
  const symbolic = symbolicAnalysis(graph, columnPermutation);
  return { ...symbolic, rowPosition: pick(symbolic.position, vertexOfRow) };
}
