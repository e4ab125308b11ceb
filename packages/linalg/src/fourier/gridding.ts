// Moving values between scattered points, a periodic grid of rows and columns, and the grid's low modes.
import { FarfieldError } from "@farfield/core";
import type { DoubleDouble } from "@farfield/special/internal";
import { smoothLength, transformInPlace } from "./transform.js";
import type { Window } from "./window.js";

const LARGEST_GRID = 2 ** 27;

/** Where the points lie along one axis of a grid. */
export interface Axis {
  readonly size: number;
  /** For each point, the first cell under its window, and that cell's place relative to the point. */
  readonly cells: Int32Array;
  readonly offsets: Float64Array;
}

/** In one dimension there is a single row, and no window across it. */
export interface Grid {
  readonly window: Window;
  readonly rows?: Axis;
  readonly columns: Axis;
}

export function checkGridSize(cells: number, cause: string): void {
  if (cells <= LARGEST_GRID) return;
  throw new FarfieldError(
    "TOO_LARGE",
    `${cause} need a grid of ${cells} cells; expected at most ${LARGEST_GRID}`,
  );
}

export function gridSize(modes: number, window: Window): number {
  return smoothLength(2 * Math.max(modes, window.width));
}

/** Positions count cells. They come in extended precision, or a large grid would leave few digits for the offsets. */
export function locate(
  size: number,
  window: Window,
  count: number,
  position: (j: number) => DoubleDouble,
): Axis {
  const cells = new Int32Array(count);
  const offsets = new Float64Array(count);
  for (let j = 0; j < count; j++) {
    const { hi, lo } = position(j);
    const whole = Math.round(hi);
    const rest = hi - whole + lo;
    const first = Math.ceil(rest - window.width / 2);
    const cell = ((whole % size) + first) % size;
    cells[j] = cell < 0 ? cell + size : cell;
    offsets[j] = first - rest;
  }
  return { size, cells, offsets };
}

export function emptyGrid({ rows, columns }: Grid): Float64Array {
  return new Float64Array(2 * (rows?.size ?? 1) * columns.size);
}

/** Calls `visit` for each row under each point's window, with the row's start and the window's weights. */
function forEachRow(
  { window, rows, columns }: Grid,
  visit: (point: number, start: number, factor: number, weights: Float64Array) => void,
): void {
  const across = new Float64Array(window.width);
  const down = new Float64Array(window.width);
  for (let j = 0; j < columns.cells.length; j++) {
    window.sample(columns.offsets[j], across);
    if (rows === undefined) {
      visit(j, 0, 1, across);
      continue;
    }
    window.sample(rows.offsets[j], down);
    for (let i = 0; i < down.length; i++) {
      visit(j, 2 * columns.size * ((rows.cells[j] + i) % rows.size), down[i], across);
    }
  }
}

/** The sum of the points' windows, each times its strength. */
export function spread(grid: Grid, strengths: Float64Array): Float64Array {
  const values = emptyGrid(grid);
  const { size, cells } = grid.columns;
  forEachRow(grid, (j, start, factor, weights) => {
    const re = factor * strengths[2 * j];
    const im = factor * strengths[2 * j + 1];
    for (let i = 0, cell = cells[j]; i < weights.length; i++, cell++) {
      if (cell === size) cell = 0;
      values[start + 2 * cell] += weights[i] * re;
      values[start + 2 * cell + 1] += weights[i] * im;
    }
  });
  return values;
}

/** The transpose of {@link spread}. */
export function interpolate(grid: Grid, values: Float64Array): Float64Array {
  const { size, cells } = grid.columns;
  const result = new Float64Array(2 * cells.length);
  forEachRow(grid, (j, start, factor, weights) => {
    let re = 0;
    let im = 0;
    for (let i = 0, cell = cells[j]; i < weights.length; i++, cell++) {
      if (cell === size) cell = 0;
      re += weights[i] * values[start + 2 * cell];
      im += weights[i] * values[start + 2 * cell + 1];
    }
    result[2 * j] += factor * re;
    result[2 * j + 1] += factor * im;
  });
  return result;
}

export function transformGrid({ rows, columns }: Grid, values: Float64Array, sign: 1 | -1): void {
  transformInPlace(values, [rows?.size ?? 1, columns.size], sign);
}

/** Calls `visit` with each mode's place among the modes and in the grid's spectrum, and the window's gain there. */
export function forEachMode(
  { window, rows, columns }: Grid,
  modes: readonly number[],
  visit: (mode: number, cell: number, gain: number) => void,
): void {
  const rowModes = rows === undefined ? 1 : modes[0];
  const columnModes = modes[modes.length - 1];
  const gainAt = (k: number, { size }: Axis): number => window.spectrum((2 * Math.PI * k) / size);
  const gains = Float64Array.from({ length: (columnModes >> 1) + 1 }, (_, k) => gainAt(k, columns));
  for (let i = 0, mode = 0; i < rowModes; i++) {
    const row = i - (rowModes >> 1);
    const start = rows === undefined ? 0 : ((row + rows.size) % rows.size) * columns.size;
    const rowGain = rows === undefined ? 1 : gainAt(row, rows);
    for (let k = -(columnModes >> 1), end = k + columnModes; k < end; k++, mode += 2) {
      visit(mode, 2 * (start + (k < 0 ? k + columns.size : k)), rowGain * gains[Math.abs(k)]);
    }
  }
}
