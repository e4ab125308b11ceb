// Turns a partition's boxes and lists into the arguments of the operators, once for all later passes.
import { IntList, type Allocate, type Task } from "@farfield/core/internal";
import {
  mathematicsOf,
  type Kernel,
  type Lineage,
  type PairList,
  type PointGroups,
  type WaveList,
} from "@farfield/expansions/internal";
import { boxSize, findNeighbours, matchBoxes, mergedLists, type Tree } from "@farfield/tree/internal";
import { essentialTree } from "./essential-tree.js";
import { planHalo, type Request } from "./halo.js";
import { nearField } from "./near-field.js";
import type { Outline, Ranges, Subtree } from "./subtree.js";
import type { TopTree } from "./top-tree.js";

/** Everything that the passes do for one partition, operator by operator. */
export interface Interactions {
  readonly p2m: PointGroups;
  /** From the finest level up. */
  readonly m2m: readonly Lineage[];
  /** Pairs of a box of the top tree and the partition's own box there, whose multipole adds to it. */
  readonly topBoxes: Int32Array;
  readonly m2l: readonly WaveList[];
  readonly p2l: PointGroups;
  /** From the root down. */
  readonly l2l: readonly Lineage[];
  readonly l2p: PointGroups;
  readonly m2p: PointGroups;
  readonly p2p: readonly PairList[];
}

/** The boxes that hold some of these points, by level and octant, from the root down. */
function lineages(tree: Tree, { begin, end }: Ranges): Lineage[] {
  const fanOut = 1 << tree.dim;
  const found: number[][] = [];
  for (let k = 0; k < tree.children.length; k++) {
    const child = tree.children[k];
    if (child >= 0 && end[child] > begin[child])
      (found[tree.level[child] * fanOut + (k % fanOut)] ??= []).push(child);
  }
  return found.flatMap((boxes, key) => {
    const children = new Int32Array(boxes);
    return { octant: key % fanOut, children, parents: children.map((child) => tree.parent[child]) };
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

function pointGroups(
  tree: Tree,
  pairs: IntList,
  { pointsAt, points, rows }: Grouping,
  allocate: Allocate,
): PointGroups {
  const count = pairs.length / 2;
  const groups = allocate(Int32Array, 3 * count);
  const frames = allocate(Float64Array, (tree.dim + 1) * count);
  for (let g = 0, at = 0; g < count; g++) {
    const holder = pairs.items[2 * g + pointsAt];
    const box = pairs.items[2 * g + 1 - pointsAt];
    groups[3 * g] = points.first[holder];
    groups[3 * g + 1] = points.first[holder] + points.end[holder] - points.begin[holder];
    groups[3 * g + 2] = rows ? rows[box] : box;
    for (let axis = 0; axis < tree.dim; axis++) frames[at++] = tree.centers[box * tree.dim + axis];
    frames[at++] = boxSize(tree, box);
  }
  return { groups, frames };
}

/** Each leaf's own points with its own expansion. */
function leafGroups(tree: Tree, { begin, end }: Ranges, allocate: Allocate): PointGroups {
  const pairs = new IntList();
  for (let box = 0; box < begin.length; box++)
    if (tree.isLeaf[box] && end[box] > begin[box]) pairs.pushPair(box, box);
  return pointGroups(tree, pairs, { pointsAt: 0, points: { begin, end, first: begin } }, allocate);
}

function pairList(
  pairs: IntList,
  targets: Ranges,
  sources: Placement,
  allocate: Allocate,
): Omit<PairList, "mutual"> {
  const [blocks, starts] = [new IntList(), new IntList()];
  const ranges = allocate(Int32Array, pairs.length);
  for (let k = 0; k < pairs.length; k += 2) {
    const box = pairs.items[k];
    const other = pairs.items[k + 1];
    if (k === 0 || box !== pairs.items[k - 2]) {
      blocks.pushPair(targets.begin[box], targets.end[box]);
      starts.push(k / 2);
    }
    ranges[k] = sources.first[other];
    ranges[k + 1] = sources.first[other] + sources.end[other] - sources.begin[other];
  }
  starts.push(pairs.length / 2);
  return { blocks: blocks.toArray(allocate), starts: starts.toArray(allocate), ranges };
}

/** Marks the source box of each pair. */
function markSources({ items, length }: IntList, marks: Uint8Array): void {
  for (let k = 1; k < length; k += 2) marks[items[k]] = 1;
}

function markAll(boxes: Int32Array, marks: Uint8Array): void {
  for (let k = 0; k < boxes.length; k++) marks[boxes[k]] = 1;
}

function markOccupied({ begin, end }: Ranges, marks: Uint8Array): void {
  for (let box = 0; box < begin.length; box++) if (end[box] > begin[box]) marks[box] = 1;
}

function replaceAll(boxes: Int32Array, rows: Int32Array): void {
  for (let k = 0; k < boxes.length; k++) boxes[k] = rows[boxes[k]];
}

interface LinkInput {
  readonly kernel: Kernel;
  readonly directLimit: number;
  readonly top: TopTree;
  /** The partition itself, and then its neighbours. */
  readonly partitions: readonly number[];
  readonly subtree: Subtree;
  /** Of the neighbours. */
  readonly outlines: readonly Outline[];
}

interface LinkOutput {
  readonly interactions: Interactions;
  readonly requests: Request[];
  readonly topRequest: Int32Array;
}

export const link: Task<LinkInput, LinkOutput> = {
  name: "fmm.link",
  outputs: {
    interactions: { resident: true, kept: true },
    requests: { list: true },
    topRequest: { kept: true },
  },
  run({ kernel, directLimit, top, partitions, subtree, outlines }, { allocate }) {
    const { tree: own, sources } = subtree;
    const targets = subtree.targets ?? sources;
    const essential = essentialTree(top, partitions, [
      { tree: own, begin: sources.begin, end: sources.end },
      ...outlines,
    ]);
    const { tree, begin, end, topBox } = essential;
    const [isSource, isTarget, needsSources, needsMultipole] = [0, 1, 2, 3].map(
      () => new Uint8Array(begin.length),
    );
    markOccupied(essential, isSource);
    topBox.subarray(0, essential.offsets[2]).forEach((inTop, box) => (isSource[box] |= Number(inTop >= 0)));
    markOccupied(targets, isTarget);

    const neighbours = findNeighbours(tree, isTarget);
    const near = nearField(subtree, essential, neighbours, {
      directLimit,
      isSingular: mathematicsOf(kernel).isSingular,
    });
    const m2l = mergedLists(tree, neighbours, { isSource, isTarget }, allocate);

    markSources(near.oneWay, needsSources);
    markSources(near.p2l, needsSources);
    markSources(near.m2p, needsMultipole);
    for (const list of m2l) markAll(list.sources, needsMultipole);
    const { requests, topRequest, firstSource, multipoleRow } = planHalo(
      essential,
      needsSources,
      needsMultipole,
    );
    for (const list of m2l) replaceAll(list.sources, multipoleRow);

    const placedSources = { begin, end, first: firstSource };
    const placedTargets = { begin: targets.begin, end: targets.end, first: targets.begin };
    const topBoxes = [...matchBoxes(top.tree, own)].flatMap((box, inTop) => (box < 0 ? [] : [inTop, box]));
    const p2m = leafGroups(own, sources, allocate);
    const upward = lineages(own, sources);
    const interactions = {
      p2m,
      m2m: upward.toReversed(),
      topBoxes: new Int32Array(topBoxes),
      m2l,
      p2l: pointGroups(tree, near.p2l, { pointsAt: 1, points: placedSources }, allocate),
      l2l: subtree.targets ? lineages(own, targets) : upward,
      l2p: subtree.targets ? leafGroups(own, targets, allocate) : p2m,
      m2p: pointGroups(tree, near.m2p, { pointsAt: 0, points: placedTargets, rows: multipoleRow }, allocate),
      p2p: [
        { ...pairList(near.oneWay, targets, placedSources, allocate), mutual: false },
        { ...pairList(near.mutual, targets, placedSources, allocate), mutual: true },
      ],
    };
    return { interactions, requests, topRequest };
  },
};
