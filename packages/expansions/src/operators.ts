// The contract between a kernel and the passes of `fmm`, which know nothing else of it.
import type { TaskContext } from "@farfield/core/internal";
import type { PairList } from "@farfield/simd";
import type { LatticeMathematics } from "./lattice/lattice.js";

/** The layout of one sum. A point's strengths are `vectors` runs of `strengthWidth`, and its fields likewise. */
export interface Shape {
  readonly vectors: number;
  /** A charge, followed by a dipole if there are any: 1 or 4 for 1/r. See {@link Widths}. */
  readonly strengthWidth: number;
  /** The potential, followed by the derivatives that were asked for: 1, 4 or 10 for 1/r. */
  readonly fieldWidth: number;
}

/** How many doubles each of a kernel's quantities takes. A complex number takes two. */
export interface Widths {
  readonly charge: number;
  /** 0 if it has no dipoles. */
  readonly dipole: number;
  /** The potential, the gradient and the Hessian, as far as it has them. */
  readonly fields: readonly number[];
  /** Whether they all are real and imaginary parts in turn. */
  readonly isComplex?: boolean;
}

/** Points beside their strengths or fields. */
export interface Points {
  readonly positions: Float64Array;
  readonly values: Float64Array;
}

export type { PairList };

/** Ranges of points, each with the box whose expansion it adds to or reads from. */
export interface PointGroups {
  /** Begin and end of each range, and the row of its expansion. */
  readonly groups: Int32Array;
  /** The centre and side of each box. */
  readonly frames: Float64Array;
}

/** Boxes of one octant, as rows of a table of expansions, beside their parents. */
export interface Lineage {
  /** Of the children. */
  readonly level: number;
  readonly octant: number;
  readonly children: Int32Array;
  readonly parents: Int32Array;
}

/** Well-separated boxes of one level and direction, with their shifts merged; see `tree`'s MergedList. */
export interface WaveList {
  readonly level: number;
  readonly direction: number;
  readonly sources: Int32Array;
  readonly starts: Int32Array;
  readonly terms: Int32Array;
  readonly targets: Int32Array;
  readonly results: Int32Array;
}

/** Well-separated boxes of one level, pair by pair and sorted by offset; see `tree`'s SortedList. */
export interface TransferList {
  readonly level: number;
  readonly starts: Int32Array;
  readonly sources: Int32Array;
  readonly targets: Int32Array;
}

export type FarList = WaveList | TransferList;

/**
 * The steps of the fast multipole method for one kernel, order and shape, between points (p), multipoles (m) and local
 * expansions (l). Each adds to its last argument.
 */
export interface Operators<List extends FarList = FarList> {
  /** Numbers in a box's row of a table of expansions. A {@link Wideband} kernel's rows are multiples of it. */
  readonly rowSize: number;
  p2p(pairs: PairList, sources: Points, targets: Points): void;
  p2m(groups: PointGroups, sources: Points, multipoles: Float64Array): void;
  p2l(groups: PointGroups, sources: Points, locals: Float64Array): void;
  m2m(lineage: Lineage, multipoles: Float64Array): void;
  m2l(list: List, multipoles: Float64Array, locals: Float64Array): void;
  l2l(lineage: Lineage, locals: Float64Array): void;
  m2p(groups: PointGroups, multipoles: Float64Array, targets: Points): void;
  l2p(groups: PointGroups, locals: Float64Array, targets: Points): void;
}

/** Where the rows of multipoles lie, and those of locals alike, in units of the operators' `rowSize`. */
export interface RowLayout {
  /** The length of a row at each level. The operators do nothing at a level where it is 0. */
  readonly spans: readonly number[];
  /** Row r reaches from `starts[r]` up to `starts[r + 1]`. */
  readonly starts: Int32Array;
}

export interface OperatorOptions extends Shape {
  readonly order: number;
  /** The side of the root. A box's side is this over 2^level. */
  readonly size: number;
  /** Boxes down to this level deserve more accurate translations, if these can be had at the same order. */
  readonly carefulLevel?: number;
  /** What the shifts of a {@link WaveList}, or the offsets of a {@link TransferList}, stand for. */
  readonly shifts: readonly (readonly number[])[];
  /** What `tabulate` gave for each level. Levels 0 and 1 have no far field, and hold null. */
  readonly tables?: readonly unknown[];
  /** Only a {@link Wideband} kernel needs it. */
  readonly layout?: RowLayout;
}

/** One level of a tree whose root has this size and whose deepest level is `depth`. */
export interface LevelRequest {
  readonly order: number;
  readonly fieldWidth: number;
  readonly size: number;
  readonly level: number;
  readonly depth: number;
}

/** Rough times in nanoseconds. Only their ratios matter, and no machine changes them, so results repeat. */
export interface Costs {
  /** One pair of points, both ways. */
  readonly pair: number;
  /** Forming or evaluating an expansion at one point. */
  readonly point: number;
  /** All the translations of one box. */
  readonly box: number;
  /** Building the operators. */
  readonly setUp: number;
}

/** What a kernel adds whose expansions grow with the number of wavelengths across a box. */
export interface Wideband {
  /** Boxes far smaller than this have the kernel's plain `costs`. */
  readonly wavelength: number;
  /** The length of the row of a box of this side, in units of `rowSize`; 0 if the wave dies out across it. */
  span(order: number, side: number): number;
  /** A `box` of Infinity forbids expansions of this side, and such boxes meet directly. */
  costs(order: number, side: number): Costs;
}

/** All that the method needs to know of a kernel. */
export interface KernelMathematics {
  readonly dim: number;
  readonly widths: Widths;
  /** Whether its `m2l` takes a {@link WaveList} or a {@link TransferList}. */
  readonly farLists: "waves" | "transfers";
  /** The constant that multiplies what the operators give. */
  readonly factor: number;
  /** Whether a source adds nothing at its own position. */
  readonly isSingular: boolean;
  readonly largestOrder: number;
  /** The order that meets `eps` for points in general position. */
  orderFor(eps: number, shape: Shape): number;
  /**
   * The typical relative error that translations add to one far pair's potential, differentiated k times. Only 1/r
   * has it, for only its errors can be estimated in advance. Every sum of another kernel is checked at probes.
   */
  readonly translationError?: (order: number, k: number) => number;
  /** Only a harmonic kernel has it, and so only those have periodic cells and walls. */
  readonly lattice?: LatticeMathematics;
  /**
   * The distance over which a kernel that falls off exponentially loses a factor e. Where it leaves almost nothing, a
   * sum's error is measured against the kernel at this distance.
   */
  readonly decayLength?: number;
  /** The expansions hold only from this distance on, so no box may be smaller. */
  readonly smallestSide?: number;
  /** Its `farLists` must be transfers. */
  readonly wideband?: Wideband;
  /** Set-up that differs from level to level. Each level's is a task, whose plain record all partitions share. */
  readonly tabulate?: (request: LevelRequest) => unknown;
  costs(order: number): Costs;
  operators(options: OperatorOptions, context: TaskContext): Operators;
  /** Pairs to the last digit. */
  directSum(shape: Shape, pairs: PairList, sources: Points, targets: Points): void;
}
