// Where in the tree to skeletonize.
import type { DissectionTree } from "../ordering/dissection-tree.js";
import { isLeaf } from "./cells.js";

/** Cells merge up to `depth`, and then one kind of group is skeletonized. */
export interface Step {
  readonly depth: number;
  readonly kind: "faces" | "edges";
}

export interface Levels {
  /** Deepest first. The root follows the last. */
  readonly steps: readonly Step[];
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
 * 2 or 3, by the separators of cells of a few thousand unknowns or more, which are about the power 1/2 or 2/3 of
 * them. Coordinates would not tell: a shell is two-dimensional in space.
 */
function dimensionOf(size: number, separators: readonly number[]): number {
  const large = separators.slice(0, Math.max(1, Math.round(Math.log2(size / 2048))));
  return large.some((separator, depth) => separator > (size / 2 ** depth) ** 0.57) ? 3 : 2;
}

/**
 * The size from which a face sheds enough to pay for its skeletonization. For the Laplacian the skeleton is a
 * rim: about one point for each digit at either end of a line, and 0.4 + digits/3 points deep around a square.
 */
function payingSize(dimension: number, eps: number): number {
  const digits = -Math.log10(eps);
  return dimension === 2 ? 6 + 4 * digits : (6 * (0.4 + digits / 3)) ** 2;
}

/**
 * The last level has the paper's 4 or 8 cells, and levels below the first that pays are skipped. A level quarters
 * the cells, which in 3D keeps the fronts smaller than the paper's eighths do. But each level of faces magnifies the
 * error of the edges above it, so with edges the levels are the paper's.
 */
export function chooseLevels(tree: DissectionTree, eps: number, withEdges: boolean): Levels {
  const separators = meanSeparators(tree);
  const dimension = dimensionOf(tree.order.length, separators);
  const paying = payingSize(dimension, eps);
  // The last cut that makes a cell is one of its faces.
  const faceAt = (depth: number): number => separators.at(depth - 1) ?? 0;
  const hasEdges = withEdges && dimension === 3;
  const stride = hasEdges ? 3 : 2;

  const steps: Step[] = [];
  for (let depth = dimension; depth === dimension || faceAt(depth) >= paying; depth += stride) {
    if (hasEdges) steps.unshift({ depth, kind: "edges" });
    steps.unshift({ depth, kind: "faces" });
  }
  return { steps, leastGroup: Math.max(2, paying / 4) };
}
