import { factorize } from "@farfield/factorization";
import { sparseFromTriplets } from "@farfield/linalg";
import type { Basis } from "./basis.js";
import type { Equation } from "./formulation.js";
import { forEachPanel, type Sampling } from "./panel.js";

/**
 * The inverse of the differential operator that resembles the equation. Its matrix couples only the functions that
 * share a triangle, so it is as cheap to factor as a problem in the plane.
 */
export function preconditionerOf(
  equation: Equation,
  sampling: Sampling,
  { count, shapes, functionOf, factors }: Basis,
): (x: Float64Array) => Float64Array {
  const most = shapes * functionOf.length;
  const [rowIndices, columnIndices] = [new Int32Array(most), new Int32Array(most)];
  const values = new Float64Array(2 * most);
  const block = new Float64Array(2 * shapes ** 2);
  let entries = 0;
  forEachPanel(sampling, (panel) => {
    equation.approximate(panel, block.fill(0));
    for (let entry = 0; entry < shapes ** 2; entry++) {
      const row = shapes * panel.triangle + Math.floor(entry / shapes);
      const column = shapes * panel.triangle + (entry % shapes);
      // The blocks are symmetric, so one triangle of the matrix is enough.
      if (functionOf[column] < 0 || functionOf[row] < functionOf[column]) continue;
      rowIndices[entries] = functionOf[row];
      columnIndices[entries] = functionOf[column];
      values[2 * entries] = factors[row] * factors[column] * block[2 * entry];
      values[2 * entries + 1] = factors[row] * factors[column] * block[2 * entry + 1];
      entries++;
    }
  });
  const matrix = sparseFromTriplets({
    rows: count,
    complex: true,
    symmetry: "symmetric",
    rowIndices: rowIndices.subarray(0, entries),
    columnIndices: columnIndices.subarray(0, entries),
    values: values.subarray(0, 2 * entries),
  });
  const factor = factorize(matrix, { maxRefinements: 0 });
  return (x) => factor.solve(x);
}
