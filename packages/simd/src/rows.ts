export interface RowPermutation {
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** Numbers in a row. */
  readonly width: number;
  readonly order: Int32Array;
  /** Row i goes to row `order[i]`. Otherwise it comes from there. */
  readonly scatter: boolean;
}

export function permuteRows({ from, to, width, order, scatter }: RowPermutation): void {
  for (let i = 0; i < order.length; i++) {
    const row = (scatter ? i : order[i]) * width;
    const place = (scatter ? order[i] : i) * width;
    for (let k = 0; k < width; k++) to[place + k] = from[row + k];
  }
}
