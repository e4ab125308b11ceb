import { IntList, type TaskContext } from "@farfield/core/internal";
import { pivotSummary, placeOf, type Dense } from "@farfield/linalg/internal";
import { blockAt, blockCount, eliminates, sidesOf, type Algebra, type Block, type Blocks } from "./blocks.js";
import { scratchIndices } from "./scratch.js";

/** The rows, or the columns, that some blocks touch. */
export interface Footprint {
  /** First those eliminated, in their order; then the others that it owns; then those that it shares. */
  readonly indices: Int32Array;
  /** How many no other part of its stage touches. */
  readonly owned: number;
}

/** The determinant and the inertia of some blocks. Phases are complex numbers of modulus 1. */
export interface Tally {
  logAbsDet: number;
  phase: [number, number];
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

export function emptyTally(): Tally {
  return { logAbsDet: 0, phase: [1, 0], negative: 0, smallestPivot: Infinity };
}

export function turn(tally: Tally, re: number, im: number): void {
  const [a, b] = tally.phase;
  tally.phase = [a * re - b * im, a * im + b * re];
}

function modulusAt(a: Dense, i: number, j: number): number {
  const at = placeOf(a, i, j);
  return a.complex ? Math.hypot(a.data[at], a.data[at + 1]) : Math.abs(a.data[at]);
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

function tallyTriangle(tally: Tally, triangle: Dense, conjugate: boolean): void {
  for (let j = 0; j < triangle.columns; j++) {
    const at = placeOf(triangle, j, j);
    const modulus = modulusAt(triangle, j, j);
    const im = triangle.complex ? triangle.data[at + 1] / modulus : 0;
    turn(tally, triangle.data[at] / modulus, conjugate ? -im : im);
    tally.logAbsDet += Math.log(modulus);
    tally.smallestPivot = Math.min(tally.smallestPivot, modulus);
  }
}

function tallyPivots(tally: Tally, pivots: Dense, hermitian: boolean): void {
  const { logAbsDet, phase, negative } = pivotSummary(pivots, hermitian);
  tally.logAbsDet += logAbsDet;
  tally.negative += negative;
  turn(tally, phase[0], phase[1]);
  for (let j = 0; j < pivots.rows; j++) {
    let least = modulusAt(pivots, j, 0);
    const coupling = modulusAt(pivots, j, 1);
    if (coupling > 0) {
      const next = modulusAt(pivots, ++j, 0);
      least = Math.abs(coupling * coupling - least * next) / Math.max(coupling, least, next);
    }
    tally.smallestPivot = Math.min(tally.smallestPivot, least);
  }
}

function tallyBlock(tally: Tally, { type, lower, upper, pivots }: Block, hermitian: boolean): void {
  if (type === "cholesky") tallyCholesky(tally, lower);
  else if (type === "ldl") tallyPivots(tally, pivots, hermitian);
  else if (type === "lu") tallyTriangle(tally, upper, false);
  else if (type === "scaling") {
    tallyTriangle(tally, lower, false);
    tallyTriangle(tally, upper, hermitian);
  }
}

function entriesOf({ type, lower }: Block, sides: number): number {
  const { rows, columns } = lower;
  if (type === "interpolation") return sides * rows * columns;
  return sides * (rows * columns - (columns * (columns + 1)) / 2) + columns;
}

/** Lists the indices that it is shown, each once. */
class Census {
  readonly found = new IntList();
  readonly #places: Int32Array;

  /** `places` may hold anything: an index is known only if the list has it at its place (Briggs and Torczon 1993). */
  constructor(places: Int32Array) {
    this.#places = places;
  }

  add(indices: Int32Array, begin: number, end: number): void {
    const { found } = this;
    const places = this.#places;
    for (let i = begin; i < end; i++) {
      const index = indices[i];
      const place = places[index];
      if (place >= 0 && place < found.length && found.items[place] === index) continue;
      places[index] = found.length;
      found.push(index);
    }
  }
}

/** It costs a few passes over the indices, and reads only the diagonals of the values. */
export function summarize(blocks: Blocks, algebra: Algebra, size: number, context: TaskContext): Summary {
  const sides = sidesOf(algebra);
  const censuses = ["rows", "columns"]
    .slice(0, sides)
    .map((side) => new Census(scratchIndices(context, `census of ${side}`, size)));
  const enter = (block: Block, end: number): void => {
    censuses[0].add(block.rows, 0, end);
    if (sides === 2) censuses[1].add(block.columns, 0, end);
  };

  const tally = emptyTally();
  const changesOfBasis: Block[] = [];
  let hasLdl = false;
  let entries = 0;
  for (let b = 0; b < blockCount(blocks); b++) {
    const block = blockAt(blocks, b, algebra);
    tallyBlock(tally, block, algebra.symmetry === "hermitian");
    entries += entriesOf(block, sides);
    hasLdl ||= block.type === "ldl";
    if (eliminates(block.type)) enter(block, block.lower.columns);
    else changesOfBasis.push(block);
  }
  const eliminated = censuses[0].found.length;
  for (const block of changesOfBasis) enter(block, block.rows.length);
  const owned = censuses.map(({ found }) => found.length);
  if (sides === 1) censuses[0].add(blocks.indices, 0, blocks.indices.length);
  for (let b = 0; sides === 2 && b < blockCount(blocks); b++) {
    const block = blockAt(blocks, b, algebra);
    enter(block, block.rows.length);
  }

  const footprints = censuses.map(({ found }, side) => ({
    indices: found.toArray(context.allocate),
    owned: owned[side],
  }));
  const bytes = [blocks.table, blocks.indices, ...blocks.values].reduce((sum, a) => sum + a.byteLength, 0);
  return { ...tally, footprints, eliminated, hasLdl, entries, bytes };
}
