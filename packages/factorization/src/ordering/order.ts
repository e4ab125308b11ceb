import { fillWithIndices } from "@farfield/core/internal";
import type { Graph } from "./graph.js";
import { MinimumDegree } from "./minimum-degree.js";

/** A point for each vertex, row by row, in 1 to 3 dimensions. */
export interface Coordinates {
  readonly dimension: number;
  readonly points: Float64Array;
}

export type OrderingMethod = "auto" | "dissection" | "minimum-degree" | "natural";

export interface OrderingOptions {
  readonly method?: OrderingMethod;
  readonly coordinates?: Coordinates;
}

/** An order of elimination with little fill: entry k is the vertex eliminated k-th. */
export function orderGraph(graph: Graph, { method = "auto" }: OrderingOptions = {}): Int32Array {
  const order = fillWithIndices(new Int32Array(graph.size));
  const weights = new Int32Array(graph.size).fill(1);
  if (method !== "natural") new MinimumDegree({ ...graph, weights }).sort(order);
  return order;
}
