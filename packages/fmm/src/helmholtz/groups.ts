import { boundsOf } from "@farfield/tree/internal";

/** Points sorted into the occupied cubes of a lattice. */
export interface Groups {
  readonly side: number;
  /** Each group's place in the lattice. */
  readonly cells: readonly (readonly number[])[];
  /** The points, group by group. Group g has those from `starts[g]` up to `starts[g + 1]`. */
  readonly order: Int32Array;
  readonly starts: readonly number[];
  /** In that order, each from the centre of its cube. */
  readonly offsets: Float64Array;
  /** The longest of those. */
  readonly radius: number;
}

/** Each lattice that is tried is this much finer than the last. */
const REFINEMENT = 1.1;

/** On the coarsest lattice that has `wanted` occupied cubes, or that many along one side. */
export function groupPoints(points: Float64Array, wanted: number): Groups {
  const { low, high } = boundsOf(points, 3);
  const extent = Math.max(...high.map((x, axis) => x - low[axis])) || 1;
  for (let across = 1; ; across = Math.ceil(REFINEMENT * across)) {
    const side = extent / across;
    const cellOf = (i: number): number[] =>
      low.map((start, axis) => Math.min(Math.floor((points[3 * i + axis] - start) / side), across - 1));
    const members = new Map<string, number[]>();
    for (let i = 0; 3 * i < points.length; i++) {
      const key = cellOf(i).join();
      if (!members.get(key)?.push(i)) members.set(key, [i]);
    }
    if (members.size < wanted && across < wanted) continue;

    const lists = [...members.values()];
    const starts = [0];
    for (const { length } of lists) starts.push(starts[starts.length - 1] + length);
    const offsets = lists
      .flat()
      .map((i) => cellOf(i).map((cell, axis) => points[3 * i + axis] - low[axis] - (cell + 0.5) * side));
    return {
      side,
      cells: lists.map(([first]) => cellOf(first)),
      order: new Int32Array(lists.flat()),
      starts,
      offsets: new Float64Array(offsets.flat()),
      radius: offsets.reduce((longest, offset) => Math.max(longest, Math.hypot(...offset)), 0),
    };
  }
}
