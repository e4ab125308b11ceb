/** The steps of a scheme, and their start. All vectors are in the coordinates of the algebra. */
import { FarfieldError, type Numbers } from "@farfield/core";
import { invalidArgument, toFloat64 } from "@farfield/core/internal";
import { addScaled, dot } from "@farfield/linalg/internal";
import type { Algebra } from "./algebras.js";
import { fixedPoint } from "./fixed-point.js";
import { phisOf } from "./phi.js";
import { interpolatoryWeights, lastPhiOf, type Scheme, type Weights } from "./schemes.js";

/** N(t, u). It gets a copy of u, and may return the same array each time. */
export type NonlinearTerm = (t: number, u: Float64Array) => Numbers;

export interface Term {
  readonly name: string;
  readonly N: NonlinearTerm;
  readonly weights: Weights;
}

/** Iterations cannot settle closer than the rounding of N allows. */
const FINEST_ITERATION = 1e-13;

function checkBounded(x: Float64Array, t: number): Float64Array {
  if (Number.isFinite(dot(x, x))) return x;
  const cause = "the step is too long to be stable, the solution blows up, or N is not defined there";
  throw new FarfieldError("BREAKDOWN", `the solution or N is not finite at t = ${t}: ${cause}`);
}

export class Marcher<Matrix> {
  readonly #algebra: Algebra<Matrix>;
  readonly #scheme: Scheme;
  readonly #terms: readonly Term[];
  readonly #step: number;
  readonly #eps: number;
  /** The levels that a step reads. */
  readonly #depth: number;
  readonly #exponential: Matrix;
  /** Δt w_j, for each term. */
  readonly #weights: (Matrix | undefined)[][];
  /** The φ-functions of one step, for the start. */
  readonly #phis: Matrix[];

  constructor(algebra: Algebra<Matrix>, scheme: Scheme, terms: readonly Term[], step: number, eps: number) {
    const { lag, order } = scheme;
    this.#algebra = algebra;
    this.#scheme = scheme;
    this.#terms = terms;
    this.#step = step;
    this.#eps = eps;
    this.#depth = Math.max(lag, ...terms.map(({ weights }) => weights.length - 1));

    const last = lastPhiOf(...terms.map(({ weights }) => weights));
    const lastInStart = this.#depth === 1 ? 0 : Math.max(this.#depth, order);
    const phis = phisOf(algebra, lag * step, lag === 1 ? Math.max(last, lastInStart) : last, eps);
    this.#phis = lag === 1 ? phis : phisOf(algebra, step, lastInStart, eps);
    this.#exponential = phis[0];
    const weightOf = (row: readonly number[]): Matrix =>
      algebra.sum(
        row.map((factor, k) => [step * factor, phis[k + 1]]),
        0,
      );
    this.#weights = terms.map(({ weights }) =>
      weights.map((row) => (row.length > 0 ? weightOf(row) : undefined)),
    );
  }

  /** u₀, u₁, u₂, … without end. */
  *states(initial: Float64Array, start: number): Generator<Float64Array, never> {
    const first = this.#depth === 1 ? [initial] : this.#start(initial, start);
    // Both lists have the newest level first.
    const states: Float64Array[] = [];
    const histories = this.#terms.map((): Float64Array[] => []);
    for (let n = 0; ; n++) {
      const t = start + n * this.#step;
      const u = n < first.length ? first[n] : this.#advance(states, histories, t);
      yield checkBounded(u, t);
      const remember = (list: Float64Array[], value: Float64Array): void => {
        if (list.unshift(value) > this.#depth) list.pop();
      };
      remember(states, u);
      this.#terms.forEach((term, k) => remember(histories[k], this.#evaluate(term, t, u)));
    }
  }

  #evaluate({ name, N }: Term, t: number, u: Float64Array): Float64Array {
    const algebra = this.#algebra;
    const value = toFloat64(`${name}(t, u)`, N(t, algebra.inverse(checkBounded(u, t))));
    if (value.length !== u.length) {
      throw invalidArgument(`the length of ${name}(t, u)`, value.length, `${u.length}, that of u`);
    }
    return algebra.forward(checkBounded(value, t));
  }

  #solve(map: (u: Float64Array) => Float64Array, guess: Float64Array, t: number): Float64Array {
    const u = fixedPoint(map, guess, Math.max(this.#eps, FINEST_ITERATION));
    if (u !== undefined) return u;
    throw new FarfieldError(
      "NOT_CONVERGED",
      `the implicit step to t = ${t} did not converge; use a smaller step`,
    );
  }

  #advance(states: readonly Float64Array[], histories: readonly Float64Array[][], t: number): Float64Array {
    const algebra = this.#algebra;
    const known = new Float64Array(algebra.length);
    algebra.addProduct(known, this.#exponential, states[this.#scheme.lag - 1]);
    this.#weights.forEach((weights, k) => {
      for (let j = 1; j < weights.length; j++)
        algebra.addProduct(known, weights[j] as Matrix, histories[k][j - 1]);
    });
    const implicit = this.#weights.findIndex(([gamma]) => gamma !== undefined);
    if (implicit < 0) return known;

    const corrected = (u: Float64Array): Float64Array => {
      const next = known.slice();
      algebra.addProduct(
        next,
        this.#weights[implicit][0] as Matrix,
        this.#evaluate(this.#terms[implicit], t, u),
      );
      return next;
    };
    return this.#solve(corrected, states[0], t);
  }

  /**
   * The first levels, by collocation: each step integrates the polynomial through N at all of them. Every sweep over
   * them gains an order, so an explicit scheme needs no more sweeps than it has levels.
   */
  #start(initial: Float64Array, start: number): Float64Array[] {
    const { length } = this.#algebra;
    const count = Math.max(this.#depth, this.#scheme.order);
    const levels = Array.from({ length: count }, (_, i) => i);
    const rules = levels.slice(1).map((i) => interpolatoryWeights(levels.map((node) => node - (i - 1))));
    const split = (stacked: Float64Array): Float64Array[] => [
      initial,
      ...rules.map((_, i) => stacked.subarray(i * length, (i + 1) * length)),
    ];

    const sweep = (stacked: Float64Array): Float64Array => {
      const values = split(stacked).map((u, i) => {
        const sum = new Float64Array(length);
        for (const term of this.#terms) addScaled(sum, 1, this.#evaluate(term, start + i * this.#step, u));
        return sum;
      });
      const next = new Float64Array(stacked.length);
      const states = split(next);
      rules.forEach((rule, i) => this.#collocate(states[i + 1], states[i], rule, values));
      return next;
    };

    let stacked: Float64Array = new Float64Array((count - 1) * length).map((_, i) => initial[i % length]);
    if (this.#scheme.isImplicit) return split(this.#solve(sweep, stacked, start + (count - 1) * this.#step));
    for (let i = 0; i <= count; i++) stacked = sweep(stacked);
    return split(stacked);
  }

  /** next += φ₀ u + Δt Σ_k φ_{k+1} Σ_j rule[j][k] N_j. Summing vectors first spares the matrices of weights used once. */
  #collocate(next: Float64Array, u: Float64Array, rule: Weights, values: readonly Float64Array[]): void {
    this.#algebra.addProduct(next, this.#phis[0], u);
    const sum = new Float64Array(u.length);
    for (let k = 0; k < rule.length; k++) {
      sum.fill(0);
      values.forEach((value, j) => addScaled(sum, this.#step * rule[j][k], value));
      this.#algebra.addProduct(next, this.#phis[k + 1], sum);
    }
  }
}
