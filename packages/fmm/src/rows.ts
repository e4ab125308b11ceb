// Tables with a row of numbers for each point or box.
import {
  copyExcerpt,
  sampleIndices,
  seededRandom,
  type Excerpt,
  type TaskContext,
} from "@farfield/core/internal";
import { loops } from "@farfield/simd";

/** Row i of `to` becomes row `order[i]` of `from`. */
export function gatherRows(
  from: Float64Array,
  order: Int32Array,
  width: number,
  to: Float64Array = new Float64Array(order.length * width),
): Float64Array {
  loops().permuteRows({ from, to, order, width, scatter: false });
  return to;
}

/** Row `order[i]` of `to` becomes row i of `from`. */
export function scatterRows(
  from: Float64Array,
  order: Int32Array,
  width: number,
  to: Float64Array,
): Float64Array {
  loops().permuteRows({ from, to, order, width, scatter: true });
  return to;
}

/** One number of each row. A table of one column is returned itself. */
export function columnOf(table: Float64Array, width: number, column: number): Float64Array {
  if (width === 1) return table;
  const to = new Float64Array(table.length / width);
  loops().copyColumns({
    from: table.subarray(column),
    fromStride: width,
    to,
    toStride: 1,
    width: 1,
    rows: to.length,
  });
  return to;
}

/** Up to `count` of the rows, picked at random. */
export function sampleRows(rows: Float64Array, width: number, count: number, seed: number): Float64Array {
  const picked = Int32Array.from(sampleIndices(rows.length / width, count, seededRandom(seed)));
  return gatherRows(rows, picked, width);
}

/** Views of consecutive runs of rows, with these numbers of rows. */
export function cutRows(rows: Float64Array, counts: readonly number[], width: number): Float64Array[] {
  let end = 0;
  return counts.map((count) => rows.subarray(end, (end += count * width)));
}

export function rowsIn(excerpts: readonly Excerpt[]): number {
  let rows = 0;
  for (const { ranges } of excerpts)
    for (let r = 0; r < ranges.length; r += 2) rows += ranges[r + 1] - ranges[r];
  return rows;
}

/** `own` and then the rows of the excerpts, which are all equally wide, in the work buffer of this name. */
export function joinExcerpts(
  { scratch }: TaskContext,
  name: string,
  excerpts: readonly Excerpt[],
  own: Float64Array = new Float64Array(0),
): Float64Array {
  const table = scratch(name, own.length + rowsIn(excerpts) * (excerpts[0]?.width ?? 0));
  table.set(own);
  let end = own.length;
  for (const excerpt of excerpts) end = copyExcerpt(excerpt, table, end);
  return table;
}

/** Adds the parts to `total`, in their order. */
export function addUp(
  parts: readonly Float64Array[],
  total: Float64Array = new Float64Array(parts[0].length),
): Float64Array {
  for (const part of parts) for (let k = 0; k < total.length; k++) total[k] += part[k];
  return total;
}
