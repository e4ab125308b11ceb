import { lu } from "@farfield/linalg";
import { combine } from "@farfield/linalg/internal";
import { addProduct, partOf, plus, productOf, scaled } from "../../algebra/dense.js";
import { logOfIdentityPlus } from "../../algebra/logarithm.js";
import { denseAlgebra } from "../../exponential/algebras.js";
import { phisOf } from "../../exponential/phi.js";

/**
 * The constant coefficients whose exact reduction is this cell, if real ones exist (Brewster and Beylkin 1995, 4.10 and
 * 4.17). A and p stay. With L = I + B - δA/2, the cell multiplies a free solution by exp X = I + δ L⁻¹A, and
 *
 *     I + Bʰ = L φ₁(X),    qʰ = q - δp/2 + δ L φ₂(X) (I + Bʰ)⁻¹ p.
 *
 * Written with φ-functions, these need no inverse of A.
 */
export function homogenizeCell(cell: Float64Array, m: number, width: number): Float64Array | undefined {
  const table = { rows: 2 * m, columns: m + 1, complex: false, values: cell };
  const [G, A] = [0, m].map((row) => partOf(table, row, 0, m, m));
  const [q, p] = [0, m].map((row) => partOf(table, row, m, m, 1).values);
  const L = plus(G, -width / 2, A);
  const X = logOfIdentityPlus(scaled(width, lu(L).solve(A)));
  if (X === undefined) return undefined;
  const [, first, second] = phisOf(denseAlgebra(X), 1, 2, Number.EPSILON);
  const homogenizedG = productOf(L, first);
  combine(q, -width / 2, p, 1);
  addProduct(q, width, productOf(L, second), lu(homogenizedG).solve(p));

  const homogenized = cell.slice();
  for (let i = 0; i < m; i++) {
    homogenized.set([...homogenizedG.values.subarray(i * m, (i + 1) * m), q[i]], i * (m + 1));
  }
  return homogenized;
}
