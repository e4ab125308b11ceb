/** The reduced tables of one grid and method, and the solutions of the equation that they stand for. */
import { FarfieldError } from "@farfield/core";
import { wrap } from "@farfield/core/internal";
import { CellReducer, insetOf } from "../cells.js";
import { nonlinearCells } from "./nonlinear-cells.js";
import { StateGrid } from "./grid.js";
import { Interpolator } from "./interpolator.js";
import { Newton } from "./newton.js";
import type { Method, Problem } from "./problem.js";
import { homogenizeTable, sumTerms } from "./series-step.js";

/** Margins are interpolated, so a solution that touches a side of the box may seem to pass it by this share. */
export const MARGIN_SLACK = 1e-3;

export function outOfBox({ box }: Pick<Problem, "box">, what: string): FarfieldError {
  const sides = box.map((bounds) => `[${bounds.join(", ")}]`).join(" × ");
  return new FarfieldError("INVALID_ARGUMENT", `${what} outside the box of the tables, ${sides}; widen box`);
}

function singularEntry(t: number): FarfieldError {
  const cause = "the reduction step is singular at the states that are needed, or at some near them";
  return new FarfieldError("SINGULAR_MATRIX", `at t = ${t}, ${cause}; use more cells or another box`);
}

export class Model {
  readonly grid: StateGrid;
  readonly tables: readonly Float64Array[];
  readonly width: number;
  readonly scales: Float64Array;
  /** It holds the table's values at the state that was last found. */
  readonly reader: Interpolator;
  readonly #problem: Problem;
  readonly #method: Method;
  readonly #newton: Newton;
  /** G at the two ends of the interval. */
  readonly #ends: Float64Array[];
  readonly #homogenized = new Map<string, Float64Array>();

  constructor(problem: Problem, method: Method) {
    const { resolution } = method;
    const [start, end] = resolution.interval;
    const inset = insetOf(resolution.interval);
    const grid = new StateGrid(problem.box, method.samples);
    const equations = nonlinearCells(problem, grid, method);
    const reducer = new CellReducer(equations, resolution);
    this.grid = grid;
    this.tables = Array.from({ length: resolution.cells }, (_, k) =>
      sumTerms(new Float64Array(grid.size), reducer.reduce(k)),
    );
    this.width = (end - start) / resolution.cells;
    this.scales = equations.scales;
    this.reader = new Interpolator(grid, method.degree);
    this.#problem = problem;
    this.#method = method;
    this.#newton = new Newton(grid);
    this.#ends = [start + inset, end - inset].map((t) => equations.tableAt(t));
  }

  /** The margin at the state that was last found. */
  get margin(): number {
    return this.reader.values[this.grid.channels - 1];
  }

  /** Moves x to the average of a cell at whose left edge G is y, and says whether there is one. */
  findAverage(table: Float64Array, width: number, y: Float64Array, x: Float64Array): boolean {
    const d = x.length;
    const { reader } = this;
    const { residual, jacobian } = this.#newton;
    const linearize = (): void => {
      reader.read(table, x);
      for (let i = 0; i < d; i++) {
        residual[i] = reader.values[i] - (width / 2) * reader.values[d + i] - y[i];
        for (let k = 0; k < d; k++)
          jacobian[i * d + k] = reader.slope(i, k) - (width / 2) * reader.slope(d + i, k);
      }
    };
    const settles = (): boolean => {
      if (!this.#newton.solve(x, linearize)) return false;
      reader.read(table, x);
      return true;
    };
    if (settles() && this.margin >= -MARGIN_SLACK) return true;
    // Newton's method may have strayed to where the table is wrong, so it gets a second start, from the best entry.
    x.set(this.#nearestEntry(table, width, y));
    return settles();
  }

  /** The state at the start (0) or the end (1) of the interval at which G is y, if it is in the box. */
  stateAt(side: 0 | 1, y: Float64Array, guess: Float64Array): Float64Array | undefined {
    const x = guess.slice();
    return this.findAverage(this.#ends[side], 0, y, x) && this.margin >= -MARGIN_SLACK ? x : undefined;
  }

  solve(initial: Float64Array, periods: number): { averages: Float64Array; end: Float64Array } {
    const { tables, width, reader } = this;
    const { interval } = this.#method.resolution;
    const d = initial.length;
    const averages = new Float64Array(periods * tables.length * d);
    const [x, y] = [initial.slice(), new Float64Array(d)];
    this.#problem.G(y, 0, 1, interval[0] + insetOf(interval), initial);
    for (let k = 0; k < periods * tables.length; k++) {
      const table = tables[k % tables.length];
      const isFound = this.findAverage(table, width, y, x);
      if (!(isFound && this.margin >= -MARGIN_SLACK)) {
        const t = interval[0] + k * width;
        if (!isFound && table.some(Number.isNaN)) throw singularEntry(t);
        throw outOfBox(this.#problem, `between t = ${t} and ${t + width}, the solution goes`);
      }
      averages.set(x, k * d);
      for (let i = 0; i < d; i++) y[i] += width * reader.values[d + i];
    }
    const end = this.stateAt(1, y, x);
    if (end === undefined) throw outOfBox(this.#problem, "the solution ends");
    return { averages, end };
  }

  /** g and then f, of the cell that holds t. They are those of the homogenized equation if `order` is above 0. */
  valuesAt(t: number, x: Float64Array, order: number): Float64Array {
    const { grid, tables, width } = this;
    const [start, end] = this.#method.resolution.interval;
    const place = Math.floor((t - start) / width);
    const k = t === end ? tables.length - 1 : wrap(place, tables.length);
    const key = `${k} ${order}`;
    if (order > 0 && !this.#homogenized.has(key)) {
      this.#homogenized.set(
        key,
        homogenizeTable(grid, tables[k], width, { order, degree: this.#method.degree }),
      );
    }
    this.reader.read(this.#homogenized.get(key) ?? tables[k], x);
    const values = this.reader.values.slice(0, 2 * grid.dimension);
    if (this.margin < -MARGIN_SLACK) {
      throw outOfBox(this.#problem, `at t = ${t}, the solution with the average ${x.join(", ")} goes`);
    }
    if (!values.every(Number.isFinite)) throw singularEntry(t);
    return values;
  }

  #nearestEntry(table: Float64Array, width: number, y: Float64Array): Float64Array {
    const { points, channels, dimension: d } = this.grid;
    let [nearest, least] = [points[0], Infinity];
    points.forEach((x, point) => {
      const at = point * channels;
      let miss = Math.max(0, -table[at + 2 * d]);
      for (let i = 0; i < d; i++) {
        miss += Math.abs(table[at + i] - (width / 2) * table[at + d + i] - y[i]) / this.scales[i];
      }
      if (miss < least) [nearest, least] = [x, miss];
    });
    return nearest;
  }
}
