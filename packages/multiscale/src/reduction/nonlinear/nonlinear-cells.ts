/** A nonlinear equation as cells for the reduction. A cell is one table, or one for each term of a series. */
import { insetOf, type CellEquations } from "../cells.js";
import type { StateGrid } from "./grid.js";
import type { Method, Problem } from "./problem.js";
import { seriesStep, sumTerms } from "./series-step.js";
import { tableStep } from "./table-step.js";

/** Refinement gives up after about this many entries of tables, which take some seconds. */
const MOST_ENTRIES = 2 ** 19;

export interface NonlinearCells extends CellEquations {
  /** How much each component of G varies over the box. Errors in g are relative to it. */
  readonly scales: Float64Array;
  /** The table of G and F themselves at one time. */
  tableAt(t: number): Float64Array;
}

function spreadsOf({ dimension, channels, points }: StateGrid, table: Float64Array): Float64Array {
  return new Float64Array(dimension).map((_, i) => {
    const values = points.map((_, point) => table[point * channels + i]);
    return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  });
}

export function nonlinearCells({ F, G }: Problem, grid: StateGrid, method: Method): NonlinearCells {
  const { dimension: d, channels, points, size } = grid;
  const { order, degree, tableLevels } = method;
  const { interval } = method.resolution;
  const byTables = tableStep(grid, degree);
  const bySeries = order > 0 ? seriesStep(grid, order, degree) : byTables;
  const margins = Float64Array.from(points, (x) => grid.marginOf(x));
  const [first, second] = [new Float64Array(size), new Float64Array(size)];

  function add(cell: Float64Array, t: number, weight: number): void {
    for (let point = 0, at = 0; point < points.length; point++, at += channels) {
      G(cell, at, weight, t, points[point]);
      F(cell, at + d, weight, t, points[point]);
      cell[at + 2 * d] += weight * margins[point];
    }
  }

  function tableAt(t: number): Float64Array {
    const table = new Float64Array(size);
    add(table, t, 1);
    return table;
  }

  const scales = spreadsOf(grid, tableAt(interval[0] + insetOf(interval)));
  const weights = [
    ...scales.map((scale) => 1 / scale),
    ...scales.map((scale) => (interval[1] - interval[0]) / scale),
  ];

  return {
    size: (order + 1) * size,
    mostCells: MOST_ENTRIES / grid.count,
    scales,
    add,
    tableAt,
    merge(parent, left, right, width, node) {
      if (node >= 2 ** tableLevels) bySeries(parent, left, right, width);
      else byTables(parent.fill(0, size), sumTerms(first, left), sumTerms(second, right), width);
      // Only a solution that needs a singular entry fails.
      return true;
    },
    distance(a, b) {
      sumTerms(first, a);
      sumTerms(second, b);
      let largest = 0;
      for (let at = 0; at < size; at += channels) {
        for (let c = 0; c < 2 * d; c++) {
          largest = Math.max(largest, weights[c] * Math.abs(first[at + c] - second[at + c]));
        }
      }
      return largest;
    },
  };
}
