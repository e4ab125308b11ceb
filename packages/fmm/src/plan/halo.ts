// A partition's halo is what it needs of the others: some sources, and some multipoles. In its tables these
// follow its own, neighbour by neighbour, and the multipoles of the top tree come last.
import { copyExcerpt, fillWithIndices, IntList, type Excerpt, type Task } from "@farfield/core/internal";
import { rowsIn } from "../rows.js";
import type { EssentialTree } from "./essential-tree.js";
import { moveToSlot } from "./images.js";
import type { Subtree } from "./subtree.js";

/** What one partition asks of another, as pairs of begin and end. */
export interface Request {
  readonly sources: Int32Array;
  readonly boxes: Int32Array;
}

export interface Halo {
  /** For each neighbour. */
  readonly requests: Request[];
  /** The boxes of the top tree, as pairs of begin and end. */
  readonly topRequest: Int32Array;
  /** For each box that was asked for, or is the partition's own: where its sources start in the table. */
  readonly firstSource: Int32Array;
  /** Likewise, the row of its multipole. */
  readonly multipoleRow: Int32Array;
  /** The level of each row of multipoles. */
  readonly rowLevels: Int32Array;
}

/** Collects ranges in the order of their starts, joins those that meet, and says where each lands. */
export class RangePacker {
  readonly #ranges = new IntList();
  #rows: number;

  constructor(firstRow: number) {
    this.#rows = firstRow;
  }

  /** The row after the last. */
  get end(): number {
    return this.#rows;
  }

  add(begin: number, end: number): number {
    const ranges = this.#ranges;
    if (ranges.length === 0 || begin > ranges.items[ranges.length - 1]) ranges.pushPair(begin, begin);
    const packedEnd = ranges.items[ranges.length - 1];
    const row = this.#rows - (packedEnd - begin);
    this.#rows += Math.max(0, end - packedEnd);
    ranges.items[ranges.length - 1] = Math.max(end, packedEnd);
    return row;
  }

  /** The ranges so far. Those that follow are of another array. */
  take(): Int32Array {
    const ranges = this.#ranges.toArray();
    this.#ranges.length = 0;
    return ranges;
  }
}

/** Which of `count` boxes lie in some of these ranges. A table of those alone has `rowsBefore[box]` rows before a box's. */
export function rowsOfAsked(
  count: number,
  asked: readonly Int32Array[],
): { isAsked: Int32Array; rowsBefore: Int32Array } {
  const isAsked = new Int32Array(count);
  for (const ranges of asked) {
    for (let r = 0; r < ranges.length; r += 2) isAsked.fill(1, ranges[r], ranges[r + 1]);
  }
  const rowsBefore = new Int32Array(count + 1);
  isAsked.forEach((flag, box) => (rowsBefore[box + 1] = rowsBefore[box] + flag));
  return { isAsked, rowsBefore };
}

function markedBetween(marks: Uint8Array, first: number, last: number): number[] {
  const marked: number[] = [];
  for (let box = first; box < last; box++) if (marks[box]) marked.push(box);
  return marked;
}

/** `needsSources` and `needsMultipole` mark the boxes that the partition's lists name. */
export function planHalo(
  essential: EssentialTree,
  needsSources: Uint8Array,
  needsMultipole: Uint8Array,
): Halo {
  const { tree, offsets, begin, end, topBox } = essential;
  const firstSource = begin.slice();
  const multipoleRow = new Int32Array(begin.length);
  fillWithIndices(multipoleRow.subarray(0, offsets[1]));
  const sources = new RangePacker(end[0]);
  const rows = new RangePacker(offsets[1]);

  const requests = offsets.slice(2, -1).map((first, neighbour) => {
    const last = offsets[neighbour + 3];
    const withSources = markedBetween(needsSources, first, last).sort((a, b) => begin[a] - begin[b]);
    withSources.forEach((box) => (firstSource[box] = sources.add(begin[box], end[box])));
    const withMultipoles = markedBetween(needsMultipole, first, last);
    withMultipoles.forEach((box) => (multipoleRow[box] = rows.add(box - first, box - first + 1)));
    return { sources: sources.take(), boxes: rows.take() };
  });

  const fromTop = markedBetween(needsMultipole, 0, offsets[2]).filter((box) => topBox[box] >= 0);
  fromTop.sort((a, b) => topBox[a] - topBox[b]);
  fromTop.forEach((box) => (multipoleRow[box] = rows.add(topBox[box], topBox[box] + 1)));

  const rowLevels = new Int32Array(rows.end);
  rowLevels.set(tree.level.subarray(0, offsets[1]));
  for (const box of [...fromTop, ...markedBetween(needsMultipole, offsets[2], begin.length)])
    rowLevels[multipoleRow[box]] = tree.level[box];
  return { requests, topRequest: rows.take(), firstSource, multipoleRow, rowLevels };
}

interface OfferInput {
  readonly subtree: Subtree;
  readonly requests: readonly Request[];
}

/** Answers the neighbours with positions, and keeps their requests for the strengths and multipoles to come. */
export const offer: Task<OfferInput, { requests: readonly Request[]; positions: Excerpt[] }> = {
  name: "fmm.offer",
  outputs: { requests: { resident: true, kept: true }, positions: { list: true } },
  run: ({ subtree, requests }) => ({
    requests,
    positions: requests.map(({ sources }) => ({
      excerptOf: subtree.sources.positions,
      ranges: sources,
      width: subtree.tree.dim,
    })),
  }),
};

interface SettleInput {
  /** The positions are kept beside it. */
  readonly subtree: Subtree;
  readonly positions: readonly Excerpt[];
  /** Of the image that each is wanted in. */
  readonly slots: readonly number[];
}

export const settle: Task<SettleInput, { haloPositions: Float64Array; isReady: boolean }> = {
  name: "fmm.settle",
  outputs: { haloPositions: { resident: true, kept: true }, isReady: {} },
  run({ subtree, positions, slots }, { allocate }) {
    const haloPositions = allocate(Float64Array, rowsIn(positions) * subtree.tree.dim);
    positions.reduce((begin, excerpt, k) => {
      const end = copyExcerpt(excerpt, haloPositions, begin);
      moveToSlot(haloPositions.subarray(begin, end), subtree.tree, slots[k]);
      return end;
    }, 0);
    return { haloPositions, isReady: true };
  },
};
