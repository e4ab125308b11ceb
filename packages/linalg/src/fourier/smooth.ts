// Transforms whose length has only small prime factors.
import { memoize } from "@farfield/core/internal";
import { loops } from "@farfield/simd";
import { complex } from "@farfield/special/internal";
import { complexZeros } from "../vectors.js";
import { middleDivisor } from "./lengths.js";

/** The transform along the middle axis of a complex table of blocks × `length` × `inner`. */
export interface AxisTransform {
  readonly from: Float64Array;
  /** It may be `from` itself. */
  readonly to: Float64Array;
  readonly length: number;
  readonly inner: number;
  /** The exponent is positive. */
  readonly inverse: boolean;
  readonly scale: number;
}

/** The loop takes one line in each vector lane. A line is folded into a table if it is long, or has few beside it. */
const FOLD = { always: 4096, ifFew: 256, few: 4 };

const NO_TURNS = new Float64Array(0);

/** exp(-2πi k / n) for k < count. Those of recent lengths are kept, so there is no plan to make. */
const rootsOfUnity = memoize(32, (n: number, count: number) => {
  const roots = new Float64Array(2 * count);
  for (let k = 0; k < count; k++) {
    const { re, im } = complex.cisPi((-2 * k) / n);
    roots[2 * k] = re;
    roots[2 * k + 1] = im;
  }
  return roots;
});

/** Each line as a table of about √n × √n: its columns are transformed, turned, and transformed across (Bailey 1990). */
function transformFolded({ from, to, length, inverse, scale }: AxisTransform): void {
  const rows = middleDivisor(length);
  const columns = length / rows;
  const down = { roots: rootsOfUnity(rows, rows), turns: rootsOfUnity(length, columns), inner: columns };
  const across = { roots: rootsOfUnity(columns, columns), turns: NO_TURNS, inner: rows };
  const work = from === to ? complexZeros(length) : undefined;
  for (let at = 0; at < from.length; at += 2 * length) {
    const line = to.subarray(at, at + 2 * length);
    const middle = work ?? line;
    loops().transformLines({ from: from.subarray(at, at + 2 * length), to: middle, inverse, scale, ...down });
    loops().transformLines({ from: middle, to: line, inverse, scale: 1, ...across });
  }
}

export function transformSmooth(axis: AxisTransform): void {
  const { from, to, length, inner, inverse, scale } = axis;
  const foldsFrom = from.length < 2 * length * FOLD.few ? FOLD.ifFew : FOLD.always;
  if (inner === 1 && length >= foldsFrom) return transformFolded(axis);
  loops().transformLines({
    from,
    to,
    inner,
    roots: rootsOfUnity(length, length),
    turns: NO_TURNS,
    inverse,
    scale,
  });
}
