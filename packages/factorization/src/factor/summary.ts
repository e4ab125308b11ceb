import type { TaskContext } from "@farfield/core/internal";
import {
  imaginaryAt,
  magnitude,
  phaseTimes,
  pivotSummary,
  realAt,
  type Dense,
  type Phase,
} from "@farfield/linalg/internal";
import { Numbering } from "../numbering.js";
import { sidesOf, type Algebra } from "./algebra.js";
import {
  blockAt,
  blockCount,
  eliminates,
  shapeAt,
  startAt,
  type Block,
  type Blocks,
  type Shape,
} from "./blocks.js";

/** The rows, or the columns, that some blocks touch. */
export interface Footprint {
  /** First those eliminated, in their order; then the others that it owns; then those that it shares. */
  readonly indices: Int32Array;
  /** How many no other part of its stage touches. */
  readonly owned: number;
}

/** The determinant and the inertia of some blocks. */
export interface Tally {
  logAbsDet: number;
  phase: Phase;
  negative: number;
  /** The least modulus of a pivot; for a 2 × 2 one, about its smaller singular value. */
  smallestPivot: number;
}

/** All that the job knows of blocks that stay with a worker. */
export interface Summary extends Readonly<Tally> {
  /** Of the rows and, without symmetry, of the columns. */
  readonly footprints: readonly Footprint[];
  readonly eliminated: number;
  readonly hasLdl: boolean;
  /** The numbers in the triangles of the factors. */
  readonly entries: number;
  readonly bytes: number;
}

function emptyTally(): Tally {
  return { logAbsDet: 0, phase: [1, 0], negative: 0, smallestPivot: Infinity };
}

function tallyCholesky(tally: Tally, { data, offset, stride, columns, complex }: Dense): void {
  const step = (complex ? 2 : 1) * (stride + 1);
  let sum = 0;
  let least = Infinity;
  for (let j = 0; j < columns; j++) {
    const root = data[offset + j * step];
    sum += Math.log(root);
    least = Math.min(least, root);
  }
  tally.logAbsDet += 2 * sum;
  tally.smallestPivot = Math.min(tally.smallestPivot, least * least);
}

function tallyTriangle(tally: Tally, triangle: Dense): void {
  for (let j = 0; j < triangle.columns; j++) {
    const modulus = magnitude(triangle, j, j);
    tally.phase = phaseTimes(tally.phase, realAt(triangle, j, j), imaginaryAt(triangle, j, j));
    tally.logAbsDet += Math.log(modulus);
    tally.smallestPivot = Math.min(tally.smallestPivot, modulus);
  }
}

function tallyPivots(tally: Tally, pivots: Dense, hermitian: boolean): void {
  const { logAbsDet, phase, negative } = pivotSummary(pivots, hermitian);
  tally.logAbsDet += logAbsDet;
  tally.negative += negative;
  tally.phase = phaseTimes(tally.phase, phase[0], phase[1]);
  for (let j = 0; j < pivots.rows; j++) {
    let least = magnitude(pivots, j, 0);
    const coupling = magnitude(pivots, j, 1);
    if (coupling > 0) {
      const next = magnitude(pivots, ++j, 0);
      least = Math.abs(coupling * coupling - least * next) / Math.max(coupling, least, next);
    }
    tally.smallestPivot = Math.min(tally.smallestPivot, least);
  }
}

function tallyBlock(tally: Tally, { type, lower, upper, pivots }: Block, hermitian: boolean): void {
  if (type === "cholesky") tallyCholesky(tally, lower);
  else if (type === "ldl") tallyPivots(tally, pivots, hermitian);
  else if (type === "lu") tallyTriangle(tally, upper);
}

function entriesOf({ type, lower }: Block, sides: number): number {
  const { rows, columns } = lower;
  if (type === "interpolation") return sides * rows * columns;
  return sides * (rows * columns - (columns * (columns + 1)) / 2) + columns;
}

/** Numbers the first rows, or with `side` 1 the first columns, of each block. */
function enterBlocks(
  numbering: Numbering,
  blocks: Blocks,
  side: number,
  howMany: (shape: Shape) => number,
): void {
  for (let b = 0; b < blockCount(blocks); b++) {
    const shape = shapeAt(blocks, b);
    const start = startAt(blocks, b) + side * shape.size;
    numbering.add(blocks.indices, start, start + howMany(shape));
  }
}

const eliminatedBy = ({ type, count }: Shape): number => (eliminates(type) ? count : 0);
const transformedBy = ({ type, size }: Shape): number => (eliminates(type) ? 0 : size);
const touchedBy = ({ size }: Shape): number => size;

function footprintOf(blocks: Blocks, side: number, size: number, context: TaskContext): Footprint {
  const numbering = new Numbering(size, context);
  enterBlocks(numbering, blocks, side, eliminatedBy);
  enterBlocks(numbering, blocks, side, transformedBy);
  const owned = numbering.count;
  enterBlocks(numbering, blocks, side, touchedBy);
  return { indices: numbering.toArray(context.allocate), owned };
}

/** It costs a few passes over the indices, and reads only the diagonals of the values. */
export function summarize(blocks: Blocks, algebra: Algebra, size: number, context: TaskContext): Summary {
  const sides = sidesOf(algebra);
  const tally = emptyTally();
  let eliminated = 0;
  let entries = 0;
  let hasLdl = false;
  for (let b = 0; b < blockCount(blocks); b++) {
    const block = blockAt(blocks, b, algebra);
    tallyBlock(tally, block, algebra.symmetry === "hermitian");
    eliminated += eliminatedBy(shapeAt(blocks, b));
    entries += entriesOf(block, sides);
    hasLdl ||= block.type === "ldl";
  }
  const footprints = Array.from({ length: sides }, (_, side) => footprintOf(blocks, side, size, context));
  const bytes = [blocks.table, blocks.indices, ...blocks.values].reduce((sum, a) => sum + a.byteLength, 0);
  return { ...tally, footprints, eliminated, hasLdl, entries, bytes };
}
