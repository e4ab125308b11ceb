/**
 * Some ranges of a large array. Within a process it costs no copy; a runner that sends it elsewhere sends
 * only the ranges.
 */
export interface Excerpt {
  readonly excerptOf: Float64Array;
  /** Pairs of begin and end, counted in rows. */
  readonly ranges: Int32Array;
  /** Numbers in a row. */
  readonly width: number;
}

export function isExcerpt(value: unknown): value is Excerpt {
  return typeof value === "object" && value !== null && "excerptOf" in value;
}

/** Copies the rows, one after another, into `target` from `offset` on, and returns where they end. */
export function copyExcerpt(excerpt: Excerpt, target: Float64Array, offset: number): number {
  const { excerptOf, ranges, width } = excerpt;
  let end = offset;
  for (let r = 0; r < ranges.length; r += 2) {
    const rows = excerptOf.subarray(ranges[r] * width, ranges[r + 1] * width);
    target.set(rows, end);
    end += rows.length;
  }
  return end;
}
