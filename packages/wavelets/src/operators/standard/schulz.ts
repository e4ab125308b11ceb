import { FarfieldError } from "@farfield/core";
import { checkFunction, checkInteger, checkOptions } from "@farfield/core/internal";
import type { IterationReport, SparseMatrix } from "@farfield/linalg";
import { transposed } from "@farfield/linalg/internal";
import { checkOperator, type Operator, type StandardForm } from "../operator.js";
import { buildColumns, sparseIdentity, thresholdedSum } from "./sparse.js";
import { standardForm } from "./standard-form.js";
import { checkOperatorEps, productNorm, thresholdFor } from "./tolerance.js";

export interface SchulzOptions {
  /** The bound on ‖I - XA‖₂, and so on the relative error of every solution Xb. The default is 1e-6. */
  readonly eps?: number;
  /** The default is 100. A condition number κ takes about 2 log₂ κ + log₂ ln(1/eps). */
  readonly maxIterations?: number;
  /** Called after each step, with the estimate of ‖I - XA‖₂. */
  readonly onIteration?: (report: IterationReport) => void;
}

/** How far the threshold may fall in all, before rounding or a singular operator is taken to be the cause. */
const MAX_TIGHTENING = 1e5;

/** C + weight · AB. The threshold acts on the whole sum, whose terms may cancel. */
function addProduct(
  c: SparseMatrix,
  weight: number,
  [a, b]: readonly [SparseMatrix, SparseMatrix],
  threshold: number,
): SparseMatrix {
  const { columnStarts, rowIndices, values } = b;
  return buildColumns(c.rows, c.columns, threshold, (builder, j) => {
    builder.addColumn(c, j, 1);
    for (let p = columnStarts[j]; p < columnStarts[j + 1]; p++) {
      builder.addColumn(a, rowIndices[p], weight * values[p]);
    }
  });
}

function notConverged(iterations: number, residual: number, eps: number): FarfieldError {
  const cause =
    residual < 0.5
      ? "Allow more iterations or a larger eps"
      : "The operator is singular or too ill-conditioned, unless it needs more iterations";
  return new FarfieldError(
    "NOT_CONVERGED",
    `the Schulz iteration has a residual of ${residual.toExponential(1)} after ${iterations} iterations; ` +
      `expected at most half of eps = ${eps}. ${cause}`,
  );
}

/** Inverts a matrix of norm about 1. */
function iterate(
  a: SparseMatrix,
  { eps, maxIterations, onIteration }: Required<SchulzOptions>,
): SparseMatrix {
  const identity = sparseIdentity(a.rows);
  let x = transposed(a);
  let residual = 1;
  let tightening = 1;
  let start = 0;
  for (let iteration = 1; ; iteration++) {
    const threshold = thresholdFor(eps / tightening);
    x = addProduct(x, 1, [addProduct(identity, -1, [x, a], threshold), x], threshold);
    const previous = residual;
    // A rough estimate steers the iteration, and a careful one ends it.
    residual = productNorm([x, a], { shift: 1, iterations: 4 });
    if (residual <= eps / 2) residual = productNorm([x, a], { shift: 1 });
    onIteration({ iteration, residual });
    // The estimate is from below, but within a factor of 2.
    if (residual <= eps / 2) return x;

    // By now every singular value above the threshold should have converged.
    const isOverdue = residual > 0.5 && 2 ** (iteration - start) * threshold ** 2 > 4;
    if (residual > 2 || isOverdue) {
      // What was dropped outweighed the smallest singular values, and no later step can mend that.
      tightening *= 100;
      start = iteration;
      x = transposed(a);
    } else if (previous < 0.25 && residual > previous / 2) {
      // The residual should have been squared, so it is now made of what is dropped.
      tightening *= 3;
    }
    if (iteration === maxIterations || tightening > MAX_TIGHTENING)
      throw notConverged(iteration, residual, eps);
  }
}

/**
 * The inverse of an operator, in standard form, by the iteration X ← X + (I - XA) X from Aᵀ/‖A‖² (Schulz 1933; Alpert,
 * Beylkin, Coifman and Rokhlin 1990). Each step squares the residual, and drops the entries that are negligible at
 * `eps`. Where the inverse is sparse, as that of an equation of the second kind is, a step costs O(n log² n).
 */
export function schulzInverse(operator: Operator, options: SchulzOptions = {}): StandardForm {
  checkOperator("operator", operator);
  checkOptions("options", options, ["eps", "maxIterations", "onIteration"]);
  const eps = checkOperatorEps(options.eps);
  const maxIterations = checkInteger("maxIterations", options.maxIterations ?? 100, 1);
  const { onIteration = (): void => undefined } = options;
  checkFunction("onIteration", onIteration);

  const { matrix, basis } = operator.toStandardForm();
  const norm = productNorm([matrix]);
  if (norm === 0)
    throw new FarfieldError("SINGULAR_MATRIX", "the operator is zero; expected an invertible one");
  const normalize = (m: SparseMatrix): SparseMatrix => thresholdedSum([[1 / norm, m]], 0);
  return standardForm(basis, normalize(iterate(normalize(matrix), { eps, maxIterations, onIteration })));
}
