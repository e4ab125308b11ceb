// Turns boxes, and pairs of them, into the arguments of the operators. Each loop ends its function: V8 compiles a
// long loop while it runs, and discards that work on reaching code after it that has never run.
import { IntList, type Allocate } from "@farfield/core/internal";
import type { Lineage, PairList, PointGroups } from "@farfield/expansions/internal";
import { boxSize, type Tree } from "@farfield/tree/internal";
import type { Ranges } from "./subtree.js";

function sortByLevelAndOctant(tree: Tree, begin: Int32Array, end: Int32Array, found: number[][]): void {
  const { dim, level, parent, children } = tree;
  for (let child = 1; child < parent.length; child++) {
    if (end[child] === begin[child]) continue;
    let octant = 0;
    while (children[(parent[child] << dim) + octant] !== child) octant++;
    (found[(level[child] << dim) + octant] ??= []).push(child);
  }
}

/** The boxes that hold some of these points, by level and octant, from the root down. */
export function lineages(tree: Tree, { begin, end }: Ranges): Lineage[] {
  const found: number[][] = [];
  sortByLevelAndOctant(tree, begin, end, found);
  return found.flatMap((boxes, key) => {
    const children = new Int32Array(boxes);
    const parents = children.map((child) => tree.parent[child]);
    return { level: key >> tree.dim, octant: key % (1 << tree.dim), children, parents };
  });
}

/** Where the points of a box lie in a table: `end - begin` of them, from `first` on. */
interface Placement extends Ranges {
  readonly first: Int32Array;
}

interface Grouping {
  /** Which of each pair of boxes has the points; the other has the expansion. */
  readonly pointsAt: 0 | 1;
  readonly points: Placement;
  readonly rows?: Int32Array;
}

function fillGroups(
  tree: Tree,
  pairs: Int32Array,
  grouping: Grouping,
  { groups, frames }: PointGroups,
): void {
  const { dim, centers } = tree;
  const { pointsAt, points, rows } = grouping;
  const { first, begin, end } = points;
  for (let g = 0, at = 0; 3 * g < groups.length; g++) {
    const holder = pairs[2 * g + pointsAt];
    const box = pairs[2 * g + 1 - pointsAt];
    groups[3 * g] = first[holder];
    groups[3 * g + 1] = first[holder] + end[holder] - begin[holder];
    groups[3 * g + 2] = rows ? rows[box] : box;
    for (let axis = 0; axis < dim; axis++) frames[at++] = centers[box * dim + axis];
    frames[at++] = boxSize(tree, box);
  }
}

export function pointGroups(tree: Tree, pairs: IntList, grouping: Grouping, allocate: Allocate): PointGroups {
  const count = pairs.length / 2;
  const made = {
    groups: allocate(Int32Array, 3 * count),
    frames: allocate(Float64Array, (tree.dim + 1) * count),
  };
  fillGroups(tree, pairs.items, grouping, made);
  return made;
}

/** Each leaf's own points with its own expansion. */
export function leafGroups(tree: Tree, { begin, end }: Ranges, allocate: Allocate): PointGroups {
  const pairs = new IntList();
  tree.isLeaf.forEach((isLeaf, box) => {
    if (isLeaf && end[box] > begin[box]) pairs.pushPair(box, box);
  });
  return pointGroups(tree, pairs, { pointsAt: 0, points: { begin, end, first: begin } }, allocate);
}

/** Starts a block wherever the target box changes. */
function findBlocks(
  { items, length }: IntList,
  { begin, end }: Ranges,
  blocks: IntList,
  starts: IntList,
): void {
  for (let k = 0, last = -1; k < length; k += 2) {
    if (items[k] === last) continue;
    last = items[k];
    blocks.pushPair(begin[last], end[last]);
    starts.push(k >> 1);
  }
}

function fillRanges(pairs: Int32Array, { first, begin, end }: Placement, ranges: Int32Array): void {
  for (let k = 0; k < ranges.length; k += 2) {
    const source = pairs[k + 1];
    ranges[k] = first[source];
    ranges[k + 1] = first[source] + end[source] - begin[source];
  }
}

export function pairList(
  pairs: IntList,
  targets: Ranges,
  sources: Placement,
  allocate: Allocate,
): Omit<PairList, "mutual"> {
  const [blocks, starts] = [new IntList(), new IntList()];
  findBlocks(pairs, targets, blocks, starts);
  starts.push(pairs.length >> 1);
  const ranges = allocate(Int32Array, pairs.length);
  fillRanges(pairs.items, sources, ranges);
  return { blocks: blocks.toArray(allocate), starts: starts.toArray(allocate), ranges };
}
