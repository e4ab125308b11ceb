import { allocatePlain, seededRandom } from "@farfield/core/internal";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildTree, interactionLists, partitionLeaves } from "../src/index.js";
import { boxSize, findNeighbours, leavesOf, mergedLists, waveShifts } from "../src/internal.js";

const runs = { seed: 1, numRuns: process.env.FARFIELD_TEST === "full" ? 300 : 40 };

/** Clusters of very different sizes, some far from the origin, some on a lattice, some with repeated points. */
const someTree = fc
  .record({
    dim: fc.integer({ min: 1, max: 3 }),
    count: fc.integer({ min: 0, max: 150 }),
    leafSize: fc.integer({ min: 1, max: 8 }),
    seed: fc.nat(),
  })
  .map(({ dim, count, leafSize, seed }) => {
    const random = seededRandom(seed);
    const clusters = Array.from({ length: 3 }, () => ({
      center: [random(), random(), random()].map((x) => (seed % 3 === 0 ? 1e6 + x : x)),
      size: 10 ** -Math.floor(7 * random() ** 2),
      onLattice: random() < 0.3,
    }));
    const points = Array.from({ length: count }, (_, i) => {
      const { center, size, onLattice } = clusters[i % 3];
      return center.slice(0, dim).map((c) => c + size * (onLattice ? Math.floor(4 * random()) : random()));
    }).flat();
    return { points, leafSize, tree: buildTree(points, { dim, leafSize }) };
  });

const listOf = ({ starts, items }, box) => [...items.subarray(starts[box], starts[box + 1])];
const centerOf = (tree, box) => [...tree.centers.subarray(box * tree.dim, (box + 1) * tree.dim)];
const offsetOf = (tree, a, b) => centerOf(tree, a).map((x, axis) => x - centerOf(tree, b)[axis]);
const touch = (tree, a, b) =>
  offsetOf(tree, a, b).every((d) => Math.abs(d) <= (boxSize(tree, a) + boxSize(tree, b)) / 2);

function expectHoldsItsPoints(tree, points) {
  expect([...tree.order].sort((a, b) => a - b)).toEqual([...tree.order.keys()]);
  tree.level.forEach((_, box) => {
    const center = centerOf(tree, box);
    const outside = tree.order
      .subarray(tree.begin[box], tree.end[box])
      .filter((i) =>
        center.some((c, axis) => Math.abs(points[i * tree.dim + axis] - c) > boxSize(tree, box) / 2),
      );
    expect(outside.length).toBe(0);
  });
}

describe("a tree", () => {
  it("has each point in its boxes, and splits exactly the overfull ones", () => {
    const property = fc.property(someTree, ({ tree, points, leafSize }) => {
      expectHoldsItsPoints(tree, points);
      tree.isLeaf.forEach((isLeaf, box) => {
        // A box only a few hundred doubles wide cannot be split.
        if (centerOf(tree, box).some((x) => boxSize(tree, box) < 512 * Number.EPSILON * Math.abs(x))) return;
        expect(Boolean(isLeaf)).toBe(tree.end[box] - tree.begin[box] <= leafSize || tree.isHeap[box] === 1);
      });
      const leaves = leavesOf(tree);
      expect(leaves.map((leaf) => tree.begin[leaf])).toEqual([
        0,
        ...leaves.slice(0, -1).map((leaf) => tree.end[leaf]),
      ]);
    });
    fc.assert(property, runs);
  });

  it("goes as deep as an outlier needs, with exact centres", () => {
    const random = seededRandom(3);
    const points = [...Array.from({ length: 600 }, () => 2 * random() - 1), 1e40, -3e39, 0];
    const tree = buildTree(points, { leafSize: 4 });
    expectHoldsItsPoints(tree, points);
    expect(Math.max(...tree.level)).toBeGreaterThan(130);
    expect(Math.max(...leavesOf(tree).map((leaf) => tree.end[leaf] - tree.begin[leaf]))).toBeLessThanOrEqual(
      4,
    );
    for (let box = 1; box < tree.level.length; box++) {
      expect(offsetOf(tree, box, tree.parent[box]).map(Math.abs)).toEqual(
        Array(3).fill(boxSize(tree, box) / 2),
      );
    }
  });

  it("stops at points that coincide, and at neighbouring doubles", () => {
    expect([...buildTree(new Float64Array(3000), { leafSize: 2 }).isHeap]).toEqual([1]);
    const points = Array.from({ length: 100 }, (_, i) => 1 + (i % 4) * Number.EPSILON);
    expectHoldsItsPoints(buildTree(points, { dim: 1, leafSize: 2 }), points);
  });

  it("refuses bad input by name", () => {
    expect(() => buildTree([0, 1])).toThrow(/length of points is 2/);
    expect(() => buildTree([0, NaN, 1])).toThrow(/points\[1\] is NaN/);
    expect(() => buildTree([0, 1e300, 1])).toThrow(/points\[1\] is 1e\+300/);
    expect(() => buildTree([], { dim: 4 })).toThrow(/dim is 4/);
    expect(() => buildTree([], { leafsize: 4 })).toThrow(/"leafsize"/);
  });
});

describe("the interaction lists", () => {
  it("cover each pair of points once, and only list U touches", () => {
    const property = fc.property(someTree, ({ tree }) => {
      const lists = interactionLists(tree);
      const count = tree.order.length;
      const covered = new Int32Array(count * count);
      for (const [name, list] of Object.entries(lists)) {
        tree.level.forEach((level, box) => {
          for (const other of listOf(list, box)) {
            const levelsAreRight = {
              u: true,
              v: tree.level[other] === level,
              w: tree.level[other] > level,
              x: tree.level[other] < level,
            };
            if (touch(tree, box, other) !== (name === "u") || !levelsAreRight[name])
              throw new Error(`${other} is in ${name}(${box})`);
            for (let i = tree.begin[box]; i < tree.end[box]; i++) {
              for (let j = tree.begin[other]; j < tree.end[other]; j++) covered[i * count + j]++;
            }
          }
        });
      }
      expect(covered.every((times) => times === 1)).toBe(true);
    });
    fc.assert(property, runs);
  });

  it("are merged into shifts that carry each member of list V to its target", () => {
    const property = fc.property(someTree, ({ tree }) => {
      const { dim } = tree;
      const all = new Uint8Array(tree.level.length).fill(1);
      const shifts = waveShifts(dim);
      const received = Array.from(all, () => []);
      for (const list of mergedLists(
        tree,
        findNeighbours(tree),
        { isSource: all, isTarget: all },
        allocatePlain,
      )) {
        const rows = [...list.sources].map((source) => [{ source, moved: Array(dim).fill(0) }]);
        for (let s = 0; s + 1 < list.starts.length; s++) {
          const sum = [];
          for (let t = list.starts[s]; t < list.starts[s + 1]; t++) {
            const shift = shifts[list.terms[2 * t + 1]];
            sum.push(
              ...rows[list.terms[2 * t]].map(({ source, moved }) => ({
                source,
                moved: moved.map((x, k) => x + shift[k]),
              })),
            );
          }
          rows.push(sum);
        }
        list.targets.forEach((target, r) => {
          for (const { source, moved } of rows[list.results[r]]) {
            const offset = offsetOf(tree, target, source).map((d) => d / boxSize(tree, target));
            const inFrame = moved.map((_, k) => offset[((list.direction >> 1) + 1 + k) % dim]);
            if (list.direction & 1) inFrame[dim - 1] *= -1;
            if (moved.some((x, k) => x !== inFrame[k]) || moved[dim - 1] < 2)
              throw new Error(`moved ${moved} for ${inFrame}`);
            received[target].push(source);
          }
        });
      }
      const { v } = interactionLists(tree);
      expect(received.map((sources) => sources.sort())).toEqual(
        received.map((_, box) => listOf(v, box).sort()),
      );
    });
    fc.assert(property, runs);
  });
});

describe("partitions", () => {
  it("are runs in Morton order, within one leaf of equal work", () => {
    const property = fc.property(someTree, fc.integer({ min: 1, max: 9 }), ({ tree }, count) => {
      const work = Array.from(tree.begin, (begin, box) => (tree.end[box] - begin) ** 2);
      const owners = partitionLeaves(tree, work, count);
      const leaves = leavesOf(tree);
      const totals = [];
      for (const leaf of leaves) {
        expect([totals.length - 1, totals.length]).toContain(owners[leaf]);
        totals[owners[leaf]] = (totals[owners[leaf]] ?? 0) + work[leaf];
      }
      expect(totals.length).toBeLessThanOrEqual(count);
      const fair = totals.reduce((a, b) => a + b) / count;
      expect(Math.max(...totals)).toBeLessThanOrEqual(fair + Math.max(...leaves.map((leaf) => work[leaf])));
    });
    fc.assert(property, runs);
  });
});

it.each([[undefined], [[0, 0, 0]], [{ level: new Int32Array(1) }]])(
  "refuses %j in place of a tree",
  (tree) => {
    expect(() => interactionLists(tree)).toThrow("expected the result of buildTree");
    expect(() => partitionLeaves(tree, [1], 2)).toThrow("expected the result of buildTree");
  },
);
