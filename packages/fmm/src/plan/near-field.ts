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

class Sorter implements NearField {
  readonly mutual = new IntList();
  readonly oneWay = new IntList();
  readonly m2p = new IntList();
  readonly p2l = new IntList();
  readonly #essential: EssentialTree;
  readonly #targets: Ranges;
  readonly #directLimit: number;
  /** The leaves that have nothing to add to themselves. */
  readonly #isHeap: Uint8Array | undefined;
  /** Boxes with a lower number are the partition's own, and their sources are its targets. */
  readonly #mutualBelow: number;

  constructor(subtree: Subtree, essential: EssentialTree, { directLimit, isSingular }: NearFieldRules) {
    this.#essential = essential;
    this.#targets = subtree.targets ?? subtree.sources;
    this.#directLimit = directLimit;
    this.#isHeap = isSingular ? subtree.isHeap : undefined;
    this.#mutualBelow = subtree.targets ? 0 : essential.offsets[1];
  }

  #sourcesIn(box: number): number {
    return this.#essential.end[box] - this.#essential.begin[box];
  }

  #isSmall(box: number): boolean {
    return this.#essential.topBox[box] < 0 && this.#sourcesIn(box) <= this.#directLimit;
  }

  sortListU(box: number, { items, length }: IntList): void {
    const own = this.#sourcesIn(box);
    for (let k = 0; k < length; k++) {
      const other = items[k];
      const count = this.#sourcesIn(other);
      if (count === 0 || (other === box && this.#isHeap?.[box])) continue;
      if (other === box || other >= this.#mutualBelow) this.oneWay.pushPair(box, other);
      // The fuller leaf takes the pair, as the cost of gathering sources is spread over the targets.
      else if (own > count || (own === count && box > other)) this.mutual.pushPair(box, other);
    }
  }

  sortListW(box: number, { items, length }: IntList): void {
    for (let k = 0; k < length; k++) {
      const other = items[k];
      const direct = other < this.#mutualBelow ? this.mutual : this.oneWay;
      if (!this.#isSmall(other)) this.m2p.pushPair(box, other);
      else if (this.#sourcesIn(other) > 0) direct.pushPair(box, other);
    }
  }

  sortListX(box: number, { items, length }: IntList): void {
    const hasFewTargets = this.#targets.end[box] - this.#targets.begin[box] <= this.#directLimit;
    const list = hasFewTargets ? this.oneWay : this.p2l;
    // A small box was in the other's list W, which has served both.
    const doneBelow = this.#isSmall(box) ? this.#mutualBelow : 0;
    for (let k = 0; k < length; k++) {
      if (items[k] >= doneBelow && this.#sourcesIn(items[k]) > 0) list.pushPair(box, items[k]);
    }
  }
}

export function nearField(
  subtree: Subtree,
  essential: EssentialTree,
  neighbours: Neighbours,
  rules: NearFieldRules,
): NearField {
  const lists = new NearLists(essential.tree, neighbours);
  const sorter = new Sorter(subtree, essential, rules);
  neighbours.boxes.forEach((box, i) => {
    lists.visit(i);
    sorter.sortListU(box, lists.u);
    sorter.sortListW(box, lists.w);
    sorter.sortListX(box, lists.x);
  });
  return sorter;
}
