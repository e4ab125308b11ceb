import { FarfieldError, type Numbers } from "@farfield/core";
import { checkInteger, checkOptions, toValues } from "@farfield/core/internal";
import type { DenseMatrix } from "@farfield/linalg";
import { maxNorm } from "@farfield/linalg/internal";
import { toState } from "../../arguments.js";
import { CELL_OPTIONS, CellReducer, edgesOf, insetOf, periodsOf, resolutionOf } from "../cells.js";
import type { CellOptions, CoarseSolution, RepeatOptions, Resolution } from "../cells.js";
import { adaptTo, coarseSystem, type CoarseSystem } from "./coarse-system.js";
import { readCoefficients, toCallerMatrix, toCellCoefficients } from "./coefficients.js";
import type { CellCoefficients, CoefficientReader, LinearSystem } from "./coefficients.js";
import { homogenizeCell } from "./homogenize.js";
import { applyAffine, LinearCells } from "./linear-cells.js";

export interface LinearOdeOptions extends LinearSystem, CellOptions {}

export interface ReducedLinearOde {
  /** The edges of the coarse cells. */
  readonly edges: Float64Array;
  /** For each cell, the coefficients with which the averages obey the Haar scheme of the coarse step. */
  coefficients(): CellCoefficients[];
  /**
   * For each cell, the constant coefficients of a differential equation whose solutions have the same averages. It is
   * (I + B) x + q that keeps its initial value and is continuous between cells. Frequencies are taken below π a cell,
   * since faster ones have the same averages.
   */
  homogenize(): CellCoefficients[];
  solve(initial: number | Numbers, options?: RepeatOptions): CoarseSolution;
  /** x at the end is `matrix` times x at the start, plus `offset`. */
  transfer(): { matrix: DenseMatrix; offset: Float64Array };
  /** From the averages over the coarse cells of one period, those over cells halved `levels` times. It reduces again. */
  reconstruct(averages: Numbers, levels: number): Float64Array;
}

const FINEST_EPS = 1e-12;
const MOST_RECONSTRUCTED = 2 ** 28;

/** Solves the coarse system, between the values of x itself at the two ends. */
function marcher(
  { m, add }: CoefficientReader,
  { interval }: Resolution,
  { equations, cells, step }: CoarseSystem,
): (initial: Float64Array, periods: number, forcing: number) => CoarseSolution {
  const [first, last] = [0, 1].map(() => new Float64Array(equations.size));
  add(first, interval[0] + insetOf(interval), 1);
  add(last, interval[1] - insetOf(interval), 1);
  const endMap = equations.averageMap(last, 0);
  if (endMap === undefined)
    throw new FarfieldError("SINGULAR_MATRIX", `I + B is singular at t = ${interval[1]}`);

  return (initial, periods, forcing) => {
    const averages = new Float64Array(periods * cells.length * m);
    const [y, end] = [new Float64Array(m), new Float64Array(m)];
    applyAffine(y, first, 0, initial, forcing);
    for (let k = 0; k < periods * cells.length; k++) averages.set(step(k % cells.length, y, forcing), k * m);
    applyAffine(end, endMap, 0, y, forcing);
    if (Number.isFinite(maxNorm(end))) return { averages, end };
    throw new FarfieldError(
      "TOO_LARGE",
      "the solution overflows; expected a shorter interval or fewer periods",
    );
  };
}

/** Repeats the reduction of each cell to learn its details, and then adds them from the top down (3.34 to 3.37). */
function reconstruct(
  reader: CoefficientReader,
  resolution: Resolution,
  averages: Float64Array,
  levels: number,
): Float64Array {
  const { m } = reader;
  const count = 2 ** levels;
  const equations = new LinearCells(reader, resolution);
  const details = (equations.details = new Float64Array(count * m * (m + 1)));
  const reducer = new CellReducer(equations, adaptTo(reader, resolution, levels));
  const fine = new Float64Array(averages.length * count);
  const tree = new Float64Array(2 * count * m);
  const e = new Float64Array(m);

  for (let k = 0; k < resolution.cells; k++) {
    if (k === 0 || !reader.isConstant) reducer.reduce(k);
    tree.set(averages.subarray(k * m, (k + 1) * m), m);
    for (let node = 1; node < count; node++) {
      const average = tree.subarray(node * m, (node + 1) * m);
      applyAffine(e, details, node * m * (m + 1), average);
      for (let i = 0; i < m; i++) {
        tree[2 * node * m + i] = average[i] - e[i];
        tree[(2 * node + 1) * m + i] = average[i] + e[i];
      }
    }
    fine.set(tree.subarray(count * m), k * count * m);
  }
  return fine;
}

/**
 * Reduces ((I + B) x + q)' = A x + p, with coefficients that vary on any scale, to equations for the averages of x over a
 * few cells (Brewster and Beylkin 1995, sections 3 and 4). For m unknowns and N fine cells it takes O(m³N) time and
 * O(m² log N) memory, and for constant coefficients O(m³ log N) time. A solution then costs O(m²) a coarse cell.
 */
export function reduceLinearOde(options: LinearOdeOptions): ReducedLinearOde {
  checkOptions("options", options, ["A", "B", "p", "q", "complex", ...CELL_OPTIONS]);
  const resolution = resolutionOf(options, FINEST_EPS);
  const reader = readCoefficients(options, resolution.interval[0] + insetOf(resolution.interval));
  const { m } = reader;
  const system = coarseSystem(reader, resolution);
  const { cells, width } = system;
  const march = marcher(reader, resolution, system);

  function homogenize(cell: Float64Array, k: number): CellCoefficients {
    const homogenized = homogenizeCell(cell, m, width);
    if (homogenized !== undefined) return toCellCoefficients(reader, homogenized);
    const cause = "some solution changes its sign or dies out over it, as no exponential does";
    throw new FarfieldError(
      "SINGULAR_MATRIX",
      `cell ${k} has no homogenized equation: ${cause}; use more cells`,
    );
  }

  return {
    edges: edgesOf(resolution),
    coefficients: () => cells.map((cell) => toCellCoefficients(reader, cell)),
    homogenize: () => cells.map(homogenize),
    solve: (initial, repeats = {}) =>
      march(toState("initial", initial, m), periodsOf(repeats, m * cells.length), 1),
    transfer() {
      const columns = Array.from(
        { length: m },
        (_, j) => march(new Float64Array(m).fill(1, j, j + 1), 1, 0).end,
      );
      return {
        matrix: toCallerMatrix(reader, (i, j) => columns[j][i]),
        offset: march(new Float64Array(m), 1, 1).end,
      };
    },
    reconstruct(averages, levels) {
      const fitting = Math.floor(Math.log2(MOST_RECONSTRUCTED / (m * (cells.length + m))));
      const deepest = resolution.eps === undefined ? resolution.levels : Infinity;
      checkInteger("levels", levels, 0, Math.min(fitting, deepest));
      return reconstruct(reader, resolution, toValues("averages", averages, m * cells.length), levels);
    },
  };
}
