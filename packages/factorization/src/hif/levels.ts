// Where in the tree to skeletonize.
import type { DissectionTree } from "../ordering/dissection-tree.js";
import { isLeaf } from "./cells.js";

export interface Levels {
  /** The depths of the cells, deepest first. The root follows the last. */
  readonly depths: readonly number[];
  /** Smaller groups are left alone. */
  readonly leastGroup: number;
}

/** The mean size of the separators at each depth. */
function meanSeparators(tree: DissectionTree): number[] {
  const [sums, counts]: number[][] = [[], []];
  for (let node = 0; node < tree.nodeCount; node++) {
    if (isLeaf(tree, node)) continue;
    const depth = tree.depths[node];
    sums[depth] = (sums[depth] ?? 0) + tree.starts[node + 1] - tree.starts[node];
    counts[depth] = (counts[depth] ?? 0) + 1;
  }
  return sums.map((sum, depth) => sum / counts[depth]);
}

/**
 * 2 or 3, by the separators of cells of a few thousand unknowns, which are about the power 1/2 or 2/3 of them.
 * Coordinates would not tell: a shell is two-dimensional in space.
 */
function dimensionOf(size: number, separators: readonly number[]): number {
  const depth = Math.max(0, Math.min(Math.round(Math.log2(size / 4096)), separators.length - 1));
  return (separators[depth] ?? 0) > (size / 2 ** depth) ** 0.57 ? 3 : 2;
}

/**
 * The size from which a face sheds enough to pay for its skeletonization. For the Laplacian the skeleton is a
 * rim: about one point for each digit at either end of a line, and 0.4 + digits/3 points deep around a square.
 */
function payingSize(dimension: number, eps: number): number {
  const digits = -Math.log10(eps);
  return dimension === 2 ? 6 + 4 * digits : (4.9 * (0.4 + digits / 3)) ** 2;
}

/** As in the paper, a level halves the cells along every axis. Those below the first that pays are skipped. */
export function chooseLevels(tree: DissectionTree, eps: number): Levels {
  const separators = meanSeparators(tree);
  const dimension = dimensionOf(tree.order.length, separators);
  const paying = payingSize(dimension, eps);
  const depths = [dimension];
  // The last cut that makes a cell is one of its faces.
  while (separators[depths[0] + dimension - 1] >= paying) depths.unshift(depths[0] + dimension);
  return { depths, leastGroup: Math.max(2, paying / 3) };
}
