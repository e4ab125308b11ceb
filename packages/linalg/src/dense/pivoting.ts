import { denseLoops } from "@farfield/simd";
import { block, type Dense } from "./view.js";

export interface PivotLimits {
  /** No multiplier is to exceed its inverse, or √2 times that if they are complex. 0.1 by default. */
  readonly threshold?: number;
  /** A pivot must be larger than this, which is 0 by default. */
  readonly tiny?: number;
}

export function startOrder(order: Int32Array, count: number): void {
  for (let i = 0; i < count; i++) order[i] = i;
}

export function swapIndices(values: Int32Array | Float64Array, i: number, j: number): void {
  const value = values[i];
  values[i] = values[j];
  values[j] = value;
}

/** 1 for an even permutation, and -1 for an odd one. */
export function permutationSign(permutation: Int32Array): number {
  const order = permutation.slice();
  let sign = 1;
  for (let i = 0; i < order.length; i++) {
    for (; order[i] !== i; sign = -sign) swapIndices(order, i, order[i]);
  }
  return sign;
}

/** Exchanges two columns, and their places in `order`. */
export function swapColumns(a: Dense, i: number, j: number, order: Int32Array): void {
  if (i === j) return;
  denseLoops().swap(block(a, 0, i, a.rows, 1), block(a, 0, j, a.rows, 1), "plain");
  swapIndices(order, i, j);
}

/** Exchanges rows i and j in the first `columns` columns. */
export function swapRowStarts(a: Dense, i: number, j: number, columns: number): void {
  if (columns > 0) denseLoops().swap(block(a, i, 0, 1, columns), block(a, j, 0, 1, columns), "plain");
}

/** Exchanges variables i < j of a symmetric or Hermitian matrix, given the first columns of its lower triangle. */
export function swapVariables(a: Dense, i: number, j: number, hermitian: boolean): void {
  const { swap, copy } = denseLoops();
  const between = j - i - 1;
  const below = a.rows - j - 1;
  swapRowStarts(a, i, j, i);
  swap(block(a, i, i, 1, 1), block(a, j, j, 1, 1), "plain");
  swap(block(a, i + 1, i, between, 1), block(a, j, i + 1, 1, between), hermitian ? "adjoint" : "transpose");
  swap(block(a, j + 1, i, below, 1), block(a, j + 1, j, below, 1), "plain");
  if (hermitian && a.complex) copy(block(a, j, i, 1, 1), block(a, j, i, 1, 1), "conjugate");
}
