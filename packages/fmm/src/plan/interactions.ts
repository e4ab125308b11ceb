// Finds what a partition's boxes meet, once for all later passes.
import type { IntList, Task } from "@farfield/core/internal";
import {
  mathematicsOf,
  type FarList,
  type Kernel,
  type Lineage,
  type PairList,
  type PointGroups,
} from "@farfield/expansions/internal";
import {
  findNeighbours,
  matchBoxes,
  mergedLists,
  sortedLists,
  type SortedList,
  type Tree,
} from "@farfield/tree/internal";
import { leafGroups, lineages, pairList, pointGroups } from "./arguments.js";
import { essentialTree } from "./essential-tree.js";
import { planHalo, type Request } from "./halo.js";
import type { Levels } from "./levels.js";
import { nearField, type NearField } from "./near-field.js";
import type { Outline, Subtree } from "./subtree.js";
import type { TopTree } from "./top-tree.js";

/** Everything that the passes do for one partition, operator by operator. */
export interface Interactions {
  /** The level of each row of multipoles: its own boxes', and then its halo's. */
  readonly rowLevels: Int32Array;
  readonly p2m: PointGroups;
  /** From the finest level up. */
  readonly m2m: readonly Lineage[];
  /** Pairs of a box of the top tree and the partition's own box there, whose multipole adds to it. */
  readonly topBoxes: Int32Array;
  /** The row of the whole root's multipole, if it is periodic. */
  readonly rootRow: number;
  readonly m2l: readonly FarList[];
  readonly p2l: PointGroups;
  /** From the root down. */
  readonly l2l: readonly Lineage[];
  readonly l2p: PointGroups;
  readonly m2p: PointGroups;
  readonly p2p: readonly PairList[];
}

/** Marks the last box of each record of `stride`. */
function markAll(boxes: Int32Array, length: number, stride: number, marks: Uint8Array): void {
  for (let k = stride - 1; k < length; k += stride) marks[boxes[k]] = 1;
}

function markOccupied(begin: Int32Array, end: Int32Array, marks: Uint8Array): void {
  for (let box = 0; box < begin.length; box++) marks[box] = Number(end[box] > begin[box]);
}

function replaceAll(boxes: Int32Array, rows: Int32Array): void {
  for (let k = 0; k < boxes.length; k++) boxes[k] = rows[boxes[k]];
}

/** The least level among the boxes at one end of these pairs, or `least` if that is less. */
function leastLevel({ level }: Tree, { items, length }: IntList, end: 0 | 1, least: number): number {
  for (let k = end; k < length; k += 2) least = Math.min(least, level[items[k]]);
  return least;
}

/** The coarsest level whose expansions the lists use. It is below every level if they use none. */
function coarsestLevel(tree: Tree, m2l: readonly FarList[], { m2p, p2l }: NearField): number {
  const ofListV = m2l.reduce((least, { level }) => Math.min(least, level), 2 ** 30);
  return leastLevel(tree, p2l, 0, leastLevel(tree, m2p, 1, ofListV));
}

interface LinkInput extends Pick<Levels, "directLimits" | "firstExpanded"> {
  readonly kernel: Kernel;
  readonly top: TopTree;
  /** The partition itself, and then its neighbours. */
  readonly owners: readonly number[];
  readonly subtree: Subtree;
  /** Of the neighbours. */
  readonly outlines: readonly Outline[];
}

/** What the job needs to know of a partition's lists. */
export interface Needs {
  readonly topRequest: Int32Array;
  readonly coarsest: number;
}

interface LinkOutput {
  readonly interactions: Interactions;
  readonly requests: Request[];
  readonly needs: Needs;
}

export const link: Task<LinkInput, LinkOutput> = {
  name: "fmm.link",
  outputs: {
    interactions: { resident: true, kept: true },
    requests: { list: true },
    needs: {},
  },
  run({ kernel, directLimits, firstExpanded, top, owners, subtree, outlines }, { allocate }) {
    const { tree: own, sources } = subtree;
    const targets = subtree.targets ?? sources;
    const essential = essentialTree(top, owners, [
      { tree: own, begin: sources.begin, end: sources.end },
      ...outlines,
    ]);
    const { tree, begin, end, topBox } = essential;
    const [isSource, isTarget, needsSources, needsMultipole] = [0, 1, 2, 3].map(
      () => new Uint8Array(begin.length),
    );
    markOccupied(begin, end, isSource);
    topBox.subarray(0, essential.offsets[2]).forEach((inTop, box) => (isSource[box] |= Number(inTop >= 0)));
    markOccupied(targets.begin, targets.end, isTarget);

    const neighbours = findNeighbours(tree, isTarget, essential.around);
    const { isSingular, farLists } = mathematicsOf(kernel);
    const listFarField = farLists === "waves" ? mergedLists : sortedLists;
    const listsV: FarList[] = listFarField(tree, neighbours, { isSource, isTarget }, allocate);
    const m2l = listsV.filter(({ level }) => level >= firstExpanded);
    const unexpanded = listsV.filter(({ level }) => level < firstExpanded) as SortedList[];
    const rules = { directLimits, firstExpanded, unexpanded, isSingular };
    const near = nearField(subtree, essential, neighbours, rules);

    for (const { items, length } of [near.oneWay, near.p2l]) markAll(items, length, 2, needsSources);
    markAll(near.m2p.items, near.m2p.length, 2, needsMultipole);
    for (const { sources } of m2l) markAll(sources, sources.length, 1, needsMultipole);
    if (top.slots.length > 1) needsMultipole[0] = 1;
    const { requests, topRequest, firstSource, multipoleRow, rowLevels } = planHalo(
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
      rowLevels,
      p2m,
      m2m: upward.toReversed(),
      topBoxes: new Int32Array(topBoxes),
      rootRow: multipoleRow[0],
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
    return { interactions, requests, needs: { topRequest, coarsest: coarsestLevel(tree, m2l, near) } };
  },
};
