import type { Numbers } from "@farfield/core";
import { checkOptions, invalidArgument, toValues } from "@farfield/core/internal";
import type { DenseMatrix, DenseMatrixInput } from "@farfield/linalg";
import type { Operator } from "@farfield/wavelets";
import { addProduct, identityMatrix, partOf, plus, productOf, scaled } from "../../algebra/dense.js";
import {
  SCHUR_OPTIONS,
  SchurLevels,
  toRealMatrix,
  type AffineFunctional,
  type SchurOptions,
} from "./schur.js";

export interface EquationOptions extends SchurOptions {
  readonly K: DenseMatrixInput | Operator;
  readonly A: DenseMatrixInput | Operator;
  /** The default is the identity. */
  readonly B?: DenseMatrixInput | Operator;
}

/** Both are zero by default. A constant in q, such as minus the initial value, passes through the reduction unchanged. */
export interface Forcing {
  readonly p?: Numbers;
  readonly q?: Numbers;
}

/** The coarse part of x obeys an equation of the same form, in which K is merely projected. */
export interface ReducedEquation {
  readonly K: DenseMatrix;
  readonly A: DenseMatrix;
  readonly B: DenseMatrix;
  /** The coarse part of any vector. */
  restrict(x: Numbers): Float64Array;
  reduce(forcing: Forcing): { p: Float64Array; q: Float64Array };
  /** The coarse part of the solution. */
  solve(forcing: Forcing): Float64Array;
  /** The solution, from its coarse part. */
  reconstruct(coarse: Numbers, forcing: Forcing): Float64Array;
  /** The functional of the coarse part that equals this functional of the solution. */
  functional(functional: AffineFunctional<Numbers>, forcing: Forcing): AffineFunctional;
}

/**
 * Reduces B x + q = K (A x + p) in any multiresolution basis, and keeps its form (Brewster and Beylkin 1995, proposition
 * II.1). The details come from the Schur reduction of B - KA. The coarse A x + p is the coarse part of the fine one, and
 * B and q take up the rest. It takes O(N³) time, and each forcing O(N²).
 */
export function reduceEquation(options: EquationOptions): ReducedEquation {
  checkOptions("options", options, ["K", "A", "B", ...SCHUR_OPTIONS]);
  const K = toRealMatrix("K", options.K);
  const size = K.rows;
  const [A, B] = (["A", "B"] as const).map((name) => {
    const matrix = toRealMatrix(name, options[name] ?? (name === "B" ? identityMatrix(size) : []));
    if (matrix.rows !== size) throw invalidArgument(`the size of ${name}`, matrix.rows, `${size}, that of K`);
    return matrix;
  });
  const levels = new SchurLevels(plus(B, -1, productOf(K, A)), options);
  const kept = levels.matrix.rows;
  const coarseK = partOf(levels.transform(K), size - kept, size - kept, kept, kept);
  const coarseA = levels.onSolutions(A);

  const partOfForcing = (forcing: Forcing, name: "p" | "q"): Float64Array =>
    toValues(name, forcing[name] ?? new Float64Array(size), size);

  /** K p - q. */
  function rightSide(forcing: Forcing): Float64Array {
    checkOptions("forcing", forcing, ["p", "q"]);
    const b = partOfForcing(forcing, "q").map((value) => -value);
    addProduct(b, 1, K, partOfForcing(forcing, "p"));
    return b;
  }

  function reduce(forcing: Forcing): { p: Float64Array; q: Float64Array } {
    const b = rightSide(forcing);
    const fine = partOfForcing(forcing, "p").slice();
    addProduct(fine, 1, A, levels.reconstruct(new Float64Array(kept), b));
    const p = levels.restrict(fine);
    const q = levels.reduce(b).map((value) => -value);
    addProduct(q, 1, coarseK, p);
    return { p, q };
  }

  return {
    K: scaled(1, coarseK),
    A: coarseA,
    B: plus(levels.matrix, 1, productOf(coarseK, coarseA)),
    restrict: (x) => levels.restrict(toValues("x", x, size)),
    reduce,
    solve: (forcing) => levels.solve(rightSide(forcing)),
    reconstruct: (coarse, forcing) => levels.reconstruct(coarse, rightSide(forcing)),
    functional: (functional, forcing) => levels.functional(functional, rightSide(forcing)),
  };
}
