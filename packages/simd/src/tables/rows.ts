export interface RowPermutation {
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** Numbers in a row. */
  readonly width: number;
  readonly order: Int32Array;
  /** Row i goes to row `order[i]`. Otherwise it comes from there. */
  readonly scatter: boolean;
}

/** Moves as many rows as `order` has, between two separate tables. */
export function permuteRows({ from, to, width, order, scatter }: RowPermutation): void {
  for (let i = 0; i < order.length; i++) {
    const row = (scatter ? i : order[i]) * width;
    const place = (scatter ? order[i] : i) * width;
    for (let k = 0; k < width; k++) to[place + k] = from[row + k];
  }
}

export interface ColumnCopy {
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** The distance between rows in each. */
  readonly fromStride: number;
  readonly toStride: number;
  readonly rows: number;
  readonly width: number;
}

/** Copies the first `width` numbers of each row. */
export function copyColumns({ from, to, fromStride, toStride, rows, width }: ColumnCopy): void {
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < width; k++) to[i * toStride + k] = from[i * fromStride + k];
  }
}

export interface ColumnRanges {
  /** At least one row. */
  readonly values: Float64Array;
  /** Numbers in a row: 1, 2 or 3. */
  readonly width: number;
  /** Receives the least number of each column, and then the greatest of each. */
  readonly ranges: Float64Array;
}

/** A column that holds a NaN has NaN for both ends of its range. */
export function columnRanges({ values, width, ranges }: ColumnRanges): void {
  for (let k = 0; k < width; k++) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let i = k; i < values.length; i += width) {
      least = Math.min(least, values[i]);
      greatest = Math.max(greatest, values[i]);
    }
    ranges[k] = least;
    ranges[width + k] = greatest;
  }
}
