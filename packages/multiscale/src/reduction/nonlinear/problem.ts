/** The options of a nonlinear reduction, and their checks. */
import type { Numbers } from "@farfield/core";
import {
  checkChoice,
  checkFunction,
  checkInteger,
  checkOptions,
  invalidArgument,
} from "@farfield/core/internal";
import { checkInterval, type Interval } from "@farfield/quadrature/internal";
import { toState } from "../../arguments.js";
import { CELL_OPTIONS, resolutionOf, type CellOptions, type Resolution } from "../cells.js";
import { samplesForOrder } from "./series-step.js";

/** With `eps`, the numbers here are only where refinement starts. */
export interface OdeMethodOptions extends CellOptions {
  /**
   * "table", the default, solves for each entry. "series" expands in the cell's width δ, and needs δ ∂F/∂x well below 1.
   * "hybrid" takes series on the fine levels, and tables on the coarse ones.
   */
  readonly method?: "table" | "series" | "hybrid";
  /** A series keeps its terms up to δ^(2 order). The default is 2. */
  readonly order?: number;
  /** The coarsest levels, which the hybrid reduces by tables. The default is 5. */
  readonly tableLevels?: number;
  /** The states in a table, on each axis. The default is 33, 17 or 9, for 1, 2 or 3 unknowns. */
  readonly samples?: number;
  /** That of the interpolation in tables: odd, from 1 to 11. The default is 7. */
  readonly degree?: number;
}

export interface ScalarOdeOptions extends OdeMethodOptions {
  readonly F: (t: number, x: number) => number;
  /** The default is x. */
  readonly G?: (t: number, x: number) => number;
  /** Bounds on the solution, which `eps` is relative to. */
  readonly box: Interval;
}

export interface OdeSystemOptions extends OdeMethodOptions {
  /** It must not keep x. */
  readonly F: (t: number, x: Float64Array) => Numbers;
  /** The default is x. */
  readonly G?: (t: number, x: Float64Array) => Numbers;
  /** Bounds on each of up to 3 unknowns. */
  readonly box: readonly Interval[];
}

/** Adds `weight` times a function's value at (t, x) to the numbers from `at` on. */
export type Field = (sums: Float64Array, at: number, weight: number, t: number, x: Float64Array) => void;

export interface Problem {
  readonly F: Field;
  readonly G: Field;
  readonly box: readonly Interval[];
  readonly isScalar: boolean;
}

export interface Method {
  readonly resolution: Resolution;
  /** 0 for tables alone. */
  readonly order: number;
  /** 0 for series alone, and infinite for tables alone. */
  readonly tableLevels: number;
  readonly samples: number;
  readonly degree: number;
}

export const MOST_ORDER = 12;
const MOST_UNKNOWNS = 3;
const MOST_POINTS = 2 ** 20;
const DEFAULT_SAMPLES = [33, 17, 9];

function scalarField(name: string, given: ScalarOdeOptions["F"]): Field {
  return (sums, at, weight, t, x) => {
    const value = given(t, x[0]);
    if (!Number.isFinite(value)) throw invalidArgument(`${name}(${t}, ${x[0]})`, value, "a finite number");
    sums[at] += weight * value;
  };
}

function vectorField(name: string, given: OdeSystemOptions["F"], dimension: number): Field {
  const copy = new Float64Array(dimension);
  return (sums, at, weight, t, x) => {
    for (let i = 0; i < dimension; i++) copy[i] = x[i];
    const value = given(t, copy);
    let isGood = value?.length === dimension;
    for (let i = 0; isGood && i < dimension; i++) isGood = Number.isFinite(value[i]);
    const checked = isGood ? value : toState(`${name}(${t}, [${x.join(", ")}])`, value, dimension);
    for (let i = 0; i < dimension; i++) sums[at + i] += weight * checked[i];
  };
}

const identity: Field = (sums, at, weight, _t, x) => {
  for (let i = 0; i < x.length; i++) sums[at + i] += weight * x[i];
};

export function problemOf(options: ScalarOdeOptions | OdeSystemOptions): Problem {
  const own = ["F", "G", "box", "method", "order", "tableLevels", "samples", "degree"];
  checkOptions("options", options, [...own, ...CELL_OPTIONS]);
  const isScalar = !(Array.isArray(options.box) && typeof options.box[0] === "object");
  const box = isScalar
    ? [checkInterval(options.box, "box")]
    : options.box.map((bounds, i) => checkInterval(bounds, `box[${i}]`));
  checkInteger("the number of unknowns", box.length, 1, MOST_UNKNOWNS);
  const fieldOf = (name: "F" | "G"): Field => {
    const given = checkFunction(name, options[name]);
    if (isScalar) return scalarField(name, given as ScalarOdeOptions["F"]);
    return vectorField(name, given as OdeSystemOptions["F"], box.length);
  };
  return { F: fieldOf("F"), G: options.G === undefined ? identity : fieldOf("G"), box, isScalar };
}

export function methodOf(options: OdeMethodOptions, dimension: number): Method {
  const name = checkChoice("method", options.method ?? "table", ["table", "series", "hybrid"] as const);
  if (name === "table" && options.order !== undefined)
    throw invalidArgument("order", options.order, "none for tables");
  if (name !== "hybrid" && options.tableLevels !== undefined) {
    throw invalidArgument("tableLevels", options.tableLevels, "none but for the hybrid");
  }
  const order = name === "table" ? 0 : checkInteger("order", options.order ?? 2, 1, MOST_ORDER);
  const hybridLevels = checkInteger("tableLevels", options.tableLevels ?? 5, 0, 20);
  const least = Math.max(2, samplesForOrder(order));
  const samples = options.samples ?? Math.max(DEFAULT_SAMPLES[dimension - 1], least);
  return {
    resolution: resolutionOf(options, 1e-11),
    order,
    tableLevels: { table: Infinity, series: 0, hybrid: hybridLevels }[name],
    samples: checkInteger("samples", samples, least, Math.floor(MOST_POINTS ** (1 / dimension))),
    degree: checkChoice("degree", options.degree ?? 7, [1, 3, 5, 7, 9, 11]),
  };
}
