import { fillWithIndices, positionsByKey, rowsAt } from "@farfield/core/internal";
import { inversePermutation, pick } from "../indices.js";
import { workArray } from "./arena.js";
import { searchBreadthFirst } from "./breadth-first.js";
import type { Graph, WeightedGraph } from "./graph.js";
import type { Coordinates } from "./planes.js";

/** Below this size a graph fits in the cache however it is numbered. */
const CACHED_SIZE = 20_000;
/** A large graph is sampled at one vertex in so many. */
const SAMPLE_STEP = 61;
/** The leader of a vertex that is left out. */
const DENSE = -1;

/** A smaller or better numbered graph to order in place of the given one. */
export interface Reduction {
  readonly graph: WeightedGraph;
  readonly coordinates?: Coordinates;
  /** Gives each vertex of the whole graph the value of its reduced one, or `ofDense` if it was left out. */
  readonly spread: (values: Int32Array, ofDense: number) => Int32Array;
  /** The whole graph's vertices in an order of the reduced ones, with those left out last. */
  readonly expand: (order: Int32Array) => Int32Array;
}

/**
 * Leaves out dense rows, which would make the ordering quadratic. Merges twins, vertices that have the same
 * neighbours and each other, as the unknowns at one node of a mesh do (Ashcraft 1995). Renumbers a graph whose
 * edges are scattered over memory.
 */
export function reduce(graph: Graph, coordinates?: Coordinates): Reduction {
  const isLarge = graph.size > CACHED_SIZE;
  const leaders = fillWithIndices(workArray(graph.size));
  const denseCount = markDense(graph, leaders);
  const twinCount = !isLarge || sampleHasTwins(graph, leaders) ? markTwins(graph, leaders) : 0;
  const mustRenumber = isLarge && isScattered(graph);
  if (!mustRenumber && denseCount + twinCount === 0) {
    const weights = workArray(graph.size).fill(1);
    const { size, starts, neighbours } = graph;
    return {
      graph: { size, starts, neighbours, weights },
      coordinates,
      spread: (values) => values,
      expand: (order) => order,
    };
  }
  const kept = mustRenumber
    ? breadthFirstLeaders(graph, leaders)
    : leaders.filter((leader, v) => leader === v);
  const keptIndex = new Int32Array(graph.size).fill(-1);
  kept.forEach((leader, k) => (keptIndex[leader] = k));
  const reducedOf = pick(keptIndex, leaders);
  const spread: Reduction["spread"] = (values, ofDense) =>
    reducedOf.map((v) => (v === DENSE ? ofDense : values[v]));
  return {
    graph: inducedGraph(graph, kept, keptIndex, reducedOf),
    coordinates: coordinates && pickPoints(coordinates, kept),
    spread,
    expand: (order) => positionsByKey(spread(inversePermutation(order), kept.length), kept.length + 1).items,
  };
}

/** Gives dense rows the leader DENSE, and returns their number. */
function markDense({ size, starts, neighbours }: Graph, leaders: Int32Array): number {
  const densest = 10 * Math.max(Math.sqrt(size), neighbours.length / size);
  let count = 0;
  for (let v = 0; v < size; v++) {
    if (starts[v + 1] - starts[v] <= densest) continue;
    leaders[v] = DENSE;
    count++;
  }
  return count;
}

/** Twins that a sample misses are too few to matter. */
function sampleHasTwins(graph: Graph, leaders: Int32Array): boolean {
  const { size, starts, neighbours } = graph;
  for (let v = 0; v < size; v += SAMPLE_STEP) {
    if (leaders[v] === DENSE) continue;
    const hash = hashNeighbourhood(graph, v);
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      const u = neighbours[k];
      if (starts[u + 1] - starts[u] === starts[v + 1] - starts[v] && hashNeighbourhood(graph, u) === hash)
        return true;
    }
  }
  return false;
}

/** Gives each vertex the first of its twins as its leader, and returns how many follow another. */
function markTwins(graph: Graph, leaders: Int32Array): number {
  const { size, starts, neighbours } = graph;
  const hashes = leaders.map((_, v) => hashNeighbourhood(graph, v));
  const marks = new Int32Array(size);
  let count = 0;
  for (let v = 0; v < size; v++) {
    if (leaders[v] !== v) continue;
    for (let k = starts[v]; k < starts[v + 1]; k++) {
      const u = neighbours[k];
      if (u < v || hashes[u] !== hashes[v] || !areTwins(graph, v, u, marks)) continue;
      leaders[u] = v;
      count++;
    }
  }
  return count;
}

function scramble(v: number): number {
  return Math.imul(v ^ 0x5bd1e995, Math.imul(v, 0x2c1b3c6d) >> 7);
}

function hashNeighbourhood({ starts, neighbours }: Graph, v: number): number {
  let hash = scramble(v);
  for (let k = starts[v], end = starts[v + 1]; k < end; k++) hash = (hash + scramble(neighbours[k])) | 0;
  return hash;
}

function areTwins({ starts, neighbours }: Graph, v: number, u: number, marks: Int32Array): boolean {
  if (starts[v + 1] - starts[v] !== starts[u + 1] - starts[u]) return false;
  marks[v] = v + 1;
  for (let k = starts[v]; k < starts[v + 1]; k++) marks[neighbours[k]] = v + 1;
  for (let k = starts[u]; k < starts[u + 1]; k++) if (marks[neighbours[k]] !== v + 1) return false;
  return true;
}

/** Whether a quarter of the edges, in a sample, span an eighth of the numbering. */
function isScattered({ size, starts, neighbours }: Graph): boolean {
  let edges = 0;
  let long = 0;
  for (let v = 0; v < size; v += SAMPLE_STEP) {
    edges += starts[v + 1] - starts[v];
    for (let k = starts[v]; k < starts[v + 1]; k++) if (8 * Math.abs(neighbours[k] - v) > size) long++;
  }
  return 4 * long > edges;
}

function breadthFirstLeaders(graph: Graph, leaders: Int32Array): Int32Array {
  const distances = leaders.map((leader, v) => (leader === v ? -1 : 0));
  const queue = new Int32Array(graph.size);
  let count = 0;
  for (let v = 0; v < graph.size; v++) {
    if (distances[v] < 0) count += searchBreadthFirst(graph, v, distances, queue.subarray(count));
  }
  return queue.subarray(0, count);
}

function inducedGraph(
  whole: Graph,
  kept: Int32Array,
  keptIndex: Int32Array,
  reducedOf: Int32Array,
): WeightedGraph {
  const size = kept.length;
  const starts = new Int32Array(size + 1);
  const neighbours = new Int32Array(whole.neighbours.length);
  let end = 0;
  for (let v = 0; v < size; v++) {
    for (let k = whole.starts[kept[v]]; k < whole.starts[kept[v] + 1]; k++) {
      const u = keptIndex[whole.neighbours[k]];
      if (u >= 0) neighbours[end++] = u;
    }
    starts[v + 1] = end;
  }
  const weights = new Int32Array(size);
  for (let v = 0; v < whole.size; v++) if (reducedOf[v] >= 0) weights[reducedOf[v]]++;
  return { size, starts, neighbours: neighbours.subarray(0, end), weights };
}

function pickPoints({ dimension, points }: Coordinates, vertices: Int32Array): Coordinates {
  return { dimension, points: rowsAt(points, dimension, vertices) };
}
