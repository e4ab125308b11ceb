import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { graphOfPattern } from "../src/ordering/graph.js";
import { orderGraph } from "../src/ordering/order.js";
import { symbolicAnalysis } from "../src/symbolic/analysis.js";
import { frontFlops } from "../src/symbolic/supernodes.js";
import { filledColumns, graphOfEdges, neighboursOf, range, runs, shuffled, someGraph } from "./graphs.js";

const ascending = (items) => [...items].sort((a, b) => a - b);
const total = (items) => items.reduce((sum, item) => sum + item, 0);

const someAnalysis = fc.tuple(someGraph(120), fc.nat(), fc.boolean()).map(([graph, seed, isOrdered]) => {
  const given = isOrdered ? orderGraph(graph) : shuffled(graph.size, seed);
  return { graph, given, symbolic: symbolicAnalysis(graph, given) };
});

describe("the graph of a pattern", () => {
  it("is that of A + Aᵀ, with no loops or repeats", () => {
    const somePattern = fc.array(fc.array(fc.nat(5), { maxLength: 8 }), { minLength: 6, maxLength: 6 });
    fc.assert(
      fc.property(somePattern, fc.boolean(), (given, isSymmetric) => {
        const whole = given.map((line, v) =>
          range(6).filter((u) => line.includes(u) || given[u].includes(v)),
        );
        const lines = isSymmetric ? whole : given;
        const starts = Int32Array.from(range(7), (v) => lines.slice(0, v).flat().length);
        const graph = graphOfPattern(6, starts, Int32Array.from(lines.flat()));
        for (const v of range(6))
          expect(ascending(neighboursOf(graph, v))).toEqual(whole[v].filter((u) => u !== v));
      }),
      runs,
    );
  });
});

describe("the symbolic analysis", () => {
  it("counts the entries and operations of the given order, and keeps them in its own", () => {
    fc.assert(
      fc.property(someAnalysis, ({ graph, given, symbolic }) => {
        expect([...symbolic.order].map((v) => symbolic.position[v])).toEqual(range(graph.size));
        for (const order of [given, symbolic.order]) {
          const counts = filledColumns(graph, order).map((column) => column.size + 1);
          expect(symbolic.entries).toBe(total(counts));
          expect(symbolic.flops).toBe(total(counts.map((count) => count ** 2)));
        }
        expect(symbolic.storedEntries).toBeGreaterThanOrEqual(symbolic.entries);
        expect(symbolic.storedFlops).toBeGreaterThanOrEqual(symbolic.flops);
      }),
      runs,
    );
  });

  it("gives each front the rows of its columns, and the parent that eliminates the first of them", () => {
    fc.assert(
      fc.property(someAnalysis, ({ graph, symbolic }) => {
        const { pivotStarts, borderStarts, borders, parents, frontCount } = symbolic;
        const columns = filledColumns(graph, symbolic.order);
        expect(pivotStarts[frontCount]).toBe(graph.size);
        for (const f of range(frontCount)) {
          const rows = columns.slice(pivotStarts[f], pivotStarts[f + 1]).flatMap((column) => [...column]);
          const border = ascending(new Set(rows.filter((row) => row >= pivotStarts[f + 1])));
          expect([...borders.subarray(borderStarts[f], borderStarts[f + 1])]).toEqual(border);
          expect(parents[f]).toBe(pivotStarts.findLastIndex((start) => start <= border[0]));
        }
      }),
      runs,
    );
  });

  it("numbers the fronts so that the children's updates are on top of a stack", () => {
    fc.assert(
      fc.property(someAnalysis, ({ symbolic: { frontCount, parents, childStarts, children } }) => {
        const stack = [];
        for (const f of range(frontCount)) {
          const own = [...children.subarray(childStarts[f], childStarts[f + 1])];
          expect(stack.splice(stack.length - own.length)).toEqual(own);
          if (parents[f] >= 0) stack.push(f);
        }
        expect(stack).toEqual([]);
      }),
      runs,
    );
  });

  it("makes one front of a dense matrix, and small ones of a long path", () => {
    const pairs = range(40).flatMap((v) => range(v).map((u) => [u, v]));
    const dense = symbolicAnalysis(graphOfEdges(40, pairs), shuffled(40, 1));
    expect(dense).toMatchObject({ frontCount: 1, storedEntries: 820, flops: frontFlops(40, 0) });

    const steps = range(9999).map((v) => [v, v + 1]);
    const path = symbolicAnalysis(graphOfEdges(10_000, steps), Int32Array.from(range(10_000)));
    expect(path.entries).toBe(19_999);
    expect(path.frontCount).toBeLessThan(2500);
    expect(path.storedEntries).toBeLessThan(10 * path.entries);
  });
});
