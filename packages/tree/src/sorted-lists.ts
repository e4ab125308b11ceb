// The lists V pair by pair, for kernels that have no plane waves. Pairs at one offset share a translation.
import { countsToStarts, IntList, memoize, type Allocate } from "@farfield/core/internal";
import { familiesIn, type Roles } from "./merged-lists.js";
import { slotDirection, type Neighbours } from "./neighbours.js";
import type { Tree } from "./tree.js";

/** The interactions of some boxes of one level, sorted by offset. No target comes twice at one offset. */
export interface SortedList {
  readonly level: number;
  /** The pairs at offset k of `transferOffsets` are `starts[k]` up to `starts[k + 1]`. */
  readonly starts: Int32Array;
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

/** Enough for a translation to serve many pairs, and few enough for their expansions to stay in the cache. */
const FAMILIES_IN_A_LIST = 256;

/** Each offset, a target's centre less its source's, in sides of a box. Those of boxes that touch have no pairs. */
export function transferOffsets(dim: number): number[][] {
  return Array.from({ length: 7 ** dim }, (_, offset) =>
    Array.from({ length: dim }, (_, axis) => (Math.floor(offset / 7 ** axis) % 7) - 3),
  );
}

/** For each slot around a family, octant there, and octant of its own: their offset, or -1 if they touch. */
const offsetsOfCousins = memoize(3, (dim: number): Int32Array =>
  Int32Array.from({ length: (3 ** dim) << (2 * dim) }, (_, place) => {
    let [offset, gap] = [0, 0];
    for (let axis = 0; axis < dim; axis++) {
      const source = 2 * slotDirection(place >> (2 * dim), axis) + ((place >> (dim + axis)) & 1);
      const step = ((place >> axis) & 1) - source;
      offset += (step + 3) * 7 ** axis;
      gap = Math.max(gap, Math.abs(step));
    }
    return gap > 1 ? offset : -1;
  }),
);

/** Adds the pairs of the family at position i, as triples: the offset, the source, the target. */
function listCousins(
  tree: Tree,
  { boxes, slots }: Neighbours,
  roles: Roles,
  i: number,
  found: IntList,
): void {
  const { dim, children } = tree;
  const { isSource, isTarget } = roles;
  const offsets = offsetsOfCousins(dim);
  const slotCount = offsets.length >> (2 * dim);
  const fanOut = 1 << dim;
  for (let place = 0; place < slotCount * fanOut; place++) {
    const uncle = slots[i * slotCount + (place >> dim)];
    const source = uncle < 0 ? -1 : children[uncle * fanOut + (place & (fanOut - 1))];
    if (source < 0 || !isSource[source]) continue;
    for (let octant = 0; octant < fanOut; octant++) {
      const target = children[boxes[i] * fanOut + octant];
      const offset = offsets[place * fanOut + octant];
      if (offset < 0 || target < 0 || !isTarget[target]) continue;
      found.push(offset);
      found.pushPair(source, target);
    }
  }
}

function sortByOffset(
  { items, length }: IntList,
  dim: number,
  allocate: Allocate,
): Omit<SortedList, "level"> {
  const starts = new Int32Array(7 ** dim + 1);
  for (let k = 0; k < length; k += 3) starts[items[k]]++;
  const next = countsToStarts(starts).slice();
  const [sources, targets] = [allocate(Int32Array, length / 3), allocate(Int32Array, length / 3)];
  for (let k = 0; k < length; k += 3) {
    const pair = next[items[k]]++;
    sources[pair] = items[k + 1];
    targets[pair] = items[k + 2];
  }
  return { starts, sources, targets };
}

/** Every interaction of the lists V between a source and a target whose parent is in `neighbours`, once. */
export function sortedLists(
  tree: Tree,
  neighbours: Neighbours,
  roles: Roles,
  allocate: Allocate,
): SortedList[] {
  const families = familiesIn(tree, neighbours.boxes);
  const levelOf = (k: number): number => tree.level[neighbours.boxes[families[k]]] + 1;
  const found = new IntList();
  const lists: SortedList[] = [];
  for (let first = 0, k = 0; first < families.length; first = k) {
    const last = Math.min(first + FAMILIES_IN_A_LIST, families.length);
    const level = levelOf(first);
    found.length = 0;
    for (; k < last && levelOf(k) === level; k++) listCousins(tree, neighbours, roles, families[k], found);
    if (found.length > 0) lists.push({ level, ...sortByOffset(found, tree.dim, allocate) });
  }
  return lists;
}
