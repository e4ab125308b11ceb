/** Two tables whose rows are as long as the diagonal. All are complex, real and imaginary parts in turn. */
export interface DiagonalProducts {
  readonly diagonal: Float64Array;
  readonly from: Float64Array;
  readonly fromRows: Int32Array;
  readonly to: Float64Array;
  readonly toRows: Int32Array;
}

/** Adds the diagonal times row `fromRows[r]` to row `toRows[r]`, entry by entry. */
export function addDiagonalProducts({ diagonal, from, fromRows, to, toRows }: DiagonalProducts): void {
  const { length } = diagonal;
  for (let r = 0; r < fromRows.length; r++) {
    for (let k = 0, i = fromRows[r] * length, j = toRows[r] * length; k < length; k += 2, i += 2, j += 2) {
      const re = from[i];
      const im = from[i + 1];
      to[j] += diagonal[k] * re - diagonal[k + 1] * im;
      to[j + 1] += diagonal[k] * im + diagonal[k + 1] * re;
    }
  }
}
