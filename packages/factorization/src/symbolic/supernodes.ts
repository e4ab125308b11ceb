import { workArray } from "../ordering/arena.js";
import type { Columns } from "./elimination-tree.js";

// What a front costs beside its arithmetic, in operations of the dense kernels. They are constants, so that
// the fronts are the same on every machine.
const FRONT_COST = 40_000;
/** An entry of a Schur complement is cleared, stored and added to the parent. */
const UPDATE_ENTRY_COST = 50;
/** An entry of the factor takes fresh memory, and is read by every solve. */
const FACTOR_ENTRY_COST = 250;

/** Sets of columns that are eliminated together, as dense fronts. Parents follow their children. */
export interface Supernodes {
  readonly supernodeOf: Int32Array;
  readonly parents: Int32Array;
  readonly pivotCounts: Int32Array;
  /** The number of rows below each one's pivots. */
  readonly borderSizes: Int32Array;
}

/** The entries of L in a front. */
export function frontEntries(pivots: number, border: number): number {
  return (pivots * (pivots + 1)) / 2 + pivots * border;
}

/** The operations of a front's partial Cholesky factorization: Σ (border + k)² for k = 1 … pivots. */
export function frontFlops(pivots: number, border: number): number {
  return pivots * border * (border + pivots + 1) + (pivots * (pivots + 1) * (2 * pivots + 1)) / 6;
}

function costOfColumns(pivots: number, border: number): number {
  return FACTOR_ENTRY_COST * frontEntries(pivots, border) + frontFlops(pivots, border);
}

/**
 * Relaxed supernodes (Ashcraft and Grimes 1989). A child joins its parent if that adds no zeros, and then
 * wherever one front costs less than two. Until they are numbered, supernodes go by their last columns.
 */
export function relaxedSupernodes(columns: Columns): Supernodes {
  const pivotCounts = workArray(columns.parents.length).fill(1);
  joinWithoutZeros(columns, pivotCounts);
  joinWhereCheaper(columns, pivotCounts);
  return numberSupernodes(columns, pivotCounts);
}

/** A column that has joined its parent is left with no pivots. */
function joinWithoutZeros({ parents, counts }: Columns, pivotCounts: Int32Array): void {
  for (let j = 0; j < parents.length; j++) {
    const parent = parents[j];
    if (parent < 0 || pivotCounts[parent] > 1 || counts[j] !== counts[parent] + 1) continue;
    pivotCounts[parent] += pivotCounts[j];
    pivotCounts[j] = 0;
  }
}

/**
 * The zeros that a child has already are charged again. Otherwise a chain would grow until one more column
 * cost as much as a whole front, which is far past the best length.
 */
function joinWhereCheaper({ parents, counts }: Columns, pivotCounts: Int32Array): void {
  const lastColumns = lastColumnsOf(parents, pivotCounts);
  const costsOfZeros = new Float32Array(parents.length);
  for (let j = 0; j < parents.length; j++) {
    const pivots = pivotCounts[j];
    if (pivots === 0 || parents[j] < 0) continue;
    const parent = lastColumns[parents[j]];
    const border = counts[j] - 1;
    const widened = pivotCounts[parent] + counts[parent] - 1;
    const costOfZeros = costsOfZeros[j] + costOfColumns(pivots, widened) - costOfColumns(pivots, border);
    if (costOfZeros > FRONT_COST + (UPDATE_ENTRY_COST * border * (border + 1)) / 2) continue;
    costsOfZeros[parent] += costOfZeros;
    pivotCounts[parent] += pivots;
    pivotCounts[j] = 0;
  }
}

function lastColumnsOf(parents: Int32Array, pivotCounts: Int32Array): Int32Array {
  const lastColumns = workArray(parents.length);
  for (let j = parents.length - 1; j >= 0; j--) {
    lastColumns[j] = pivotCounts[j] > 0 ? j : lastColumns[parents[j]];
  }
  return lastColumns;
}

function numberSupernodes(columns: Columns, pivotsAtColumn: Int32Array): Supernodes {
  const count = countPositive(pivotsAtColumn);
  const supernodeOf = workArray(pivotsAtColumn.length);
  const parents = new Int32Array(count);
  const pivotCounts = new Int32Array(count);
  const borderSizes = new Int32Array(count);
  for (let j = supernodeOf.length - 1, s = count; j >= 0; j--) {
    const above = columns.parents[j] < 0 ? -1 : supernodeOf[columns.parents[j]];
    supernodeOf[j] = pivotsAtColumn[j] === 0 ? above : --s;
    if (pivotsAtColumn[j] === 0) continue;
    parents[s] = above;
    pivotCounts[s] = pivotsAtColumn[j];
    borderSizes[s] = columns.counts[j] - 1;
  }
  return { supernodeOf, parents, pivotCounts, borderSizes };
}

function countPositive(values: Int32Array): number {
  let count = 0;
  for (let k = 0; k < values.length; k++) if (values[k] > 0) count++;
  return count;
}
