/** The value that sorting would put at `rank` (Hoare 1961). It reorders the values. */
export function select(values: Float64Array, rank: number): number {
  let low = 0;
  let high = values.length - 1;
  for (let round = 1; low < high; round++) {
    // The golden ratio spreads the pivots, so that no regular arrangement makes them all poor.
    const pivot = values[low + Math.floor(((round * 0.6180339887) % 1) * (high - low))];
    let i = low;
    let j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const value = values[i];
      values[i++] = values[j];
      values[j--] = value;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}
