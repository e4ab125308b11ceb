// Who meets whom, and how. A box of the grid gets a series if its pairs would cost more, and two boxes that both have
// one meet through them. Any other pair within the cutoff is summed directly.
import { IntList, join, type Task } from "@farfield/core/internal";
import { gaussCosts, type PairList } from "@farfield/expansions/internal";
import { leavesOf } from "@farfield/tree/internal";
import { RangePacker, type Request } from "../plan/halo.js";
import { imageSlots, joinTrees } from "../plan/images.js";
import type { Outline, Subtree } from "../plan/subtree.js";
import { gatherRows } from "../rows.js";
import type { Grid } from "./grid.js";
import { nearLeaves, type NearLeaves } from "./near.js";

export interface GaussInteractions {
  /** Its sources are those that were asked for, supplier by supplier. */
  readonly pairs: PairList;
  /** The partition's own boxes that have a local series. */
  readonly locals: Int32Array;
  /** Of the boxes whose moments were asked for, in the order in which these come. */
  readonly centers: Float64Array;
}

/** Flags for the boxes of the targets and of the sources. */
interface Crowded {
  readonly targets: Uint8Array;
  readonly sources: Uint8Array;
}

function findCrowded(
  grid: Grid,
  own: Outline,
  others: Outline,
  { leaves, starts, boxes }: NearLeaves,
): Crowded {
  const { pair, point, box } = gaussCosts(grid.dim, grid.order, grid.reach);
  const [sourcesMet, targetsMet] = [own, others].map(({ begin }) => new Float64Array(begin.length));
  leaves.forEach((target, k) => {
    for (let at = starts[k]; at < starts[k + 1] && own.tree.level[target] === grid.level; at++) {
      const source = boxes[at];
      if (others.tree.level[source] !== grid.level) continue;
      sourcesMet[target] += others.end[source] - others.begin[source];
      targetsMet[source] += own.end[target] - own.begin[target];
    }
  });
  const flags = ({ begin, end }: Outline, met: Float64Array): Uint8Array =>
    Uint8Array.from(met, (count, b) => Number((end[b] - begin[b]) * (count * pair - 2 * point) > box));
  return { targets: flags(own, sourcesMet), sources: flags(others, targetsMet) };
}

/** The leaves with those source leaves that they meet directly. */
function directPart({ leaves, starts, boxes }: NearLeaves, crowded: Crowded): NearLeaves {
  const [kept, keptStarts] = [new IntList(), new Int32Array(starts.length)];
  leaves.forEach((target, k) => {
    for (let at = starts[k]; at < starts[k + 1]; at++)
      if (!(crowded.targets[target] && crowded.sources[boxes[at]])) kept.push(boxes[at]);
    keptStarts[k + 1] = kept.length;
  });
  return { leaves, starts: keptStarts, boxes: kept.toArray() };
}

/** `firstSource` says where each source leaf's points start. Ranges that meet are joined. */
function pairsOf(
  own: Outline,
  others: Outline,
  { leaves, starts, boxes }: NearLeaves,
  firstSource: Int32Array,
): PairList {
  const [blocks, ranges, rangeStarts] = [new IntList(), new IntList(), new Int32Array(starts.length)];
  leaves.forEach((target, k) => {
    blocks.pushPair(own.begin[target], own.end[target]);
    for (let at = starts[k]; at < starts[k + 1]; at++) {
      const first = firstSource[boxes[at]];
      const last = first + others.end[boxes[at]] - others.begin[boxes[at]];
      if (at > starts[k] && ranges.items[ranges.length - 1] === first) ranges.items[ranges.length - 1] = last;
      else ranges.pushPair(first, last);
    }
    rangeStarts[k + 1] = ranges.length / 2;
  });
  return { blocks: blocks.toArray(), starts: rangeStarts, ranges: ranges.toArray(), mutual: false };
}

interface LinkInput {
  readonly grid: Grid;
  readonly subtree: Subtree;
  /** Of the suppliers: the partitions that may have sources within the cutoff, this one included. */
  readonly outlines: readonly Outline[];
}

export const link: Task<LinkInput, { interactions: GaussInteractions; requests: Request[] }> = {
  name: "gauss.link",
  outputs: { interactions: { resident: true, kept: true }, requests: { list: true } },
  run({ grid, subtree, outlines }) {
    const targets = subtree.targets ?? subtree.sources;
    const own = { tree: subtree.tree, begin: targets.begin, end: targets.end };
    const { tree, offsets } = joinTrees(
      outlines.map((outline) => outline.tree),
      outlines.flatMap(() => imageSlots(grid.dim, false)),
    );
    const others = {
      tree,
      begin: join(outlines.map(({ begin }) => begin)),
      end: join(outlines.map(({ end }) => end)),
    };
    const near = nearLeaves(own.tree, targets, others, offsets.slice(0, -1), grid.cutoff);
    const crowded = findCrowded(grid, own, others, near);
    const direct = directPart(near, crowded);

    const isDirect = new Uint8Array(others.begin.length);
    for (const box of direct.boxes) isDirect[box] = 1;
    const firstSource = new Int32Array(isDirect.length);
    const withMoments: number[] = [];
    const [sources, boxes] = [new RangePacker(0), new RangePacker(0)];
    const requests = outlines.map((outline, k) => {
      for (const leaf of leavesOf(outline.tree)) {
        const box = offsets[k] + leaf;
        if (isDirect[box]) firstSource[box] = sources.add(others.begin[box], others.end[box]);
      }
      for (let box = offsets[k]; box < offsets[k + 1]; box++)
        if (crowded.sources[box]) withMoments[boxes.add(box - offsets[k], box - offsets[k] + 1)] = box;
      return { sources: sources.take(), boxes: boxes.take() };
    });

    const interactions = {
      pairs: pairsOf(own, others, direct, firstSource),
      locals: near.leaves.filter((leaf) => crowded.targets[leaf]),
      centers: gatherRows(tree.centers, Int32Array.from(withMoments), grid.dim),
    };
    return { interactions, requests };
  },
};
