/** Fills the array with 0, 1, 2, … */
export function fillWithIndices(array: Int32Array): Int32Array {
  for (let i = 0; i < array.length; i++) array[i] = i;
  return array;
}

/** Turns the sizes of consecutive runs, in place, into where each starts: the middle step of a counting sort. */
export function countsToStarts(counts: Int32Array): Int32Array {
  for (let k = 0, start = 0; k < counts.length; k++) {
    const count = counts[k];
    counts[k] = start;
    start += count;
  }
  return counts;
}

/** The index from 0 to `period` - 1 that stands for l. */
export function wrap(l: number, period: number): number {
  return ((l % period) + period) % period;
}

/** The entries of an array of this shape. */
export function sizeOfShape(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}
