// Where each box's expansion lies in a table. The rows of a wideband kernel grow with the box, and the lists of a plan
// serve any order, so they only number the rows; each application turns the numbers into places.
import { FarfieldError } from "@farfield/core";
import type { Excerpt } from "@farfield/core/internal";
import type { KernelMathematics } from "@farfield/expansions/internal";

const MOST_UNITS = 2 ** 30;

/** The levels of a tree whose root has this size. No list uses the expansions above `coarsest`. */
export interface Extent {
  readonly size: number;
  readonly coarsest: number;
  readonly depth: number;
}

/** The length of a row at each level, in units of the operators' `rowSize`. */
export function spansOf({ wideband }: KernelMathematics, order: number, extent: Extent): number[] {
  const { size, coarsest, depth } = extent;
  return Array.from({ length: depth + 1 }, (_, level) => {
    if (!wideband) return 1;
    return level < coarsest ? 0 : wideband.span(order, size * 0.5 ** level);
  });
}

function addUpSpans(levels: Int32Array, spans: readonly number[], starts: Int32Array): number {
  let total = 0;
  for (let row = 0; row < levels.length; row++) starts[row + 1] = total += spans[levels[row]];
  return total;
}

/** Where each row starts, and the last ends, for rows of these levels. */
export function rowStarts(levels: Int32Array, spans: readonly number[]): Int32Array {
  const starts = new Int32Array(levels.length + 1);
  const total = addUpSpans(levels, spans, starts);
  if (total <= MOST_UNITS) return starts;
  const message = `a partition's expansions have ${total} terms; expected at most ${MOST_UNITS}, and so more partitions`;
  throw new FarfieldError("TOO_LARGE", message);
}

/** The rows in these ranges, of a table in units of `width` numbers. */
export function excerptOfRows(
  table: Float64Array,
  starts: Int32Array,
  ranges: Int32Array,
  width: number,
): Excerpt {
  return { excerptOf: table, ranges: ranges.map((row) => starts[row]), width };
}
