// A complex matrix in a local cosine basis, formed and thinned one window of columns at a time.
import { FarfieldError } from "@farfield/core";
import type { SparseMatrix } from "@farfield/linalg";
import { dot, MAX_SPARSE_SIZE, product, createWorkspace } from "@farfield/linalg/internal";
import type { LocalCosines } from "./basis.js";
import { functionsOf } from "./windows.js";

/** Writes column j of the matrix: its real parts, and its imaginary parts. */
export type ColumnWriter = (j: number, re: Float64Array, im: Float64Array) => void;

/** Columns of `size` entries, each as its real parts and then its imaginary parts. */
interface Strip {
  readonly values: Float64Array;
  readonly size: number;
}

const BINS_PER_DOUBLING = 4;
const BINS = 160;

/** The squared modulus below which all entries together hold at most eps² of the strip's squares. */
function cutOff({ values, size }: Strip, eps: number): number {
  const budget = eps * eps * dot(values, values);
  // Entries below this could all be dropped, so they need no sorting.
  const floor = budget / values.length;
  const bins = new Float64Array(BINS);
  let spent = 0;
  for (let first = 0; first < values.length; first += 2 * size) {
    for (let at = first; at < first + size; at++) {
      const square = values[at] * values[at] + values[at + size] * values[at + size];
      if (square <= floor) spent += square;
      else bins[Math.min(Math.floor(BINS_PER_DOUBLING * Math.log2(square / floor)), BINS - 1)] += square;
    }
  }
  let bin = 0;
  while (bin < BINS - 1 && spent + bins[bin] <= budget) spent += bins[bin++];
  return floor * 2 ** (bin / BINS_PER_DOUBLING);
}

/** Compressed columns, with the number of entries in each. */
interface Kept {
  readonly counts: number[];
  readonly rowIndices: Int32Array;
  readonly values: Float64Array;
}

function keepAbove({ values, size }: Strip, least: number): Kept {
  const [counts, rows, kept]: number[][] = [[], [], []];
  for (let first = 0; first < values.length; first += 2 * size) {
    const before = rows.length;
    for (let i = 0; i < size; i++) {
      const re = values[first + i];
      const im = values[first + size + i];
      if (re * re + im * im <= least) continue;
      rows.push(i);
      kept.push(re, im);
    }
    counts.push(rows.length - before);
  }
  return { counts, rowIndices: Int32Array.from(rows), values: Float64Array.from(kept) };
}

function joinStrips(strips: readonly Kept[], size: number): SparseMatrix {
  const total = strips.reduce((sum, { rowIndices }) => sum + rowIndices.length, 0);
  if (total > MAX_SPARSE_SIZE) {
    throw new FarfieldError("TOO_LARGE", `the operator has over ${MAX_SPARSE_SIZE} entries; raise eps`);
  }
  const columnStarts = new Int32Array(size + 1);
  const rowIndices = new Int32Array(total);
  const values = new Float64Array(2 * total);
  let j = 0;
  for (const strip of strips) {
    rowIndices.set(strip.rowIndices, columnStarts[j]);
    values.set(strip.values, 2 * columnStarts[j]);
    for (const count of strip.counts) {
      columnStarts[j + 1] = columnStarts[j] + count;
      j++;
    }
  }
  return { rows: size, columns: size, complex: true, columnStarts, rowIndices, values };
}

/**
 * W A Wᵀ without its smallest entries, which make up at most `eps` of its Frobenius norm. With windows of m samples it
 * asks for each column twice, and holds 3m of them at a time.
 */
export function sparseForm(cosines: LocalCosines, writeColumn: ColumnWriter, eps: number): SparseMatrix {
  const { size, lengths, edges } = cosines;
  const workspace = createWorkspace(false);
  const partOf = (values: Float64Array, k: number): Float64Array => values.subarray(k * size, (k + 1) * size);
  const strips = edges.map((edge, window) => {
    const functions = functionsOf(lengths[window], edge, edges[(window + 1) % edges.length]);
    const sampled = workspace("sampled", 2 * size, functions.rows);
    const first = size + edge.at - edge.inside.length;
    for (let j = 0; j < functions.rows; j++) {
      writeColumn((first + j) % size, partOf(sampled.data, 2 * j), partOf(sampled.data, 2 * j + 1));
    }
    const transformed = workspace("transformed", 2 * size, functions.columns);
    product(transformed, sampled, functions);
    for (let k = 0; k < 2 * functions.columns; k++) cosines.forward(partOf(transformed.data, k));
    const strip = { values: transformed.data, size };
    return keepAbove(strip, cutOff(strip, eps));
  });
  return joinStrips(strips, size);
}
