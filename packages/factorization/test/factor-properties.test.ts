// Random matrices of every kind against dense elimination. Narrow strips and many partitions reach the tiles.
import { runInline } from "@farfield/core/internal";
import { backwardError, sparseMultiply } from "@farfield/linalg";
import { describe, expect, it } from "vitest";
import { factorize, factorizeJob, loadFactor } from "../src/index.js";
import { analyzeInStrips } from "../src/internal.js";
import { chooseKind } from "../src/scaling/kind.js";
import { arrangeRows } from "../src/scaling/row-matching.js";
import {
  algebras,
  denseSolve,
  negativeCount,
  randomMatrix,
  randomVector,
  relativeError,
  structures,
} from "./dense-reference.js";

const orderings = ["auto", "dissection", "minimum-degree", "natural"];

/** By default, one seed that is sure to reach the tiles, and two that change from one kind of matrix to the next. */
function seedsOf(turn) {
  if (process.env.FARFIELD_TEST === "full") return Array.from({ length: 30 }, (_, k) => k + 1);
  return [2, 3 + (turn % 6), 3 + ((turn + 3) % 6)];
}

/**
 * The factors are those of R A C, for diagonal scales R and C, and round in proportion to that. The scales of a row
 * matching can span nine decades, and undoing them magnifies the rounding of the fill, where A has zeros, by as much.
 */
function scaledProductError(factor, b) {
  const { matrix, complex, symmetry } = factor;
  const matching = symmetry === "general" ? arrangeRows(matrix) : undefined;
  const { rows, columns } = chooseKind(
    { matrix, algebra: { complex, symmetry }, kind: "auto" },
    matching,
  ).scales;
  const scaled = (vector, scales) => vector.map((part, at) => part * scales[complex ? at >> 1 : at]);
  const x = scaled(b, columns);
  return relativeError(scaled(factor.apply(x), rows), scaled(sparseMultiply(matrix, x), rows));
}

describe.each(algebras.map((algebra, turn) => ({ ...algebra, turn })))(
  "complex $complex, $symmetry",
  ({ complex, symmetry, turn }) => {
    it.each(structures)("%s matrices agree with dense elimination", (structure) => {
      const tasks = new Set();
      let compared = 0;
      const seeds = seedsOf(turn + structures.indexOf(structure));
      for (const seed of seeds) {
        const size = 2 + 2 * ((seed * 13) % 36);
        const shape = { size, degree: 1 + (seed % 3), reach: seed % 2 ? size : 6 };
        const matrix = randomMatrix({ ...shape, structure, complex, symmetry, seed });
        const b = randomVector(complex ? 2 * size : size, seed);
        const exact = denseSolve(matrix, b);
        if (!(exact.spread < 1e7)) continue;
        compared++;

        const layout = { ordering: orderings[seed % 4], partitions: [1, 3, 8, 64, undefined][seed % 5] };
        const analysis = analyzeInStrips(matrix, layout, [1, 2, 3, 8, 512, 5, 2][seed % 7]);
        const options = { analysis, pivotThreshold: seed % 3 ? undefined : 0.5 };
        const factor = factorize(matrix, options);
        if (!tasks.has("multifrontal.update"))
          runInline(factorizeJob(matrix, options), ({ task }) => tasks.add(task));

        expect(factor.symmetry).toBe(symmetry);
        for (const transpose of [false, true]) {
          // With no refinement, which would hide a slightly wrong factor.
          const bare = factor.solveSystem({ b, transpose, maxRefinements: 0 });
          expect(backwardError(matrix, bare.x, b, { transpose })).toBeLessThan(1e-11);
          const { x, backwardError: reported } = factor.solveSystem({ b, transpose });
          expect(reported).toBeLessThan(1e-15);
          expect(reported).toBeCloseTo(backwardError(matrix, x, b, { transpose }), 20);
          expect(relativeError(x, transpose ? denseSolve(matrix, b, true).x : exact.x)).toBeLessThan(1e-7);
        }
        expect(scaledProductError(factor, b)).toBeLessThan(1e-12);
        expect(factor.logDet).toBeCloseTo(exact.logDet, 6);
        expect(factor.detPhase).toEqual(exact.phase.map((part) => expect.closeTo(part, 6)));
        for (const order of [factor.permutation, factor.columnPermutation]) {
          expect([...order.toSorted()]).toEqual([...order.keys()]);
        }
        if (symmetry === (complex ? "hermitian" : "symmetric")) {
          const negative = negativeCount(matrix);
          expect(factor.inertia).toEqual({ positive: size - negative, negative, zero: 0 });
          expect(factor.kind).toBe(negative === 0 ? "cholesky" : "ldl");
        } else {
          expect([factor.kind, factor.inertia]).toEqual([symmetry === "general" ? "lu" : "ldl", undefined]);
        }
        expect(loadFactor(factor.save()).solve(b)).toEqual(factor.solve(b));
      }
      expect(compared).toBeGreaterThan(seeds.length / 2);
      expect([...tasks]).toEqual(expect.arrayContaining(["multifrontal.update", "multifrontal.factor"]));
    });
  },
);
