// The block diagonal D of LDLᴴ, stored as k × 2: its diagonal, and its subdiagonal, which is nonzero exactly where a
// block of order two starts.
import { divideEntry } from "@farfield/simd";
import { modulus } from "../vectors.js";
import { product } from "./loops.js";
import { magnitude } from "./norm.js";
import { phaseTimes, type Phase } from "./phase.js";
import { scratch } from "./scratch.js";
import { block, imaginaryAt, placeOf, realAt, setEntry, widthOf, zeros, type Dense } from "./view.js";

export interface PivotOptions {
  /** D is Hermitian, and otherwise symmetric. */
  readonly hermitian: boolean;
}

export function startsPair(pivots: Dense, j: number): boolean {
  return realAt(pivots, j, 1) !== 0 || imaginaryAt(pivots, j, 1) !== 0;
}

const realPair = zeros(2, 2, false);
const complexPair = zeros(2, 2, true);

/** The block of order two at j, divided by `scale`. It is good until the next call. */
function pairAt(pivots: Dense, j: number, hermitian: boolean, scale = 1): Dense {
  const pair = pivots.complex ? complexPair : realPair;
  const re = realAt(pivots, j, 1) / scale;
  const im = imaginaryAt(pivots, j, 1) / scale;
  setEntry(pair, 0, 0, realAt(pivots, j, 0) / scale, imaginaryAt(pivots, j, 0) / scale);
  setEntry(pair, 1, 1, realAt(pivots, j + 1, 0) / scale, imaginaryAt(pivots, j + 1, 0) / scale);
  setEntry(pair, 1, 0, re, im);
  setEntry(pair, 0, 1, re, hermitian ? -im : im);
  return pair;
}

/** The determinant of the block at j, over the squared magnitude of its off-diagonal entry to keep it in range. */
export function scaledDeterminant(pivots: Dense, j: number, hermitian: boolean): [number, number] {
  const pair = pairAt(pivots, j, hermitian, magnitude(pivots, j, 1));
  const x = pair.data;
  if (!pair.complex) return [x[0] * x[3] - 1, 0];
  const re = x[0] * x[6] - x[1] * x[7] - (x[2] * x[4] - x[3] * x[5]);
  return [re, hermitian ? 0 : x[0] * x[7] + x[1] * x[6] - 2 * x[2] * x[3]];
}

/** The inverse of the block of order two at j, by Cramer's rule. It is good until the next call. */
export function inversePairAt(pivots: Dense, j: number, hermitian: boolean): Dense {
  const scale = magnitude(pivots, j, 1);
  const [re, im] = scaledDeterminant(pivots, j, hermitian);
  const pair = pairAt(pivots, j, hermitian, scale);
  const firstRe = realAt(pair, 0, 0);
  const firstIm = imaginaryAt(pair, 0, 0);
  setEntry(pair, 0, 0, realAt(pair, 1, 1), imaginaryAt(pair, 1, 1));
  setEntry(pair, 1, 1, firstRe, firstIm);
  for (let column = 0; column < 2; column++) {
    divideEntry(pair, column, column, scale * re, scale * im);
    divideEntry(pair, 1 - column, column, -scale * re, -scale * im);
  }
  return pair;
}

const sums = new Float64Array(4);

/** Multiplies rows j onward of B by a matrix of order one or two. */
function applyBlock(d: Dense, b: Dense, j: number): void {
  for (let r = 0; r < b.columns; r++) {
    for (let p = 0; p < d.rows; p++) {
      sums[2 * p] = sums[2 * p + 1] = 0;
      for (let q = 0; q < d.rows; q++) {
        const x = placeOf(d, p, q);
        const y = placeOf(b, j + q, r);
        sums[2 * p] += d.data[x] * b.data[y];
        if (widthOf(b) === 1) continue;
        sums[2 * p] -= d.data[x + 1] * b.data[y + 1];
        sums[2 * p + 1] += d.data[x] * b.data[y + 1] + d.data[x + 1] * b.data[y];
      }
    }
    for (let p = 0; p < d.rows; p++) setEntry(b, j + p, r, sums[2 * p], sums[2 * p + 1]);
  }
}

/** The block of order one or two that starts at j. */
function blockAt(pivots: Dense, j: number, hermitian: boolean): Dense {
  return startsPair(pivots, j) ? pairAt(pivots, j, hermitian) : block(pivots, j, 0, 1, 1);
}

/** B = D B. */
export function multiplyPivots(pivots: Dense, b: Dense, { hermitian }: PivotOptions): void {
  for (let j = 0; j < pivots.rows; j += startsPair(pivots, j) ? 2 : 1) {
    applyBlock(blockAt(pivots, j, hermitian), b, j);
  }
}

/** B = D⁻¹ B. */
export function dividePivots(pivots: Dense, b: Dense, { hermitian }: PivotOptions): void {
  for (let j = 0; j < pivots.rows; j++) {
    const re = realAt(pivots, j, 0);
    const im = imaginaryAt(pivots, j, 0);
    if (startsPair(pivots, j)) {
      applyBlock(inversePairAt(pivots, j, hermitian), b, j);
      j++;
    } else {
      for (let r = 0; r < b.columns; r++) divideEntry(b, j, r, re, im);
    }
  }
}

export interface SchurOptions extends PivotOptions {
  /** Only the lower triangle of C is wanted. */
  readonly lower?: boolean;
  /** 1 by default. */
  readonly beta?: number;
}

/** Columns of A D that are formed at a time: one block of the product. */
const DEPTH = 255;
const scaledRoom = scratch();

/** C = beta C - A D Bᴴ, or with Bᵀ if D is not Hermitian. */
export function subtractLdl(c: Dense, a: Dense, pivots: Dense, b: Dense, options: SchurOptions): void {
  const { hermitian, lower = false, beta = 1 } = options;
  if (c.rows === 0 || c.columns === 0) return;
  const right = hermitian ? "adjoint" : "transpose";
  const scaled = scaledRoom(b.rows, Math.min(DEPTH + 1, pivots.rows), b.complex);
  let j = 0;
  do {
    const first = j;
    while (j < Math.min(first + DEPTH, pivots.rows)) {
      const d = blockAt(pivots, j, hermitian);
      product(block(scaled, 0, j - first, b.rows, d.rows), block(b, 0, j, b.rows, d.rows), d);
      j += d.rows;
    }
    const settings = { alpha: -1, beta: first === 0 ? beta : 1, right, lower } as const;
    product(c, block(a, 0, first, a.rows, j - first), block(scaled, 0, 0, b.rows, j - first), settings);
  } while (j < pivots.rows);
}

export interface PivotSummary {
  readonly logAbsDet: number;
  /** det / |det|. */
  readonly phase: Phase;
  /** Eigenvalues by sign, which means nothing for a complex symmetric matrix. */
  readonly positive: number;
  readonly negative: number;
}

/** The determinant and the inertia of D. */
export function pivotSummary(pivots: Dense, hermitian: boolean): PivotSummary {
  let logAbsDet = 0;
  let phase: Phase = [1, 0];
  let negative = 0;
  for (let j = 0; j < pivots.rows; j++) {
    const isPair = startsPair(pivots, j);
    const diagonal = realAt(pivots, j, 0);
    const [re, im] = isPair ? scaledDeterminant(pivots, j, hermitian) : [diagonal, imaginaryAt(pivots, j, 0)];
    logAbsDet += Math.log(modulus(re, im));
    phase = phaseTimes(phase, re, im);
    if (re < 0) negative++;
    if (!isPair) continue;
    if (re > 0 && diagonal < 0) negative += 2;
    logAbsDet += 2 * Math.log(magnitude(pivots, j, 1));
    j++;
  }
  return { logAbsDet, phase, positive: pivots.rows - negative, negative };
}
