/** A table of numbers that is read a piece at a time, so that it need not fit in memory. */
export interface RowSource {
  readonly count: number;
  /** Rows `begin` up to `end`, one after another. The caller does not modify them. */
  readonly read: (begin: number, end: number) => Float64Array;
}

/** The rows of an array in memory, `width` numbers each. */
export function rowsOf(values: Float64Array, width: number): RowSource {
  return { count: values.length / width, read: (begin, end) => values.subarray(begin * width, end * width) };
}
