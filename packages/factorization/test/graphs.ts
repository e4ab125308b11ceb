import { seededRandom } from "@farfield/core/internal";
import fc from "fast-check";
import { graphOfPattern } from "../src/ordering/graph.js";

export const isFull = process.env.FARFIELD_TEST === "full";
export const runs = { seed: 1, numRuns: isFull ? 400 : 30 };

export const range = (count) => Array.from({ length: count }, (_, k) => k);

export function graphOfEdges(size, edges) {
  const lines = range(size).map(() => []);
  for (const [u, v] of edges) lines[u].push(v);
  const starts = new Int32Array(size + 1);
  lines.forEach((line, v) => (starts[v + 1] = starts[v] + line.length));
  return graphOfPattern(size, starts, Int32Array.from(lines.flat()));
}

export const neighboursOf = ({ starts, neighbours }, v) => [...neighbours.subarray(starts[v], starts[v + 1])];

export const edgesOf = (graph) => range(graph.size).flatMap((v) => neighboursOf(graph, v).map((u) => [v, u]));

export function shuffled(count, seed) {
  const random = seededRandom(seed);
  const items = range(count);
  for (let k = count - 1; k > 0; k--) {
    const other = Math.floor(random() * (k + 1));
    [items[k], items[other]] = [items[other], items[k]];
  }
  return Int32Array.from(items);
}

/** Any number of components, from edgeless to nearly complete, some with hubs. */
export const someGraph = (largest) =>
  fc
    .record({
      size: fc.integer({ min: 0, max: largest }),
      degree: fc.constantFrom(0, 0.4, 1, 2, 4, 20),
      reach: fc.constantFrom(2, 10, largest),
      hubs: fc.constantFrom(0, 0, 1, 3),
      seed: fc.nat(),
    })
    .map(({ size, degree, reach, hubs, seed }) => {
      const random = seededRandom(seed);
      const below = (bound) => Math.floor(random() * bound);
      const edges = range(Math.floor(size * degree)).map(() => {
        const v = below(size);
        return [v, (v + below(reach)) % size];
      });
      for (let k = 0; k < 2 * hubs * size; k++) edges.push([below(Math.min(hubs, size)), below(size)]);
      return graphOfEdges(size, edges);
    });

/** The rows below the diagonal in each column of L, by playing the elimination out on sets. */
export function filledColumns(graph, order) {
  const position = [];
  order.forEach((v, k) => (position[v] = k));
  const later = (k) => neighboursOf(graph, order[k]).flatMap((u) => (position[u] > k ? [position[u]] : []));
  const columns = range(graph.size).map((k) => new Set(later(k)));
  for (const column of columns) {
    for (const i of column) for (const j of column) if (i > j) columns[j].add(i);
  }
  return columns;
}

/** The five- or seven-point grid with its points, numbered by `labels` if they are given. */
export function grid(shape, labels) {
  const size = shape.reduce((product, side) => product * side);
  const label = (v) => (labels ? labels[v] : v);
  const points = new Float64Array(shape.length * size);
  const edges = [];
  for (let v = 0; v < size; v++) {
    for (let axis = 0, stride = 1; axis < shape.length; stride *= shape[axis++]) {
      const x = Math.floor(v / stride) % shape[axis];
      points[shape.length * label(v) + axis] = x;
      if (x > 0) edges.push([label(v), label(v - stride)]);
    }
  }
  return { graph: graphOfEdges(size, edges), coordinates: { dimension: shape.length, points } };
}

/** Random points in the unit box, each joined to those within the distance that gives about `degree` edges. */
export function cloud(size, dimension, degree) {
  const random = seededRandom(size);
  const points = Float64Array.from({ length: dimension * size }, random);
  const radius = (degree / size / [2, Math.PI, 4.19][dimension - 1]) ** (1 / dimension);
  const edges = [];
  for (let v = 0; v < size; v++) {
    for (let u = 0; u < v; u++) {
      let square = 0;
      for (let k = 0; k < dimension; k++)
        square += (points[dimension * v + k] - points[dimension * u + k]) ** 2;
      if (square < radius ** 2) edges.push([u, v]);
    }
  }
  return { graph: graphOfEdges(size, edges), coordinates: { dimension, points } };
}
