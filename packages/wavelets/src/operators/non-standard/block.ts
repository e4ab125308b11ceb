/** The square blocks of a non-standard form. Those of a convolution are circulant, and all others are sparse. */
import { wrap } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import { findEntry, transposed } from "@farfield/linalg/internal";
import { addCirculantProduct, circulantOf, type Circulant } from "./circulant.js";
import { buildColumns, thresholdedSum } from "../standard/sparse.js";

export type Block = Circulant | SparseMatrix;

export function isCirculant(block: Block): block is Circulant {
  return "period" in block;
}

export function entriesIn(block: Block): number {
  return (isCirculant(block) ? block.weights : block.values).length;
}

/** y += block · x, for separate vectors. */
export function addProduct(block: Block, x: Float64Array, y: Float64Array): void {
  if (isCirculant(block)) return addCirculantProduct(block, x, y);
  const { columns, columnStarts, rowIndices, values } = block;
  for (let j = 0, p = 0; j < columns; j++) {
    const factor = x[j];
    for (const end = columnStarts[j + 1]; p < end; p++) y[rowIndices[p]] += values[p] * factor;
  }
}

export function transposeBlock(block: Block): Block {
  if (!isCirculant(block)) return transposed(block);
  return { ...block, shifts: block.shifts.map((shift) => wrap(-shift, block.period)) };
}

export function toSparse(block: Block): SparseMatrix {
  if (!isCirculant(block)) return block;
  const { period, shifts, weights } = block;
  return buildColumns(period, period, 0, (builder, j) => {
    for (let i = 0; i < shifts.length; i++) builder.add((j - shifts[i] + period) % period, weights[i]);
  });
}

export function diagonalOf(block: Block): Float64Array {
  if (isCirculant(block))
    return new Float64Array(block.period).fill(block.weights[block.shifts.indexOf(0)] ?? 0);
  return new Float64Array(block.columns).map((_, j) => block.values[findEntry(block, j, j)] ?? 0);
}

/** Σ_k factors_k blocks_k, which is circulant if they all are. */
export function combineBlocks(
  factors: readonly number[],
  blocks: readonly Block[],
  threshold: number,
): Block {
  if (!blocks.every(isCirculant)) {
    return thresholdedSum(
      blocks.map((block, k) => [factors[k], toSparse(block)]),
      threshold,
    );
  }
  const column = new Float64Array(blocks[0].period);
  blocks.forEach(({ period, shifts, weights }, k) => {
    shifts.forEach((shift, i) => (column[wrap(-shift, period)] += factors[k] * weights[i]));
  });
  return circulantOf(column, threshold);
}

/** One level j, with P and Q the projections on its averages and details. */
export interface Scale<Kind extends Block = Block> {
  /** A = QTQ, from details to details. */
  readonly alpha: Kind;
  /** B = QTP, from averages to details. */
  readonly beta: Kind;
  /** Γ = PTQ, from details to averages. */
  readonly gamma: Kind;
}

/** T = Σ_j (A_j + B_j + Γ_j) + T_n, in which no block joins two levels (Beylkin, Coifman and Rokhlin 1991). */
export interface Telescope {
  /** Finest first. */
  readonly scales: readonly Scale[];
  /** T_n, on the last averages. */
  readonly coarsest: Block;
  /** The relative error that its compression allowed. */
  readonly eps: number;
}

export function blocksOf({ scales, coarsest }: Telescope): Block[] {
  return [...scales.flatMap(({ alpha, beta, gamma }) => [alpha, beta, gamma]), coarsest];
}

export function transposeTelescope({ scales, coarsest, eps }: Telescope): Telescope {
  const mirror = ({ alpha, beta, gamma }: Scale): Scale => ({
    alpha: transposeBlock(alpha),
    beta: transposeBlock(gamma),
    gamma: transposeBlock(beta),
  });
  return { scales: scales.map(mirror), coarsest: transposeBlock(coarsest), eps };
}
