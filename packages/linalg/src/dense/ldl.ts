import { denseLoops } from "@farfield/simd";
import { modulus } from "../vectors.js";
import { inversePairAt, scaledDeterminant, subtractLdl } from "./block-diagonal.js";
import { product } from "./loops.js";
import { magnitude, peak, peakRow } from "./norm.js";
import { startOrder, swapIndices, swapRowStarts, swapVariables, type PivotLimits } from "./pivoting.js";
import { scratch } from "./scratch.js";
import { block, copyInto, imaginaryAt, realAt, setEntry, type Dense } from "./view.js";

export interface LdlOptions extends PivotLimits {
  /** Filled in: the variable that is now at each of the first k places. */
  readonly order: Int32Array;
  /** k × 2, and filled in with D. */
  readonly pivots: Dense;
  /** The front is Hermitian, and otherwise symmetric. */
  readonly hermitian: boolean;
}

/** Pivots between two updates of the other candidates. */
const PANEL = 48;

/**
 * A nonsingular matrix has a pivot for any threshold up to 1/2 (Duff and Reid, 1983), and for √2 - 1 if `peak`
 * measures complex columns.
 */
const MOST_THRESHOLD = 0.4;

interface Elimination extends Required<LdlOptions> {
  /** The columns of the k candidates. */
  readonly panel: Dense;
  /** L D for the pivots from `applied` on, and then the columns on trial. */
  readonly work: Dense;
  /** Pivots so far. */
  count: number;
  /** Pivots with which the candidates' columns are up to date. */
  applied: number;
}

const workRoom = scratch();

/** Puts column j of the Schur complement in column `slot` of the work. */
function loadColumn({ panel, work, count, applied, hermitian }: Elimination, j: number, slot: number): void {
  const n = panel.rows;
  const mirror = hermitian ? "adjoint" : "transpose";
  const pending = count - applied;
  if (j > count)
    copyInto(block(work, count, slot, j - count, 1), block(panel, j, count, 1, j - count), mirror);
  copyInto(block(work, j, slot, n - j, 1), block(panel, j, j, n - j, 1));
  if (pending > 0) {
    const l = block(panel, count, applied, n - count, pending);
    const options = { alpha: -1, beta: 1, right: mirror } as const;
    product(block(work, count, slot, n - count, 1), l, block(work, j, 0, 1, pending), options);
  }
  if (hermitian) setEntry(work, j, slot, realAt(work, j, slot), 0);
}

/** The row of a trial column's largest entry before `end`, but for rows i and j. It is -1 if all are zero. */
function peakRowApart({ work, count }: Elimination, slot: number, end: number, i: number, j: number): number {
  const iRe = realAt(work, i, slot);
  const iIm = imaginaryAt(work, i, slot);
  const jRe = realAt(work, j, slot);
  const jIm = imaginaryAt(work, j, slot);
  setEntry(work, i, slot, 0, 0);
  setEntry(work, j, slot, 0, 0);
  const row = peakRow(work, slot, count, end);
  const isZero = magnitude(work, row, slot) === 0;
  setEntry(work, i, slot, iRe, iIm);
  setEntry(work, j, slot, jRe, jIm);
  return isZero ? -1 : row;
}

function isGoodSingle({ work, count, threshold, tiny }: Elimination, j: number, slot: number): boolean {
  const size = magnitude(work, j, slot);
  return size > tiny && size >= threshold * peak(work, slot, count);
}

/** Writes the pivot on variables j and r into D, and tests that |D⁻¹| keeps the rest of both columns small. */
function isGoodPair(e: Elimination, j: number, r: number, slot: number): boolean {
  const { work, pivots, count, threshold } = e;
  setEntry(pivots, count, 0, realAt(work, j, slot), imaginaryAt(work, j, slot));
  setEntry(pivots, count, 1, realAt(work, r, slot), imaginaryAt(work, r, slot));
  setEntry(pivots, count + 1, 0, realAt(work, r, slot + 1), imaginaryAt(work, r, slot + 1));
  setEntry(pivots, count + 1, 1, 0, 0);
  const coupling = magnitude(pivots, count, 1);
  const [first, second] = [count, count + 1].map((i) => magnitude(pivots, i, 0) / coupling);
  const [firstPeak, secondPeak] = [slot, slot + 1].map((column) => {
    const row = peakRowApart(e, column, work.rows, j, r);
    return row < 0 ? 0 : magnitude(work, row, column);
  });
  const determinant = modulus(...scaledDeterminant(pivots, count, e.hermitian));
  // A determinant that is left from cancellation has lost its digits.
  if (!(determinant >= 0.5 * Math.max(1, first * second) && determinant < Infinity)) return false;
  const growth = Math.max(second * firstPeak + secondPeak, firstPeak + first * secondPeak);
  const size = coupling * determinant;
  return size > e.tiny * Math.max(1, first, second) && size >= threshold * growth;
}

function moveVariable(e: Elimination, from: number, to: number, workColumns: number): void {
  if (from === to) return;
  swapVariables(e.panel, to, from, e.hermitian);
  swapRowStarts(e.work, to, from, workColumns);
  swapIndices(e.order, to, from);
}

function takeSingle(e: Elimination, j: number, slot: number): void {
  const { panel, work, pivots, count } = e;
  moveVariable(e, j, count, slot + 1);
  const re = realAt(work, count, slot);
  const im = imaginaryAt(work, count, slot);
  const rows = panel.rows - count;
  denseLoops().divide(block(panel, count, count, rows, 1), block(work, count, slot, rows, 1), re, im);
  setEntry(panel, count, count, 1, 0);
  setEntry(pivots, count, 0, re, im);
  setEntry(pivots, count, 1, 0, 0);
  e.count++;
}

function takePair(e: Elimination, j: number, r: number, slot: number): void {
  const { panel, work, count } = e;
  moveVariable(e, j, count, slot + 2);
  moveVariable(e, r === count ? j : r, count + 1, slot + 2);
  const rows = panel.rows - count - 2;
  const inverse = inversePairAt(e.pivots, count, e.hermitian);
  product(block(panel, count + 2, count, rows, 2), block(work, count + 2, slot, rows, 2), inverse);
  setEntry(panel, count, count, 1, 0);
  setEntry(panel, count + 1, count, 0, 0);
  setEntry(panel, count + 1, count + 1, 1, 0);
  e.count += 2;
}

/** Tries variable j, then the candidate r that it is most strongly coupled to, then both together. */
function tryVariable(e: Elimination, j: number): void {
  const { work } = e;
  const slot = e.count - e.applied;
  loadColumn(e, j, slot);
  if (isGoodSingle(e, j, slot)) return takeSingle(e, j, slot);
  const r = peakRowApart(e, slot, e.panel.columns, j, j);
  if (r < 0) return;
  loadColumn(e, r, slot + 1);
  if (isGoodSingle(e, r, slot + 1)) {
    copyInto(block(work, 0, slot, work.rows, 1), block(work, 0, slot + 1, work.rows, 1));
    takeSingle(e, r, slot);
  } else if (isGoodPair(e, j, r, slot)) {
    takePair(e, j, r, slot);
  }
}

function updateCandidates(e: Elimination): void {
  const { panel, work, count, applied } = e;
  const rows = panel.rows - count;
  const columns = panel.columns - count;
  const options = { alpha: -1, beta: 1, right: e.hermitian ? "adjoint" : "transpose", lower: true } as const;
  const l = block(panel, count, applied, rows, count - applied);
  product(
    block(panel, count, count, rows, columns),
    l,
    block(work, count, 0, columns, count - applied),
    options,
  );
  e.applied = count;
}

/**
 * P F Pᵀ = L D Lᴴ, or L D Lᵀ, for as many of the first k variables as make stable pivots of order one or two, given
 * the first columns of the lower triangle of F. L is unit lower triangular, with the Schur complement behind it. The
 * test is that of Duff and Reid (1983), and a candidate's column is brought up to date only when it is tried.
 *
 * Returns the number of variables eliminated. If the front is k × k, fewer than k means that it is singular.
 */
export function partialLdl(front: Dense, k: number, options: LdlOptions): number {
  const { order, pivots, hermitian, tiny = 0 } = options;
  const threshold = Math.min(options.threshold ?? 0.1, MOST_THRESHOLD);
  const n = front.rows;
  const panel = block(front, 0, 0, n, k);
  const work = workRoom(n, Math.min(k, PANEL + 1), front.complex);
  const e = { order, pivots, hermitian, threshold, tiny, panel, work, count: 0, applied: 0 };
  startOrder(order, k);
  // The candidates take turns, until all that are left have failed in a row.
  for (let j = 0, failures = 0; failures < k - e.count; j = j + 1 < k ? Math.max(j + 1, e.count) : e.count) {
    const before = e.count;
    tryVariable(e, j);
    failures = e.count > before ? 0 : failures + 1;
    if (e.count - e.applied >= PANEL) updateCandidates(e);
  }
  if (e.count < k) updateCandidates(e);
  const { count } = e;
  const rest = front.columns - k;
  const schur = block(front, k, k, n - k, rest);
  const d = block(pivots, 0, 0, count, 2);
  subtractLdl(schur, block(front, k, 0, n - k, count), d, block(front, k, 0, rest, count), {
    hermitian,
    lower: true,
  });
  return count;
}
