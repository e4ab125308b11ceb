import type { Numbers } from "@farfield/core";
import { checkInteger, checkNumber, checkOptions } from "@farfield/core/internal";
import { toState } from "../../arguments.js";
import { edgesOf, periodsOf, type CoarseSolution, type RepeatOptions } from "../cells.js";
import { ladderOf } from "./ladder.js";
import { outOfBox, type Model } from "./model.js";
import { orbitsOf, type Orbit } from "./orbits.js";
import { methodOf, MOST_ORDER, problemOf, type OdeSystemOptions, type ScalarOdeOptions } from "./problem.js";

export interface PeriodicOrbit<State> {
  /** The state at the start of each period, and its average over one. */
  readonly start: State;
  readonly mean: State;
  /** The factor by which a small disturbance grows in a period, in the long run: the largest Floquet multiplier's size. */
  readonly multiplier: number;
  /** "neutral" if the multiplier is 1 to within its error, as it is for a stable orbit without friction. */
  readonly stability: "stable" | "neutral" | "unstable";
}

/** G(t, x)' = F(t, x), where both depend on t only through its cell. Beyond the interval they repeat. */
export interface CellEquation<State, Input> {
  readonly F: (t: number, x: Input) => State;
  readonly G: (t: number, x: Input) => State;
}

export interface ReducedOde<State, Input = State> {
  /** The edges of the coarse cells. */
  readonly edges: Float64Array;
  /** The g and f of the averages, which obey g_k = G at the start + δ (f₀ + … + f_{k-1} + f_k/2). */
  readonly reduced: CellEquation<State, Input>;
  solve(initial: Input, options?: RepeatOptions): CoarseSolution<State>;
  /** The isolated orbits that stay within the box, if the equation repeats after its interval. */
  periodicOrbits(): PeriodicOrbit<State>[];
  /**
   * The differential equation, autonomous in each cell, whose solutions have the same averages up to δ^(2 order). By
   * default `eps` chooses the order, and without `eps` it is 1.
   */
  homogenize(options?: { readonly order?: number }): CellEquation<State, Input>;
}

/** A multiplier is a derivative of the tables, and is allowed this many times their error. */
const MULTIPLIER_SLACK = 10;

/** The largest difference between two lists of states, each component over its scale. */
function gapOf(a: Float64Array, b: Float64Array, scales: Float64Array): number {
  return a.reduce((gap, value, i) => Math.max(gap, Math.abs(value - b[i]) / scales[i % scales.length]), 0);
}

function gapOfOrbits(rough: Orbit[], fine: Orbit[], { grid: { spans } }: Model): number {
  if (rough.length !== fine.length) return Infinity;
  const gap = (a: Orbit, b: Orbit): number =>
    Math.max(
      gapOf(a.start, b.start, spans),
      gapOf(a.mean, b.mean, spans),
      Math.abs(a.multiplier - b.multiplier) / (MULTIPLIER_SLACK * Math.max(1, b.multiplier)),
    );
  return Math.max(0, ...fine.map((b) => Math.min(...rough.map((a) => gap(a, b)))));
}

/**
 * Reduces G(t, x)' = F(t, x), for up to three unknowns, to equations for the averages of x over a few cells (Beylkin,
 * Brewster and Gilbert 1998). They hold for every solution within the box. It takes O(N Sᵈ) time for N fine cells and S
 * samples of each of d unknowns, and a solution then costs one small root a coarse cell. `eps` is relative to the width
 * of the box.
 */
export function reduceOde(options: ScalarOdeOptions): ReducedOde<number>;
export function reduceOde(options: OdeSystemOptions): ReducedOde<Float64Array, Numbers>;
export function reduceOde(
  options: ScalarOdeOptions | OdeSystemOptions,
): ReducedOde<number | Float64Array, never> {
  const problem = problemOf(options);
  const d = problem.box.length;
  const method = methodOf(options, d);
  const { interval, cells, eps } = method.resolution;
  const answer = ladderOf(problem, method);
  const present = (x: Float64Array): number | Float64Array => (problem.isScalar ? x[0] : x);

  function stateInBox(name: string, given: number | Numbers): Float64Array {
    const x = toState(name, given, d);
    if (problem.box.every(([low, high], i) => x[i] >= low && x[i] <= high)) return x;
    throw outOfBox(problem, `${name} is ${x.join(", ")}, which is`);
  }

  function equationOf(
    orderAt: (rung: number) => number,
  ): CellEquation<number | Float64Array, number | Numbers> {
    const part = (first: number, weight: number) => (t: number, given: number | Numbers) => {
      const [time, x] = [checkNumber("t", t), stateInBox("x", given)];
      const values = answer(
        (model, rung) => model.valuesAt(time, x, orderAt(rung)).slice(first, first + d),
        (a, b, { scales }) => weight * gapOf(a, b, scales),
      );
      return present(values);
    };
    return { G: part(0, 1), F: part(d, interval[1] - interval[0]) };
  }

  function stabilityOf(multiplier: number): PeriodicOrbit<unknown>["stability"] {
    if (Math.abs(multiplier - 1) <= MULTIPLIER_SLACK * (eps ?? 1e-6)) return "neutral";
    return multiplier < 1 ? "stable" : "unstable";
  }

  return {
    edges: edgesOf(method.resolution),
    reduced: equationOf(() => 0),
    solve(initial, repeats = {}) {
      const [x, periods] = [stateInBox("initial", initial), periodsOf(repeats, d * cells)];
      const { averages, end } = answer(
        (model) => model.solve(x, periods),
        (a, b, { grid }) =>
          Math.max(gapOf(a.averages, b.averages, grid.spans), gapOf(a.end, b.end, grid.spans)),
      );
      return { averages, end: present(end) };
    },
    periodicOrbits: () =>
      answer(orbitsOf, gapOfOrbits).map(({ start, mean, multiplier }) => ({
        start: present(start),
        mean: present(mean),
        multiplier,
        stability: stabilityOf(multiplier),
      })),
    homogenize(request = {}) {
      checkOptions("options", request, ["order"]);
      const most = Math.min(MOST_ORDER, Math.floor((method.samples - 1) / 2));
      const order = checkInteger("order", request.order ?? 1, 1, most);
      return equationOf((rung) => (request.order === undefined ? order + rung : order));
    },
  };
}
