import { seededRandom } from "@farfield/core/internal";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BandCut } from "../src/ordering/band-cut.js";
import { dissectionTree } from "../src/ordering/dissection-tree.js";
import { Multilevel } from "../src/ordering/multilevel.js";
import { orderGraph } from "../src/ordering/order.js";
import { reduce } from "../src/ordering/reduction.js";
import { LEFT, RIGHT, SEPARATOR, SeparatorRefiner } from "../src/ordering/separator.js";
import { analyzeColumns, factorCost } from "../src/symbolic/elimination-tree.js";
import { cloud, edgesOf, graphOfEdges, grid, isFull, range, runs, shuffled, someGraph } from "./graphs.js";

const methods = ["auto", "dissection", "minimum-degree", "natural"];
const isPermutation = (order, size) => order.length === size && order.toSorted().every((v, k) => v === k);
const costOf = (graph, options) => factorCost(analyzeColumns(graph, orderGraph(graph, options)));
const weighted = (graph) => ({ ...graph, weights: new Int32Array(graph.size).fill(1) });
const cliqueEdges = (size) => range(size).flatMap((v) => range(v).map((u) => [u, v]));

/** With no coordinates, or with some that have nothing to do with the edges and may all coincide. */
const someProblem = fc
  .tuple(someGraph(700), fc.nat(3), fc.constantFrom(1, 3, 1e9), fc.nat())
  .map(([graph, dimension, distinct, seed]) => {
    const random = seededRandom(seed);
    const points = Float64Array.from({ length: dimension * graph.size }, () =>
      Math.floor(distinct * random()),
    );
    return { graph, coordinates: dimension > 0 ? { dimension, points } : undefined };
  });

describe("an ordering", () => {
  it("is a permutation, and the same one each time", () => {
    fc.assert(
      fc.property(someProblem, fc.constantFrom(...methods), ({ graph, coordinates }, method) => {
        const order = orderGraph(graph, { method, coordinates });
        expect(isPermutation(order, graph.size)).toBe(true);
        expect(orderGraph(graph, { method, coordinates })).toEqual(order);
      }),
      runs,
    );
  });

  const random = seededRandom(1);
  const withoutFill = {
    "an empty matrix": graphOfEdges(0, []),
    "a diagonal matrix": graphOfEdges(30_000, []),
    "a dense matrix": graphOfEdges(200, cliqueEdges(200)),
    "a path": grid([30_000], shuffled(30_000, 1)).graph,
    "a star": graphOfEdges(
      30_000,
      range(30_000).map((v) => [7, v]),
    ),
    "a forest": graphOfEdges(
      5000,
      range(4000).map((v) => [v, Math.floor(v * random())]),
    ),
  };
  it.each(Object.keys(withoutFill))("brings no fill to %s", (name) => {
    const graph = withoutFill[name];
    expect(costOf(graph).entries).toBe(graph.size + graph.neighbours.length / 2);
    expect(isPermutation(orderGraph(graph, { method: "dissection" }), graph.size)).toBe(true);
  });

  it("puts dense rows last, and orders the rest as if they were not there", () => {
    const { graph } = grid([40, 40]);
    const dense = range(1600).flatMap((v) => [
      [v, 1600],
      [v, 1601],
    ]);
    const order = orderGraph(graphOfEdges(1602, [...edgesOf(graph), ...dense]));
    expect([...order]).toEqual([...orderGraph(graphOfEdges(1600, edgesOf(graph))), 1600, 1601]);
  });

  it("treats the unknowns of a node as one vertex", () => {
    const { graph } = grid([9, 9]);
    const nodeEdges = [...edgesOf(graph), ...range(81).map((v) => [v, v])];
    const edges = nodeEdges.flatMap(([u, v]) =>
      range(9).map((k) => [u + 81 * (k % 3), v + 81 * Math.floor(k / 3)]),
    );
    const blocks = graphOfEdges(243, edges);
    expect([...reduce(blocks).graph.weights]).toEqual(range(81).map(() => 3));
    expect(costOf(blocks).entries).toBeLessThan(9 * costOf(graph).entries);
  });

  it("finds the twins of a graph so large that it is sampled first", () => {
    const { graph } = grid([110, 100]);
    const nodeEdges = [...edgesOf(graph), ...range(11_000).map((v) => [v, v])];
    const edges = nodeEdges.flatMap(([u, v]) => range(4).map((k) => [2 * u + (k & 1), 2 * v + (k >> 1)]));
    expect(reduce(graphOfEdges(22_000, edges)).graph.size).toBe(11_000);
  });

  // The bounds are the counts of CHOLMOD 3.0.14 for these grids, by AMD and by METIS.
  it.each([
    { shape: [255, 255], method: "minimum-degree", entries: 1_833_813, flops: 232_867_155 },
    { shape: [255, 255], method: "auto", entries: 0.9 * 1_676_648, flops: 0.75 * 201_290_592 },
    { shape: [40, 40, 40], method: "auto", entries: 0.8 * 14_387_160, flops: 0.6 * 16_159_219_976 },
  ])("by $method beats the usual ones on the grid $shape", ({ shape, method, entries, flops }) => {
    const size = shape.reduce((product, side) => product * side);
    const numberings = method === "auto" ? [shuffled(size, 1), undefined] : [undefined];
    for (const labels of isFull ? numberings : numberings.slice(0, 1)) {
      const cost = costOf(grid(shape, labels).graph, { method });
      expect(cost.entries).toBeLessThan(entries);
      expect(cost.flops).toBeLessThan(flops);
    }
  });

  it("dissects a lattice that has unconnected vertices beside it", () => {
    const { graph } = grid([16, 16, 16]);
    const padded = graphOfEdges(
      5000,
      edgesOf(graph).map((edge) => edge.map((v) => v + 500)),
    );
    expect(costOf(padded).flops).toBeLessThan(1.05 * costOf(graph).flops);
  });

  it("beats minimum degree on an unstructured mesh, with coordinates or none", () => {
    const { graph, coordinates } = cloud(6000, 3, 24);
    const { flops } = costOf(graph, { method: "minimum-degree" });
    expect(costOf(graph).flops).toBeLessThan(0.8 * flops);
    expect(costOf(graph, { coordinates }).flops).toBeLessThan(0.8 * flops);
  });
});

describe("a separator", () => {
  const countOf = (sides, side) => sides.filter((own) => own === side).length;
  const isCut = (graph, sides) => edgesOf(graph).every(([u, v]) => sides[u] !== LEFT || sides[v] !== RIGHT);

  it("stays one when it is refined, and gets no dearer", () => {
    fc.assert(
      fc.property(someGraph(200), fc.nat(), (graph, seed) => {
        const sides = Uint8Array.from(shuffled(graph.size, seed), (k) => (k % 3 === 0 ? LEFT : RIGHT));
        for (const [u, v] of edgesOf(graph))
          if (sides[u] === LEFT && sides[v] === RIGHT) sides[v] = SEPARATOR;
        const refiner = new SeparatorRefiner(graph.size, 1);
        const before = refiner.load(weighted(graph), Int32Array.from(range(graph.size)), sides);
        expect(refiner.refine(weighted(graph), sides)).toBeLessThanOrEqual(before);
        expect([...refiner.totals]).toEqual([LEFT, RIGHT, SEPARATOR].map((side) => countOf(sides, side)));
        expect(isCut(graph, sides)).toBe(true);
      }),
      runs,
    );
  });

  it("stays one when a flow replaces it, and gets no heavier", () => {
    fc.assert(
      fc.property(someGraph(200), fc.nat(200), (graph, border) => {
        const sides = Uint8Array.from(range(graph.size), (v) => (v < border ? LEFT : RIGHT));
        for (const [u, v] of edgesOf(graph))
          if (sides[u] === LEFT && sides[v] === RIGHT) sides[v] = SEPARATOR;
        const totals = Int32Array.from([LEFT, RIGHT, SEPARATOR], (side) => countOf(sides, side));
        new BandCut(weighted(graph)).improve(Int32Array.from(range(graph.size)), totals, sides);
        expect(isCut(graph, sides)).toBe(true);
        expect(countOf(sides, SEPARATOR)).toBeLessThanOrEqual(totals[SEPARATOR]);
      }),
      runs,
    );
  });

  it("is moved by a flow to a narrow place nearby", () => {
    // A wall across the grid at x = 22, with two gaps.
    const isWall = (v) => v % 40 === 22 && v !== 222 && v !== 622;
    const graph = graphOfEdges(
      800,
      edgesOf(grid([40, 20]).graph).filter((edge) => !edge.some(isWall)),
    );
    const sides = Uint8Array.from(range(800), (v) => (v % 40 < 20 ? LEFT : v % 40 > 20 ? RIGHT : SEPARATOR));
    new BandCut(weighted(graph)).improve(Int32Array.from(range(800)), Int32Array.of(400, 380, 20), sides);
    expect(isCut(graph, sides)).toBe(true);
    expect(countOf(sides, SEPARATOR)).toBe(2);
  });

  it("is found by multilevel bisection at the neck between two meshes", () => {
    const half = edgesOf(grid([12, 12, 12]).graph);
    const neck = [100, 900, 1500].map((v) => [v, v + 1728]);
    const graph = graphOfEdges(3456, [...half, ...half.map(([u, v]) => [u + 1728, v + 1728]), ...neck]);
    const sides = new Uint8Array(graph.size);
    new Multilevel(weighted(graph), 1).cut(Int32Array.from(range(graph.size)), sides);
    expect(isCut(graph, sides)).toBe(true);
    expect(countOf(sides, SEPARATOR)).toBe(3);
  });
});

describe("a dissection tree", () => {
  const verticesOf = ({ order, starts }, node) => [...order.subarray(starts[node], starts[node + 1])];
  const childrenOf = ({ parents, nodeCount }, node) =>
    range(nodeCount).filter((child) => parents[child] === node);
  const sizeUnder = (tree, node) =>
    childrenOf(tree, node).reduce(
      (size, child) => size + sizeUnder(tree, child),
      verticesOf(tree, node).length,
    );

  it("is binary, and no edge joins two of its branches", () => {
    fc.assert(
      fc.property(someProblem, fc.integer({ min: 1, max: 60 }), ({ graph, coordinates }, leafSize) => {
        const tree = dissectionTree(graph, { leafSize, coordinates });
        const { nodeCount, parents, depths, nodeOf } = tree;
        const isUnder = (node, top) => node === top || (node >= 0 && isUnder(parents[node], top));
        expect(isPermutation(tree.order, graph.size)).toBe(true);
        expect(parents.indexOf(-1)).toBe(nodeCount - 1);
        const isSound = (node) =>
          [0, 2].includes(childrenOf(tree, node).length) &&
          depths[node] === (depths[parents[node]] ?? -1) + 1 &&
          verticesOf(tree, node).every((v) => nodeOf[v] === node);
        expect(range(nodeCount).every(isSound)).toBe(true);
        const ends = edgesOf(graph).map(([u, v]) => [nodeOf[u], nodeOf[v]]);
        expect(ends.every(([a, b]) => isUnder(Math.min(a, b), Math.max(a, b)))).toBe(true);
      }),
      runs,
    );
  });

  it("cuts a grid at its middle planes, across the axes in turn", () => {
    const { graph, coordinates } = grid([15, 15, 15], shuffled(3375, 1));
    const tree = dissectionTree(graph, { leafSize: 27, coordinates });
    expect(tree.nodeCount).toBe(127);
    for (const node of range(127).filter((node) => tree.depths[node] < 6)) {
      const depth = tree.depths[node];
      const places = new Set(verticesOf(tree, node).map((v) => coordinates.points[3 * v + (depth % 3)]));
      expect(depth < 3 ? [[7]] : [[3], [11]]).toContainEqual([...places]);
    }
  });

  const coincident = { dimension: 2, points: new Float64Array(2 * 1600) };
  it.each([
    ["a permuted grid", () => ({ graph: grid([15, 15, 15], shuffled(3375, 2)).graph })],
    ["a mesh", () => ({ graph: cloud(2000, 2, 14).graph })],
    ["a mesh with coordinates", () => cloud(2000, 2, 14)],
    ["points on a line", () => cloud(2000, 1, 30)],
    ["coincident points", () => ({ graph: grid([40, 40]).graph, coordinates: coincident })],
  ])("has even halves and small leaves for %s", (_, make) => {
    const { graph, coordinates } = make();
    const tree = dissectionTree(graph, { leafSize: 64, coordinates });
    const halves = childrenOf(tree, tree.nodeCount - 1).map((child) => sizeUnder(tree, child));
    expect(Math.min(...halves)).toBeGreaterThan(0.4 * graph.size);
    const leaves = range(tree.nodeCount).filter((node) => !tree.parents.includes(node));
    expect(Math.max(...leaves.map((leaf) => verticesOf(tree, leaf).length))).toBeLessThanOrEqual(64);
  });
});
