import { IntList } from "@farfield/core/internal";
import { NearLists, type Neighbours } from "@farfield/tree/internal";
import type { EssentialTree } from "./essential-tree.js";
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

export interface NearFieldRules {
  /** A box of list W or X with at most this many points is met directly. */
  readonly directLimit: number;
  /** Whether points that coincide add nothing to each other. */
  readonly isSingular: boolean;
}

interface Sorting extends NearField {
  readonly sources: Ranges;
  readonly targets: Ranges;
  readonly topBox: Int32Array;
  readonly directLimit: number;
  /** Boxes with a lower number are the partition's own, and their sources are its targets. */
  readonly mutualBelow: number;
}

const countIn = ({ begin, end }: Ranges, box: number): number => end[box] - begin[box];

function isSmall({ sources, topBox, directLimit }: Sorting, box: number): boolean {
  return topBox[box] < 0 && countIn(sources, box) <= directLimit;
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
  const { sources, mutualBelow, mutual, oneWay, m2p } = sorting;
  for (let k = 0; k < length; k++) {
    const other = items[k];
    const direct = other < mutualBelow ? mutual : oneWay;
    const way = isSmall(sorting, other) ? direct : m2p;
    if (way === m2p || countIn(sources, other) > 0) way.pushPair(box, other);
  }
}

function sortListX(sorting: Sorting, box: number, { items, length }: IntList): void {
  const { sources, targets, directLimit, mutualBelow, oneWay, p2l } = sorting;
  const way = countIn(targets, box) <= directLimit ? oneWay : p2l;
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
    directLimit: rules.directLimit,
    mutualBelow: subtree.targets ? 0 : essential.offsets[1],
  };
  const lists = new NearLists(essential.tree, neighbours);
  neighbours.boxes.forEach((box, i) => {
    lists.visit(i);
    sortListU(sorting, box, lists.u, subtree.isHeap[box] === 1 && rules.isSingular);
    sortListW(sorting, box, lists.w);
    sortListX(sorting, box, lists.x);
  });
  return sorting;
}
