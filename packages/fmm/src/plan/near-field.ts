import { IntList } from "@farfield/core/internal";
import { nearLists, type Neighbours } from "@farfield/tree/internal";
import type { EssentialTree } from "./essential-tree.js";
import type { Subtree } from "./subtree.js";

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

export function nearField(
  subtree: Subtree,
  essential: EssentialTree,
  neighbours: Neighbours,
  rules: NearFieldRules,
): NearField {
  const { begin, end, topBox, offsets } = essential;
  const targets = subtree.targets ?? subtree.sources;
  const { u, w, x } = nearLists(essential.tree, neighbours);
  const near = { mutual: new IntList(), oneWay: new IntList(), m2p: new IntList(), p2l: new IntList() };
  const sourcesIn = (box: number): number => end[box] - begin[box];
  const isSmall = (box: number): boolean => topBox[box] < 0 && sourcesIn(box) <= rules.directLimit;
  // Boxes with a lower number are the partition's own, and their sources are its targets.
  const mutualBelow = subtree.targets ? 0 : offsets[1];

  neighbours.boxes.forEach((box, i) => {
    for (let k = u.starts[i]; k < u.starts[i + 1]; k++) {
      const other = u.boxes[k];
      if (sourcesIn(other) === 0 || (other === box && rules.isSingular && subtree.isHeap[box])) continue;
      if (other === box || other >= mutualBelow) near.oneWay.pushPair(box, other);
      // The fuller leaf takes the pair, as the cost of gathering sources is spread over the targets.
      else if ((sourcesIn(box) - sourcesIn(other) || box - other) > 0) near.mutual.pushPair(box, other);
    }
    for (let k = w.starts[i]; k < w.starts[i + 1]; k++) {
      const other = w.boxes[k];
      if (!isSmall(other)) near.m2p.pushPair(box, other);
      else if (other < mutualBelow) near.mutual.pushPair(box, other);
      else if (sourcesIn(other) > 0) near.oneWay.pushPair(box, other);
    }
    for (let k = x.starts[i]; k < x.starts[i + 1]; k++) {
      const other = x.boxes[k];
      const isDoneByListW = other < mutualBelow && isSmall(box);
      if (isDoneByListW || sourcesIn(other) === 0) continue;
      const hasFewTargets = targets.end[box] - targets.begin[box] <= rules.directLimit;
      (hasFewTargets ? near.oneWay : near.p2l).pushPair(box, other);
    }
  });
  return near;
}
