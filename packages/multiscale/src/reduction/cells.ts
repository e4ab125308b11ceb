/**
 * Haar reduction of g(t, x(t)) = g₀ + ∫ f(s, x(s)) ds, for any way of storing g and f.
 *
 * A cell of width δ holds g and f as functions of the average x̄ over it. The integral has reached g(x̄) - δ f(x̄)/2 at the
 * cell's left edge and g(x̄) + δ f(x̄)/2 at its right one. On the finest cells g and f are averages over time, which is a
 * scheme of second order. Two neighbours must agree on the edge that they share. That fixes the difference of their
 * averages, and leaves one cell of the same form and twice the width.
 */
import { FarfieldError } from "@farfield/core";
import { checkEps, checkInteger, checkOptions, invalidArgument } from "@farfield/core/internal";
import { gaussLegendre, type Rule } from "@farfield/quadrature";
import { checkInterval, type Interval } from "@farfield/quadrature/internal";
import { lagrangePolynomials } from "../algebra/lagrange.js";

export interface CellEquations {
  /** The numbers in a cell. */
  readonly size: number;
  /** The limit on the cells that refinement may make. */
  readonly mostCells: number;
  /** Adds `weight` times the equation at time t. */
  add(cell: Float64Array, t: number, weight: number): void;
  /**
   * One reduction step, to a parent of this width. It says whether the step was regular. A coarse cell is node 1, and
   * the halves of node n are 2n and 2n + 1.
   */
  merge(parent: Float64Array, left: Float64Array, right: Float64Array, width: number, node: number): boolean;
  /** The relative error of a solution that took the one cell for the other over the whole interval. */
  distance(a: Float64Array, b: Float64Array): number;
}

export interface CellOptions {
  /** The default is [0, 1]. */
  readonly interval?: Interval;
  /** The equal cells that the equation is reduced to. The default is 1. */
  readonly cells?: number;
  /**
   * The bound on the sum of the cells' estimated errors, which decides where they are halved. The finest are then
   * extrapolated to fourth order. The default is 1e-6, unless `levels` is given.
   */
  readonly eps?: number;
  /** Without `eps`, each cell is halved exactly this often, for an error of second order. With it, at least this often. */
  readonly levels?: number;
}

export interface Resolution {
  readonly interval: Interval;
  readonly cells: number;
  readonly levels: number;
  readonly eps: number | undefined;
  /** From this depth on, the two halves of a cell are known to be equal. */
  readonly steadyFrom?: number;
}

export const CELL_OPTIONS = ["interval", "cells", "eps", "levels"];
const MOST_CELLS = 2 ** 30;

/** Refinement starts from this many cells, since it cannot find what no sample has touched. */
const FIRST_CELLS = 16;
/** A jump's error falls only as fast as the width of its cell, so each cell is allowed at least this share of `eps`. */
const LEAST_SHARE = 2 ** -22;

export function resolutionOf(options: CellOptions, finestEps: number): Resolution {
  const interval = checkInterval(options.interval ?? [0, 1]);
  const cells = checkInteger("cells", options.cells ?? 1, 1, 2 ** 24);
  const isFixed = options.eps === undefined && options.levels !== undefined;
  const eps = isFixed ? undefined : checkEps(options.eps ?? 1e-6, finestEps);
  const first = Math.max(0, Math.ceil(Math.log2(FIRST_CELLS / cells)));
  return { interval, cells, eps, levels: checkInteger("levels", options.levels ?? first, 0, 64) };
}

/** The edges of the coarse cells. */
export function edgesOf({ interval: [start, end], cells }: Resolution): Float64Array {
  return new Float64Array(cells + 1).map((_, k) => (k === cells ? end : start + (k * (end - start)) / cells));
}

export interface CoarseSolution<State = Float64Array> {
  /** The average of x over each cell, one cell after another. */
  readonly averages: Float64Array;
  /** x at the end. */
  readonly end: State;
}

/** How often a solution runs through the interval. */
export interface RepeatOptions {
  /** The equation is taken to repeat after its interval, and is solved over this many periods. The default is 1. */
  readonly periods?: number;
}

export function periodsOf(options: RepeatOptions, valuesInPeriod: number): number {
  checkOptions("options", options, ["periods"]);
  return checkInteger("periods", options.periods ?? 1, 1, Math.floor(MOST_CELLS / valuesInPeriod));
}

/** How far inside an edge a sample must lie to be safely on its own side of a jump there. */
export function insetOf([start, end]: Interval): number {
  return 4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
}

function singularStep(start: number, width: number): FarfieldError {
  const cause = "the solution's average there does not determine it, as when whole oscillations fit in";
  const message = `the reduction step on [${start}, ${start + width}] is singular: ${cause}; use more cells`;
  return new FarfieldError("SINGULAR_MATRIX", message);
}

/**
 * A rule on [0, 1] to check Gauss's against. It has both ends, so that it sees a jump near one, and no symmetry, so that
 * a fast oscillation cannot cancel in both rules. Its inner nodes a and b give degree 4, as (a - ½)(b - ½) = -1/20.
 */
function skewRule(): Rule {
  const a = 1 / Math.PI;
  const nodes = [0, a, 0.5 + 1 / (20 * (0.5 - a)), 1];
  const weights = lagrangePolynomials(nodes).map((row) => row.reduce((sum, c, k) => sum + c / (k + 1), 0));
  return { nodes: Float64Array.from(nodes), weights: Float64Array.from(weights) };
}

/** Reduces one coarse cell after another, depth first, so that it holds only two cells for each level. */
export class CellReducer {
  readonly #equations: CellEquations;
  readonly #resolution: Resolution;
  readonly #span: number;
  readonly #inset: number;
  readonly #gauss = gaussLegendre(3, { interval: [0, 1] });
  readonly #skew = skewRule();
  readonly #halves: Float64Array[][] = [];
  readonly #trial: Float64Array[];
  #testedCells = 0;
  #error = 0;

  constructor(equations: CellEquations, resolution: Resolution) {
    const { interval, cells, levels, steadyFrom = Infinity } = resolution;
    if (cells * 2 ** Math.min(levels, steadyFrom) > MOST_CELLS) {
      throw invalidArgument("levels", levels, `at most ${Math.floor(Math.log2(MOST_CELLS / cells))}`);
    }
    this.#equations = equations;
    this.#resolution = resolution;
    this.#span = interval[1] - interval[0];
    this.#inset = insetOf(interval);
    this.#trial = this.#newCells(3);
  }

  /** The equation of the k-th coarse cell. */
  reduce(k: number): Float64Array {
    const { interval, cells } = this.#resolution;
    const [cell] = this.#newCells(1);
    const width = this.#span / cells;
    this.#reduceInto(cell, interval[0] + k * width, width, 1, 0);
    return cell;
  }

  #newCells(count: number): Float64Array[] {
    return Array.from({ length: count }, () => new Float64Array(this.#equations.size));
  }

  #halvesAt(depth: number): Float64Array[] {
    return (this.#halves[depth] ??= this.#newCells(2));
  }

  #reduceInto(cell: Float64Array, start: number, width: number, node: number, depth: number): void {
    const { levels, eps, steadyFrom = Infinity } = this.#resolution;
    if (depth >= levels) {
      if (eps === undefined) return this.#average(cell, this.#gauss, start, width);
      if (this.#resolves(cell, start, width, node, depth, eps)) return;
    }
    const [left, right] = this.#halvesAt(depth);
    this.#reduceInto(left, start, width / 2, 2 * node, depth + 1);
    if (depth >= steadyFrom) right.set(left);
    else this.#reduceInto(right, start + width / 2, width / 2, 2 * node + 1, depth + 1);
    if (!this.#equations.merge(cell, left, right, width, node)) throw singularStep(start, width);
  }

  #average(cell: Float64Array, { nodes, weights }: Rule, start: number, width: number): void {
    const inset = Math.min(this.#inset, width / 8);
    cell.fill(0);
    for (let i = 0; i < nodes.length; i++) {
      this.#equations.add(cell, start + inset + nodes[i] * (width - 2 * inset), weights[i]);
    }
  }

  /** A cell of fourth order: Richardson's extrapolation from its plain average and one reduction step. */
  #extrapolate(cell: Float64Array, rule: Rule, start: number, width: number, node: number): boolean {
    const [left, right] = this.#trial;
    this.#average(left, rule, start, width / 2);
    this.#average(right, rule, start + width / 2, width / 2);
    if (!this.#equations.merge(cell, left, right, width, node)) return false;
    for (let i = 0; i < cell.length; i++) cell[i] += (cell[i] - (left[i] + right[i]) / 2) / 3;
    return true;
  }

  /** Fills the cell from its two halves, and says whether that agrees with the cell taken whole. */
  #resolves(
    cell: Float64Array,
    start: number,
    width: number,
    node: number,
    depth: number,
    eps: number,
  ): boolean {
    const [left, right] = this.#halvesAt(depth);
    const whole = this.#trial[2];
    const isRegular =
      this.#extrapolate(left, this.#gauss, start, width / 2, 2 * node) &&
      this.#extrapolate(right, this.#gauss, start + width / 2, width / 2, 2 * node + 1) &&
      this.#extrapolate(whole, this.#skew, start, width, node) &&
      this.#equations.merge(cell, left, right, width, node);
    const share = width / this.#span;
    const error = isRegular ? share * this.#equations.distance(cell, whole) : NaN;

    if (!(error <= eps * Math.max(share / 2, LEAST_SHARE))) {
      if (width > 32 * this.#inset) return false;
      if (Number.isNaN(error)) throw singularStep(start, width);
    }
    this.#error += error;
    const { cells, levels } = this.#resolution;
    const most = Math.max(this.#equations.mostCells, 16 * cells * 2 ** levels);
    if (++this.#testedCells <= most && this.#error <= eps) return true;
    // Each tested cell was made of four.
    const cause = `the equation is not resolved at t = ${start}, after ${4 * this.#testedCells} cells`;
    throw new FarfieldError("NOT_CONVERGED", `${cause}; it is too rough or too fast for this eps`);
  }
}
