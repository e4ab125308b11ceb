import { FarfieldError } from "@farfield/core";
import { positionsByKey } from "@farfield/core/internal";
import { groupMembers, inversePermutation, pick } from "../indices.js";
import type { Graph } from "../ordering/graph.js";
import { analyzeColumns, factorCost } from "./elimination-tree.js";
import { orderFronts } from "./front-order.js";
import type { OrderedPattern } from "./pattern.js";
import { frontEntries, frontFlops, relaxedSupernodes, type Supernodes } from "./supernodes.js";

/**
 * The structure of a multifrontal factor. Rows and columns are numbered by `order`. Fronts are in postorder,
 * so a subtree is a range of fronts that ends at its root.
 */
export interface SymbolicFactor {
  readonly size: number;
  /** The vertex of each column. */
  readonly order: Int32Array;
  /** The column of each vertex. */
  readonly position: Int32Array;
  readonly frontCount: number;
  /** Front f eliminates columns `pivotStarts[f]` to `pivotStarts[f + 1] - 1`. */
  readonly pivotStarts: Int32Array;
  /** -1 for a root, of which each connected component has one. */
  readonly parents: Int32Array;
  readonly childStarts: Int32Array;
  /** Each front's children, ascending. */
  readonly children: Int32Array;
  readonly borderStarts: Int32Array;
  /** Each front's rows below its pivots, ascending: those of its Schur complement. */
  readonly borders: Int32Array;
  /** The nonzeros of L, with its diagonal. */
  readonly entries: number;
  /** The operations of a Cholesky factorization that touches only those. */
  readonly flops: number;
  /** The entries of L in the fronts, with the zeros that joining supernodes brings. */
  readonly storedEntries: number;
  readonly storedFlops: number;
}

/**
 * The fronts that eliminate a graph's vertices in the given order, or rather in one that has the same fill and
 * keeps each front's pivots together. The time is nearly linear in the edges and the borders.
 */
export function symbolicAnalysis(graph: Graph, givenOrder: Int32Array): SymbolicFactor {
  const columns = analyzeColumns(graph, givenOrder);
  const fronts = orderFronts(relaxedSupernodes(columns));
  const frontCount = fronts.parents.length;
  const pivots = positionsByKey(fronts.supernodeOf, frontCount);
  const children = groupMembers(fronts.parents, frontCount);
  const order = pick(givenOrder, pivots.items);
  const borderStarts = startsOfBorders(fronts);
  return {
    size: graph.size,
    order,
    position: inversePermutation(order),
    frontCount,
    pivotStarts: pivots.starts,
    parents: fronts.parents,
    childStarts: children.starts,
    children: children.items,
    borderStarts,
    borders: listBorders(columns.pattern, pivots.items, fronts, borderStarts),
    ...factorCost(columns),
    ...storedCost(fronts),
  };
}

function startsOfBorders({ borderSizes }: Supernodes): Int32Array {
  const starts = new Int32Array(borderSizes.length + 1);
  let total = 0;
  for (let f = 0; f < borderSizes.length; f++) {
    total += borderSizes[f];
    starts[f + 1] = total;
  }
  if (total >= 2 ** 31)
    throw new FarfieldError("TOO_LARGE", `the factor's fronts have ${total} rows; expected fewer than 2^31`);
  return starts;
}

/** Row i borders the fronts on the paths from its earlier neighbours up to its own, so borders come out sorted. */
function listBorders(
  { size, starts, middles, neighbours }: OrderedPattern,
  givenColumns: Int32Array,
  { supernodeOf, parents }: Supernodes,
  borderStarts: Int32Array,
): Int32Array {
  const borders = new Int32Array(borderStarts[parents.length]);
  const cursors = borderStarts.slice();
  const lastRows = new Int32Array(parents.length).fill(-1);
  for (let i = 0; i < size; i++) {
    const j = givenColumns[i];
    lastRows[supernodeOf[j]] = i;
    for (let k = starts[j], end = middles[j]; k < end; k++) {
      for (let f = supernodeOf[neighbours[k]]; lastRows[f] !== i; f = parents[f]) {
        lastRows[f] = i;
        borders[cursors[f]++] = i;
      }
    }
  }
  return borders;
}

function storedCost({ pivotCounts, borderSizes }: Supernodes): {
  storedEntries: number;
  storedFlops: number;
} {
  let storedEntries = 0;
  let storedFlops = 0;
  for (let f = 0; f < pivotCounts.length; f++) {
    storedEntries += frontEntries(pivotCounts[f], borderSizes[f]);
    storedFlops += frontFlops(pivotCounts[f], borderSizes[f]);
  }
  return { storedEntries, storedFlops };
}
