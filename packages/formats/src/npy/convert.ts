import { readFloat64, type Scalar } from "./scalars.js";

/** Where a run of numbers lies: the first one's index or offset, and the distance to the next. */
interface Run {
  readonly first: number;
  readonly step: number;
}

/** {@link convert} for the usual type, without a call for each number. */
function copyDoubles(view: DataView, from: Run, values: Float64Array, to: Run, count: number): number {
  for (let i = 0; i < count; i++) {
    const value = view.getFloat64(from.first + i * from.step, true);
    if (!Number.isFinite(value)) return i;
    values[to.first + i * to.step] = value;
  }
  return -1;
}

/** Converts `count` numbers, and returns the index of the first that is not finite, or -1. */
export function convert(
  view: DataView,
  from: Run,
  scalar: Scalar,
  values: Float64Array,
  to: Run,
  count: number,
): number {
  const { read, littleEndian } = scalar;
  if (read === readFloat64 && littleEndian) return copyDoubles(view, from, values, to, count);
  for (let i = 0; i < count; i++) {
    const value = read?.(view, from.first + i * from.step, littleEndian) ?? NaN;
    if (!Number.isFinite(value)) return i;
    values[to.first + i * to.step] = value;
  }
  return -1;
}
