import { IntList } from "@farfield/core/internal";
import { childrenOf, NearLists, type Neighbours, type SortedList, type Tree } from "@farfield/tree/internal";
import type { EssentialTree } from "./essential-tree.js";
import { atLevel, type Levels } from "./levels.js";
import type { Ranges, Subtree } from "./subtree.js";

/** The lists U, W and X by the way each entry is computed. Each holds pairs of a target box and a source box. */
export interface NearField {
  /** Directly, for both ends at once. */
  readonly mutual: IntList;
  /** Directly. */
  readonly oneWay: IntList;
  /** By the source's multipole. */
  readonly m2p: IntList;
  /** Into the target's local expansion. */
  readonly p2l: IntList;
}

export interface NearFieldRules extends Pick<Levels, "directLimits" | "firstExpanded"> {
  /** The lists V of the levels that have no expansions. */
  readonly unexpanded: readonly SortedList[];
  /** Whether points that coincide add nothing to each other. */
  readonly isSingular: boolean;
}

interface Sorting extends NearField {
  readonly tree: Tree;
  readonly sources: Ranges;
  readonly targets: Ranges;
  readonly topBox: Int32Array;
  readonly directLimits: readonly number[];
  readonly firstExpanded: number;
  /** Boxes with a lower number are the partition's own, and their sources are its targets. */
  readonly mutualBelow: number;
}

const countIn = ({ begin, end }: Ranges, box: number): number => end[box] - begin[box];

const directLimitOf = ({ tree, directLimits }: Sorting, box: number): number =>
  atLevel(directLimits, tree.level[box]);

function isSmall(sorting: Sorting, box: number): boolean {
  return sorting.topBox[box] < 0 && countIn(sorting.sources, box) <= directLimitOf(sorting, box);
}

/** The sources of a box of the top tree lie in several partitions, and are met cell by cell. */
function meetOneWay(sorting: Sorting, box: number, other: number): void {
  const { tree, topBox, sources, oneWay } = sorting;
  if (topBox[other] >= 0) {
    for (const child of childrenOf(tree, other)) meetOneWay(sorting, box, child);
  } else if (countIn(sources, other) > 0) oneWay.pushPair(box, other);
}

function sortListV(sorting: Sorting, { sources, targets }: SortedList): void {
  const isOwn = (box: number): boolean => box < sorting.mutualBelow && sorting.topBox[box] < 0;
  targets.forEach((box, k) => {
    if (!isOwn(box) || !isOwn(sources[k])) meetOneWay(sorting, box, sources[k]);
    else if (box > sources[k]) sorting.mutual.pushPair(box, sources[k]);
  });
}

function sortListU(
  { sources, mutualBelow, mutual, oneWay }: Sorting,
  box: number,
  list: IntList,
  skipsItself: boolean,
): void {
  const own = countIn(sources, box);
  for (let k = 0; k < list.length; k++) {
    const other = list.items[k];
    const count = countIn(sources, other);
    if (count === 0 || (other === box && skipsItself)) continue;
    if (other === box || other >= mutualBelow) oneWay.pushPair(box, other);
    // The fuller leaf takes the pair, as the cost of gathering sources is spread over the targets.
    else if (own > count || (own === count && box > other)) mutual.pushPair(box, other);
  }
}

function sortListW(sorting: Sorting, box: number, { items, length }: IntList): void {
  const { tree, sources, firstExpanded, mutualBelow, mutual, oneWay, m2p } = sorting;
  for (let k = 0; k < length; k++) {
    const other = items[k];
    const direct = other < mutualBelow ? mutual : oneWay;
    if (isSmall(sorting, other)) {
      if (countIn(sources, other) > 0) direct.pushPair(box, other);
    } else if (tree.level[other] < firstExpanded) meetOneWay(sorting, box, other);
    else m2p.pushPair(box, other);
  }
}

function sortListX(sorting: Sorting, box: number, { items, length }: IntList): void {
  const { sources, targets, mutualBelow, oneWay, p2l } = sorting;
  const way = countIn(targets, box) <= directLimitOf(sorting, box) ? oneWay : p2l;
  // A small box was in the other's list W, which has served both.
  const doneBelow = isSmall(sorting, box) ? mutualBelow : 0;
  for (let k = 0; k < length; k++) {
    if (items[k] >= doneBelow && countIn(sources, items[k]) > 0) way.pushPair(box, items[k]);
  }
}

export function nearField(
  subtree: Subtree,
  essential: EssentialTree,
  neighbours: Neighbours,
  rules: NearFieldRules,
): NearField {
  const targets = subtree.targets ?? subtree.sources;
  const sorting = {
    mutual: new IntList(),
    oneWay: new IntList(),
    m2p: new IntList(),
    p2l: new IntList(),
    sources: { begin: essential.begin, end: essential.end },
    targets: { begin: targets.begin, end: targets.end },
    topBox: essential.topBox,
    tree: essential.tree,
    directLimits: rules.directLimits,
    firstExpanded: rules.firstExpanded,
    mutualBelow: subtree.targets ? 0 : essential.offsets[1],
  };
  const lists = new NearLists(essential.tree, neighbours);
  neighbours.boxes.forEach((box, i) => {
    lists.visit(i);
    sortListU(sorting, box, lists.u, subtree.isHeap[box] === 1 && rules.isSingular);
    sortListW(sorting, box, lists.w);
    sortListX(sorting, box, lists.x);
  });
  for (const list of rules.unexpanded) sortListV(sorting, list);
  return sorting;
}
