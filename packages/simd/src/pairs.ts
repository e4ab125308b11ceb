// What the pair sums of all kernels share.

/** The most strength vectors that one pair sum takes. */
export const MAX_VECTORS = 8;

/** Blocks of targets, each with the ranges of sources that it meets directly. */
export interface PairList {
  /** Begin and end of each block. Block b meets the ranges `starts[b]` up to `starts[b + 1]`. */
  readonly blocks: Int32Array;
  readonly starts: Int32Array;
  /** Begin and end of each range. */
  readonly ranges: Int32Array;
  /** Targets and sources are the same points, and each pair adds to the fields of both its ends. */
  readonly mutual: boolean;
}

/** A sum over pairs of points, but for its kernel, which says how many coordinates a point has and what the widths are. */
export interface Pairs extends PairList {
  readonly targets: Float64Array;
  readonly sources: Float64Array;
  /** For each source and vector, `strengthWidth` numbers: a charge, followed by a dipole if there are any. */
  readonly strengths: Float64Array;
  /** Added to. For each target and vector, `fieldWidth` numbers: the potential, followed by its derivatives. */
  readonly fields: Float64Array;
  readonly vectors: number;
  readonly strengthWidth: number;
  readonly fieldWidth: number;
}

/** Calls `add` with each target i and each range of sources that it meets. The way back is left to `add`. */
export function eachRange<Args extends PairList>(
  args: Args,
  add: (args: Args, i: number, begin: number, end: number) => void,
): void {
  const { blocks, starts, ranges } = args;
  for (let b = 0; 2 * b < blocks.length; b++) {
    for (let r = starts[b]; r < starts[b + 1]; r++) {
      for (let i = blocks[2 * b]; i < blocks[2 * b + 1]; i++) add(args, i, ranges[2 * r], ranges[2 * r + 1]);
    }
  }
}

/** Calls `add` with each target i and source j that the list pairs, and the other way round too if it is mutual. */
export function eachPair<Args extends PairList>(
  args: Args,
  add: (args: Args, i: number, j: number) => void,
): void {
  eachRange(args, ({ mutual }, i, begin, end) => {
    for (let j = begin; j < end; j++) {
      add(args, i, j);
      if (mutual) add(args, j, i);
    }
  });
}
