import { countsToStarts } from "./indices.js";

/** Lists of indices in two flat arrays: list i is `items` from `starts[i]` up to `starts[i + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

export function listAt({ starts, items }: Lists, i: number): Int32Array {
  return items.subarray(starts[i], starts[i + 1]);
}

/** For each key below `count`, the positions in `keys` that hold it, ascending. */
export function positionsByKey(keys: Int32Array, count: number): Lists {
  const starts = new Int32Array(count + 1);
  for (let k = 0; k < keys.length; k++) starts[keys[k]]++;
  const cursors = countsToStarts(starts).slice();
  const items = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) items[cursors[keys[k]]++] = k;
  return { starts, items };
}

/** For each key below `count`, the values that are paired with it, in the order given. */
export function valuesByKey(keys: Int32Array, values: Int32Array, count: number): Lists {
  const { starts, items } = positionsByKey(keys, count);
  for (let k = 0; k < items.length; k++) items[k] = values[items[k]];
  return { starts, items };
}
