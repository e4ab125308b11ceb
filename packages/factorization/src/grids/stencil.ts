import type { SparseMatrix } from "@farfield/linalg";
import { along, axesOf, countEntries, stridesOf, volumeOf, type Grid, type Staggered } from "./grid.js";

/**
 * The five- or seven-point matrix of -∇·(a∇u) + bu, with u = 0 on the boundary (Ho and Ying 2016, section 3):
 * (Au)ⱼ = bⱼuⱼ + Σ a(between j and n)·(uⱼ − uₙ)/h², over the neighbours n of j. It is exactly symmetric.
 */
export function stencilMatrix(grid: Grid, a: Staggered, b: Float64Array): SparseMatrix {
  const { dim, counts, spacing } = grid;
  const size = volumeOf(counts);
  const strides = stridesOf(counts);
  const faceStrides = axesOf(grid).map((axis) => stridesOf(along(axis, 1, counts)));
  const weights = Float64Array.from(axesOf(grid), (axis) => 1 / spacing[axis] ** 2);
  const columnStarts = new Int32Array(size + 1);
  const rowIndices = new Int32Array(countEntries(grid));
  const values = new Float64Array(rowIndices.length);

  /** Writes the columns of the points (·, j, k). Going down the axes and up again gives ascending rows. */
  function writeLine(j: number, k: number): void {
    const place = [0, j, k];
    const faces = faceStrides.map((stride) => j * stride[1] + k * stride[2]);
    for (let i = 0, column = j * strides[1] + k * strides[2]; i < counts[0]; i++, column++) {
      place[0] = i;
      let p = columnStarts[column];
      let sum = 0;
      for (let axis = dim - 1; axis >= 0; axis--) {
        const coupling = weights[axis] * a[axis][faces[axis] + i];
        sum += coupling;
        if (place[axis] === 0) continue;
        rowIndices[p] = column - strides[axis];
        values[p++] = -coupling;
      }
      const diagonal = p++;
      for (let axis = 0; axis < dim; axis++) {
        const coupling = weights[axis] * a[axis][faces[axis] + i + faceStrides[axis][axis]];
        sum += coupling;
        if (place[axis] === counts[axis] - 1) continue;
        rowIndices[p] = column + strides[axis];
        values[p++] = -coupling;
      }
      rowIndices[diagonal] = column;
      values[diagonal] = sum + b[column];
      columnStarts[column + 1] = p;
    }
  }

  for (let k = 0; k < counts[2]; k++) for (let j = 0; j < counts[1]; j++) writeLine(j, k);
  return { rows: size, columns: size, complex: false, columnStarts, rowIndices, values };
}
