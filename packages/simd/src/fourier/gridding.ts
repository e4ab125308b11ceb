/** The most cells under a window, along one axis. */
export const MAX_WINDOW = 24;

export interface Gridding {
  /** Complex and periodic, in rows of `columns` cells. With one row, points have one coordinate, and otherwise two. */
  readonly grid: Float64Array;
  readonly columns: number;
  /** Complex, one for each point. */
  readonly values: Float64Array;
  /** For each coordinate of each point: the first cell under its window, and the argument of the polynomials. */
  readonly cells: Int32Array;
  readonly offsets: Float64Array;
  /** The cells under the window. No axis of the grid may be shorter. */
  readonly width: number;
  /** Rows of MAX_WINDOW coefficients, highest power first. Column i gives cell i's weight, and is zero from `width` on. */
  readonly window: Float64Array;
}

function sampleWindow(window: Float64Array, offset: number, weights: Float64Array): void {
  for (let i = 0; i < weights.length; i++) {
    let sum = 0;
    for (let at = i; at < window.length; at += MAX_WINDOW) sum = sum * offset + window[at];
    weights[i] = sum;
  }
}

/** Calls `visit` for each cell under each point's window, with the places of the two real parts. */
function forEachCell(args: Gridding, visit: (point: number, cell: number, weight: number) => void): void {
  const { grid, columns, values, cells, offsets, width, window } = args;
  const rows = grid.length / 2 / columns;
  const across = new Float64Array(width);
  const down = new Float64Array(rows > 1 ? width : 1).fill(1);
  for (let point = 0, at = 0; point < values.length; point += 2, at++) {
    const firstRow = rows > 1 ? cells[at] : 0;
    if (rows > 1) sampleWindow(window, offsets[at++], down);
    sampleWindow(window, offsets[at], across);
    for (let i = 0; i < down.length; i++) {
      const start = columns * ((firstRow + i) % rows);
      for (let j = 0; j < width; j++)
        visit(point, 2 * (start + ((cells[at] + j) % columns)), down[i] * across[j]);
    }
  }
}

/** Adds to the grid each point's window, times its value. */
export function spreadPoints(args: Gridding): void {
  const { grid, values } = args;
  forEachCell(args, (point, cell, weight) => {
    grid[cell] += weight * values[point];
    grid[cell + 1] += weight * values[point + 1];
  });
}

/** The transpose of {@link spreadPoints}. It overwrites the values. */
export function interpolatePoints(args: Gridding): void {
  const { grid, values } = args;
  values.fill(0);
  forEachCell(args, (point, cell, weight) => {
    values[point] += weight * grid[cell];
    values[point + 1] += weight * grid[cell + 1];
  });
}
