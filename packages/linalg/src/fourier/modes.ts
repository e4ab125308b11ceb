// Between a grid's values and its low modes, with the window's gain divided out.
import { sizeOfShape } from "@farfield/core/internal";
import { complexZeros } from "../vectors.js";
import type { Grid } from "./gridding.js";
import { transformTable } from "./transform.js";

/** The reciprocal of the window's gain at the modes 0 to count / 2 of an axis. */
function corrections({ window, shape }: Grid, axis: number, count: number): Float64Array {
  const factors = new Float64Array((count >> 1) + 1);
  for (let k = 0; k < factors.length; k++) factors[k] = 1 / window.spectrum((2 * Math.PI * k) / shape[axis]);
  return factors;
}

/** Calls `visit` with each mode's place among the modes and in the grid's spectrum, and its correction. */
function forEachMode(
  grid: Grid,
  modes: readonly number[],
  visit: (mode: number, cell: number, factor: number) => void,
): void {
  const isFlat = modes.length === 1;
  const [rowModes, columnModes] = isFlat ? [1, ...modes] : modes;
  const [rows, columns] = isFlat ? [1, ...grid.shape] : grid.shape;
  const down = isFlat ? [1] : corrections(grid, 0, rowModes);
  const across = corrections(grid, modes.length - 1, columnModes);
  for (let i = 0, mode = 0; i < rowModes; i++) {
    const row = i - (rowModes >> 1);
    const start = ((row + rows) % rows) * columns;
    const rowFactor = down[Math.abs(row)];
    for (let k = 0 - (columnModes >> 1), end = k + columnModes; k < end; k++, mode += 2) {
      visit(mode, 2 * (start + (k < 0 ? k + columns : k)), rowFactor * across[Math.abs(k)]);
    }
  }
}

/** The modes of what was spread on `table`, which is spoilt. */
export function modesOf(
  grid: Grid,
  modes: readonly number[],
  table: Float64Array,
  sign: 1 | -1,
): Float64Array {
  transformTable({ from: table, to: table, shape: grid.shape, inverse: sign === 1, scale: 1 });
  const coefficients = complexZeros(sizeOfShape(modes));
  forEachMode(grid, modes, (mode, cell, factor) => {
    coefficients[mode] = table[cell] * factor;
    coefficients[mode + 1] = table[cell + 1] * factor;
  });
  return coefficients;
}

/** The table whose interpolant is the sum of these modes. */
export function tableOf(
  grid: Grid,
  modes: readonly number[],
  coefficients: Float64Array,
  sign: 1 | -1,
): Float64Array {
  const table = complexZeros(sizeOfShape(grid.shape));
  forEachMode(grid, modes, (mode, cell, factor) => {
    table[cell] = coefficients[mode] * factor;
    table[cell + 1] = coefficients[mode + 1] * factor;
  });
  transformTable({ from: table, to: table, shape: grid.shape, inverse: sign === 1, scale: 1 });
  return table;
}
