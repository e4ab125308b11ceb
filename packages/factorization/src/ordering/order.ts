import { fillWithIndices } from "@farfield/core/internal";
import { analyzeColumns, factorCost } from "../symbolic/elimination-tree.js";
import { bestCutter } from "./bisection.js";
import { Dissector, type Cutter } from "./dissection.js";
import type { Graph } from "./graph.js";
import { MinimumDegree } from "./minimum-degree.js";
import type { Coordinates } from "./planes.js";
import { reduce, type Reduction } from "./reduction.js";
import { ShapeMemory } from "./shapes.js";

export type OrderingMethod = "auto" | "dissection" | "minimum-degree" | "natural";

export interface OrderingOptions {
  readonly method?: OrderingMethod;
  readonly coordinates?: Coordinates;
}

/** Minimum degree orders a part of this size as well as dissection does. */
const LEAF_WEIGHT = 200;
/** Larger parts seldom have the shape of an earlier one. */
const LARGEST_SHAPE = 4000;
/** With fewer operations than this for each edge, a factorization is quicker than the search for a better order. */
const CHEAP_FLOPS_PER_EDGE = 2500;

/**
 * An order of elimination with little fill: entry k is the vertex eliminated k-th. With no coordinates, "auto"
 * first dissects only lattices, which is quick, and leaves the rest to minimum degree. If that leaves much work
 * it dissects everything, and keeps the better order.
 */
export function orderGraph(graph: Graph, { method = "auto", coordinates }: OrderingOptions = {}): Int32Array {
  if (method === "natural") return fillWithIndices(new Int32Array(graph.size));
  const reduction = reduce(graph, coordinates);
  if (method === "minimum-degree") return dissectionOrder(reduction, Infinity).order;
  if (method === "dissection" || coordinates !== undefined)
    return dissectionOrder(reduction, LEAF_WEIGHT).order;

  const quick = dissectionOrder(reduction, LEAF_WEIGHT, true);
  if (quick.isWhole) return quick.order;
  const flopsOf = (order: Int32Array): number => factorCost(analyzeColumns(graph, order)).flops;
  const quickFlops = flopsOf(quick.order);
  if (quickFlops <= CHEAP_FLOPS_PER_EDGE * reduction.graph.neighbours.length) return quick.order;
  const { order } = dissectionOrder(reduction, LEAF_WEIGHT);
  return flopsOf(order) < quickFlops ? order : quick.order;
}

/** Nested dissection, with minimum degree in the leaves. It is whole if no large part was left uncut. */
function dissectionOrder(
  { graph, coordinates, expand }: Reduction,
  leafWeight: number,
  onlyLattices = false,
): { order: Int32Array; isWhole: boolean } {
  const dissector = new Dissector(graph, leafWeight);
  const minimumDegree = new MinimumDegree(graph);
  const shapes = new ShapeMemory(graph);
  let isWhole = true;

  function sort(part: Int32Array, cutter: Cutter): void {
    const split = dissector.split(part, cutter);
    if (split === undefined) {
      isWhole &&= part.length <= leafWeight;
      minimumDegree.sort(part);
      return;
    }
    for (const half of [split.left, split.right]) {
      if (half.length > LARGEST_SHAPE) sort(half, split.cutter);
      else shapes.sort(half, () => sort(half, split.cutter));
    }
  }

  const order = fillWithIndices(new Int32Array(graph.size));
  sort(order, bestCutter(graph, { evenness: 1, coordinates, onlyLattices }));
  return { order: expand(order), isWhole };
}
