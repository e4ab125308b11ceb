// A partition's halo is what it needs of the others: some sources, and some multipoles. In its tables these
// follow its own, neighbour by neighbour, and the multipoles of the top tree come last.
import { IntList, type Excerpt, type Task } from "@farfield/core/internal";
import { DIM } from "../problem.js";
import { appendExcerpts, rowsIn } from "../rows.js";
import type { EssentialTree } from "./essential-tree.js";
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
}

/** Collects ranges in the order of their starts, joins those that meet, and says where each lands. */
class RangePacker {
  readonly #ranges = new IntList();
  #rows: number;

  constructor(firstRow: number) {
    this.#rows = firstRow;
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

/** `needsSources` and `needsMultipole` mark the boxes that the partition's lists name. */
export function planHalo(
  essential: EssentialTree,
  needsSources: Uint8Array,
  needsMultipole: Uint8Array,
): Halo {
  const { offsets, begin, end, topBox } = essential;
  const firstSource = begin.slice();
  const multipoleRow = new Int32Array(begin.length);
  for (let box = 0; box < offsets[1]; box++) multipoleRow[box] = box;
  const sources = new RangePacker(end[0]);
  const rows = new RangePacker(offsets[1]);

  const requests: Request[] = [];
  for (let part = 2; part + 1 < offsets.length; part++) {
    const withSources: number[] = [];
    for (let box = offsets[part]; box < offsets[part + 1]; box++) {
      if (needsSources[box]) withSources.push(box);
      if (needsMultipole[box]) multipoleRow[box] = rows.add(box - offsets[part], box - offsets[part] + 1);
    }
    for (const box of withSources.sort((a, b) => begin[a] - begin[b]))
      firstSource[box] = sources.add(begin[box], end[box]);
    requests.push({ sources: sources.take(), boxes: rows.take() });
  }

  const fromTop: number[] = [];
  for (let box = 0; box < offsets[2]; box++) if (needsMultipole[box] && topBox[box] >= 0) fromTop.push(box);
  for (const box of fromTop.sort((a, b) => topBox[a] - topBox[b]))
    multipoleRow[box] = rows.add(topBox[box], topBox[box] + 1);
  return { requests, topRequest: rows.take(), firstSource, multipoleRow };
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
      width: DIM,
    })),
  }),
};

interface SettleInput {
  /** Only there to keep the positions beside it. */
  readonly subtree: Subtree;
  readonly positions: readonly Excerpt[];
}

export const settle: Task<SettleInput, { haloPositions: Float64Array; isReady: boolean }> = {
  name: "fmm.settle",
  outputs: { haloPositions: { resident: true, kept: true }, isReady: {} },
  run({ positions }, { allocate }) {
    const haloPositions = allocate(Float64Array, rowsIn(positions) * DIM);
    return { haloPositions: appendExcerpts(positions, haloPositions, 0), isReady: true };
  },
};
