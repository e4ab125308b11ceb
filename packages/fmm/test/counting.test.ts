// With a kernel equal to 1 each target must receive exactly the sum of the charges, so a pair that is lost or
// doubled anywhere in the job shows with no tolerance.
import { seededRandom } from "@farfield/core/internal";
import fc from "fast-check";
import { expect, it } from "vitest";
import { sum } from "../src/index.js";
import { isFull } from "./reference.js";

const used = new Set();

function eachGroup({ groups }, visit) {
  for (let g = 0; g < groups.length; g += 3)
    for (let i = groups[g]; i < groups[g + 1]; i++) visit(i, groups[g + 2]);
}

const form = (name) => (groups, sources, table) =>
  eachGroup(groups, (i, row) => {
    used.add(name);
    table[row] += sources.values[i];
  });

const evaluate = (name) => (groups, table, targets) =>
  eachGroup(groups, (i, row) => {
    used.add(name);
    targets.values[i] += table[row];
  });

function p2p({ blocks, starts, ranges, mutual }, sources, targets) {
  for (let b = 0; 2 * b < blocks.length; b++) {
    used.add(mutual ? "mutual" : "one way");
    for (let r = starts[b]; r < starts[b + 1]; r++) {
      for (let i = blocks[2 * b]; i < blocks[2 * b + 1]; i++) {
        for (let j = ranges[2 * r]; j < ranges[2 * r + 1]; j++) {
          targets.values[i] += sources.values[j];
          if (mutual) targets.values[j] += sources.values[i];
        }
      }
    }
  }
}

function shiftWaves({ sources, starts, terms, targets, results }, multipoles, locals) {
  used.add("waves");
  const rows = Array.from(sources, (row) => multipoles[row]);
  for (let s = 0; s + 1 < starts.length; s++) {
    let total = 0;
    for (let t = starts[s]; t < starts[s + 1]; t++) total += rows[terms[2 * t]];
    rows.push(total);
  }
  targets.forEach((row, k) => (locals[row] += rows[results[k]]));
}

function transfer({ sources, targets }, multipoles, locals) {
  used.add("transfers");
  targets.forEach((row, k) => (locals[row] += multipoles[sources[k]]));
}

const operators = {
  ...{ rowSize: 1, p2p, p2m: form("p2m"), p2l: form("p2l"), m2p: evaluate("m2p"), l2p: evaluate("l2p") },
  m2m: ({ children, parents }, table) => children.forEach((child, k) => (table[parents[k]] += table[child])),
  l2l: ({ children, parents }, table) => children.forEach((child, k) => (table[child] += table[parents[k]])),
};

/** The costs steer the leaf size, and the size of box that is met directly. */
const counting = ({ dim, farLists, box, point }) => ({
  name: "one",
  mathematics: {
    ...{ dim, farLists, widths: { charge: 1, dipole: 0, fields: [1] } },
    ...{ factor: 1, isSingular: false, largestOrder: 1, orderFor: () => 1 },
    costs: () => ({ pair: 1, point, box, setUp: 0 }),
    operators: () => ({ ...operators, m2l: farLists === "waves" ? shiftWaves : transfer }),
    directSum: (_, ...args) => p2p(...args),
  },
});

/** Clusters of many sizes and dimensions, some on a lattice with repeated points. */
function cloud(count, dim, random) {
  const clusters = Array.from({ length: 1 + Math.floor(4 * random()) }, () => ({
    center: Array.from({ length: dim }, random),
    sides: [random(), random(), random()].map((x) => (x < 0.15 ? 0 : 1)),
    size: 10 ** (1 - 12 * random() ** 3),
    onLattice: random() < 0.2,
  }));
  return Array.from({ length: count }, (_, i) => {
    const { center, sides, size, onLattice } = clusters[i % clusters.length];
    return center.map(
      (c, axis) => c + sides[axis] * size * (onLattice ? Math.floor(3 * random()) : random() ** 2),
    );
  }).flat();
}

it("gives each target every source once, on random trees and partitions", () => {
  const count = fc.integer({ min: 0, max: 2500 });
  const problem = fc.record({
    seed: fc.nat(),
    dim: fc.constantFrom(3, 3, 2, 1),
    farLists: fc.constantFrom("waves", "transfers"),
    sourceCount: count,
    targetCount: fc.option(count, { freq: 2, nil: undefined }),
    partitions: fc.integer({ min: 1, max: 40 }),
    box: fc.constantFrom(1, 10, 100, 2000),
    point: fc.constantFrom(0, 2, 30),
  });
  const property = fc.property(problem, ({ seed, sourceCount, targetCount, partitions, ...traits }) => {
    const random = seededRandom(seed);
    const sources = cloud(sourceCount, traits.dim, random);
    const targets = targetCount === undefined ? undefined : cloud(targetCount, traits.dim, random);
    // Unequal whole charges also show a source that is taken for another.
    const charges = Array.from({ length: sourceCount }, () => (seed % 2 ? 1 : Math.floor(1e6 * random())));
    const total = charges.reduce((a, b) => a + b, 0);
    for (const method of ["fmm", "direct"]) {
      const options = {
        kernel: counting(traits),
        sources,
        targets,
        charges,
        partitions,
        method,
        derivatives: 0,
      };
      const { potential } = sum(options);
      expect(potential.length).toBe(targetCount ?? sourceCount);
      expect(potential.findIndex((u) => u !== total)).toBe(-1);
    }
  });
  fc.assert(property, { seed: 4, numRuns: isFull ? 500 : 50 });
  expect([...used].sort()).toEqual(["l2p", "m2p", "mutual", "one way", "p2l", "p2m", "transfers", "waves"]);
}, 900_000);

/** A row has a length that depends on its level, and holds its sum in every entry. */
function widebandCounting({ wavelength, largestSide, ...traits }) {
  const { mathematics } = counting({ ...traits, farLists: "transfers" });
  const span = (_, side) => 1 + Math.floor(Math.log2(1 + side / wavelength));
  function costs(order, side) {
    const plain = mathematics.costs();
    return { ...plain, box: side > largestSide ? Infinity : plain.box * span(order, side) };
  }
  function withLayout({ layout: { starts } }) {
    /** Runs a plain operator on the last entry of each row of the tables at these arguments. */
    const onRows =
      (operator, ...places) =>
      (...args) => {
        const lastOf = (table) =>
          Array.from(starts.subarray(1), (end, r) => (end > starts[r] ? table[end - 1] : NaN));
        const plain = args.map((arg, k) => (places.includes(k) ? lastOf(arg) : arg));
        operator(...plain);
        for (const k of places) plain[k].forEach((value, r) => args[k].fill(value, starts[r], starts[r + 1]));
      };
    const { p2m, p2l, m2m, l2l, m2p, l2p } = operators;
    const hasRow = (row) => starts[row + 1] > starts[row];
    const skipsEmpty = ({ children, parents }, table) =>
      hasRow(parents[0]) && l2l({ children, parents }, table);
    const withRows = ({ groups }) => ({ groups: groups.filter((_, k) => hasRow(groups[k - (k % 3) + 2])) });
    return {
      ...{ rowSize: 1, p2p, p2m: onRows(p2m, 2), p2l: onRows(p2l, 2), m2p: onRows(m2p, 1) },
      ...{ m2m: onRows(m2m, 1), m2l: onRows(transfer, 1, 2), l2l: onRows(skipsEmpty, 1) },
      l2p: onRows((groups, ...rest) => l2p(withRows(groups), ...rest), 1),
    };
  }
  return {
    name: "one",
    mathematics: { ...mathematics, wideband: { wavelength, span, costs }, operators: withLayout },
  };
}

it("gives each target every source once where rows grow with the box, and the largest boxes have none", () => {
  const problem = fc.record({
    seed: fc.nat(),
    dim: fc.constantFrom(3, 2),
    hasTargets: fc.boolean(),
    partitions: fc.constantFrom(1, 2, 5, 20),
    box: fc.constantFrom(100, 2000),
    point: fc.constantFrom(0, 2, 30),
    wavelength: fc.constantFrom(1e-6, 1e-3),
    largestSide: fc.constantFrom(Infinity, 0.1, 1e-3),
  });
  const property = fc.property(problem, ({ seed, hasTargets, partitions, ...traits }) => {
    const random = seededRandom(seed);
    const sources = cloud(1000, traits.dim, random);
    const targets = hasTargets ? cloud(700, traits.dim, random) : undefined;
    const charges = Array.from({ length: 1000 }, () => Math.floor(1e6 * random()));
    const kernel = widebandCounting(traits);
    const { potential } = sum({ kernel, sources, targets, charges, partitions, method: "fmm" });
    const total = charges.reduce((a, b) => a + b);
    expect(potential.findIndex((u) => u !== total)).toBe(-1);
  });
  fc.assert(property, { seed: 6, numRuns: isFull ? 150 : 25 });
}, 900_000);

it("gives each target of a periodic root every source of the 3^dim cells around it once", () => {
  const problem = fc.record({
    seed: fc.nat(),
    dim: fc.constantFrom(3, 3, 2, 1),
    farLists: fc.constantFrom("waves", "transfers"),
    partitions: fc.constantFrom(1, 2, 7, 30),
    box: fc.constantFrom(10, 100, 2000),
    point: fc.constantFrom(0, 2, 30),
  });
  const property = fc.property(problem, ({ seed, partitions, ...traits }) => {
    const { dim } = traits;
    const random = seededRandom(seed);
    const sources = cloud(2000, dim, random);
    const charges = Array.from({ length: 2000 }, () => 1000 + Math.floor(1000 * random()));
    const kernel = counting(traits);
    // With no far lattice and no probes, what is left is the lists.
    const lattice = { curvature: 0, sums: () => new Float64Array(1), translate: () => {} };
    Object.assign(kernel.mathematics, { lattice, translationError: () => 0 });
    const boundary = { cell: Array.from({ length: dim }, () => 1) };
    const { potential } = sum({ kernel, sources, charges, boundary, partitions });
    const total = 3 ** dim * charges.reduce((a, b) => a + b);
    expect(potential.findIndex((u) => u !== total)).toBe(-1);
  });
  fc.assert(property, { seed: 5, numRuns: isFull ? 80 : 12 });
}, 900_000);
