import type { Graph } from "./graph.js";
import { LEFT, RIGHT } from "./separator.js";

/** Opens a part to a search. Other vertices keep their old distances, and so stop it. */
export function clearDistances(part: Int32Array, distances: Int32Array): void {
  for (let k = 0; k < part.length; k++) distances[part[k]] = -1;
}

/** Lists in `queue` the vertices that it reaches through those of distance -1, and returns their number. */
export function searchBreadthFirst(
  { starts, neighbours }: Graph,
  source: number,
  distances: Int32Array,
  queue: Int32Array,
): number {
  let count = 1;
  queue[0] = source;
  distances[source] = 0;
  for (let head = 0; head < count; head++) {
    const v = queue[head];
    const distance = distances[v] + 1;
    for (let k = starts[v], end = starts[v + 1]; k < end; k++) {
      const u = neighbours[k];
      if (distances[u] >= 0) continue;
      distances[u] = distance;
      queue[count++] = u;
    }
  }
  return count;
}

/** Cuts a disconnected part between components. One that has half of the vertices gets a side to itself. */
export function dealComponents(
  graph: Graph,
  part: Int32Array,
  distances: Int32Array,
  queue: Int32Array,
  sides: Uint8Array,
): void {
  clearDistances(part, distances);
  let lead = 0;
  for (let k = 0; k < part.length; k++) {
    if (distances[part[k]] >= 0) continue;
    const size = searchBreadthFirst(graph, part[k], distances, queue);
    if (2 * size >= part.length) {
      for (let i = 0; i < part.length; i++) sides[part[i]] = RIGHT;
      lead = 0;
    }
    for (let i = 0; i < size; i++) sides[queue[i]] = lead > 0 ? RIGHT : LEFT;
    lead += lead > 0 ? -size : size;
  }
}
