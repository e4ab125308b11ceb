/** u' = L u + N(t, u) by multistep schemes with an exact linear part (Beylkin, Keiser and Vozovoi 1998). */
import { FarfieldError, type Numbers } from "@farfield/core";
import {
  checkEps,
  checkFunction,
  checkInteger,
  checkOptions,
  checkPositive,
  invalidArgument,
  toValues,
} from "@farfield/core/internal";
import { norm2 } from "@farfield/linalg/internal";
import { checkInterval, type Interval } from "@farfield/quadrature/internal";
import { attempt } from "../arguments.js";
import { algebraOf, type Algebra, type LinearPart } from "./algebras.js";
import { Marcher, type NonlinearTerm, type Term } from "./march.js";
import { DEFAULT_EPS, FINEST_EPS } from "./phi.js";
import { SCHEME_OPTIONS, schemeOf, type Scheme, type SchemeOptions } from "./schemes.js";

export interface EvolutionEquation extends SchemeOptions {
  /** A wavelet operator stays sparse only if it is diffusive, and its set-up is slow. */
  readonly L: LinearPart;
  /** One term, or two that are treated differently, for which the default scheme is "implicit". By default, none. */
  readonly N?: NonlinearTerm | { readonly explicit: NonlinearTerm; readonly implicit: NonlinearTerm };
}

export interface StepperOptions extends EvolutionEquation {
  readonly step: number;
  /** What one step may lose to dropped entries and to its implicit iteration. The default is 1e-12. */
  readonly eps?: number;
}

export interface IntegrationOptions {
  readonly initial: Numbers;
  readonly interval: Interval;
  /** The equal parts of the interval at whose ends the state is kept. The default is 1. */
  readonly frames?: number;
}

export interface EvolveOptions extends EvolutionEquation, IntegrationOptions {
  /** The error of every frame, relative to the largest l2 norm among them. The default is 1e-6, unless `step` is given. */
  readonly eps?: number;
  /** Without `eps`, the longest step, and no error is estimated. With it, the first step to try. */
  readonly step?: number;
  /** The limit on the steps of one run, where `eps` chooses them. The default is 2¹⁸. */
  readonly maxSteps?: number;
}

export interface Evolution {
  /** The start and the end of each frame, and the states there. */
  readonly times: Float64Array;
  readonly states: Float64Array[];
  /** The last state. */
  readonly end: Float64Array;
  readonly steps: number;
}

export interface ExponentialStepper {
  /** Each frame must be a whole number of steps. */
  integrate(options: IntegrationOptions): Evolution;
}

interface Problem {
  readonly algebra: Algebra<unknown>;
  readonly scheme: Scheme;
  readonly terms: readonly Term[];
}

interface Run {
  readonly initial: Float64Array;
  readonly interval: Interval;
  readonly frames: number;
}

const EQUATION_OPTIONS = ["L", "N", ...SCHEME_OPTIONS];
const INTEGRATION_OPTIONS = ["initial", "interval", "frames"];
/** A count of steps that is this near a whole number, as a share of it, is one but for rounding. */
const WHOLE = 1e-12;
const FIRST_STEPS = 16;

function problemOf(equation: EvolutionEquation): Problem {
  const { N } = equation;
  const isSplit = typeof N === "object" && N !== null && !Array.isArray(N);
  const scheme = schemeOf(equation, isSplit ? "implicit" : "explicit");
  const algebra = algebraOf(equation.L);
  const term = (name: string, given: unknown, weights = scheme.weights): Term => ({
    name,
    N: checkFunction(name, given as NonlinearTerm),
    weights,
  });
  if (!isSplit) return { algebra, scheme, terms: N === undefined ? [] : [term("N", N)] };
  checkOptions("N", N, ["explicit", "implicit"]);
  if (!scheme.isImplicit)
    throw invalidArgument("scheme", equation.scheme, '"implicit" or "a-stable" for a split N');
  const terms = [term("N.explicit", N.explicit, scheme.explicitWeights), term("N.implicit", N.implicit)];
  return { algebra, scheme, terms };
}

function runOf({ algebra }: Problem, options: IntegrationOptions): Run {
  return {
    initial: toValues("initial", options.initial, algebra.length),
    interval: checkInterval(options.interval),
    frames: checkInteger("frames", options.frames ?? 1, 1),
  };
}

/** Builds the weights, and returns the function that takes a number of steps with them. */
function prepare(problem: Problem, step: number, eps: number): (run: Run, steps: number) => Evolution {
  const { algebra, scheme, terms } = problem;
  const marcher = new Marcher(algebra, scheme, terms, step, eps);
  return ({ initial, interval: [start, end], frames }, steps) => {
    const states: Float64Array[] = [initial.slice()];
    const levels = marcher.states(algebra.forward(initial), start);
    for (let n = 0; n <= steps; n++) {
      const { value } = levels.next();
      if (n > 0 && n % (steps / frames) === 0) states.push(algebra.inverse(value));
    }
    const times = new Float64Array(frames + 1).map((_, k) => start + (k * (end - start)) / frames);
    return { times, states, end: states[frames], steps };
  };
}

/**
 * A scheme with a fixed step, whose weights serve any number of runs. An explicit step of order M costs one N and M + 1
 * products with a matrix that is stored as L is.
 */
export function exponentialStepper(options: StepperOptions): ExponentialStepper {
  checkOptions("options", options, [...EQUATION_OPTIONS, "step", "eps"]);
  const step = checkPositive("step", options.step);
  const eps = checkEps(options.eps ?? DEFAULT_EPS, FINEST_EPS);
  const problem = problemOf(options);
  const take = prepare(problem, step, eps);
  return {
    integrate(request) {
      checkOptions("options", request, INTEGRATION_OPTIONS);
      const run = runOf(problem, request);
      const [start, end] = run.interval;
      const inFrame = (end - start) / (run.frames * step);
      const slack = (WHOLE * Math.max(Math.abs(start), Math.abs(end))) / step;
      if (!(inFrame > 0.5 && Math.abs(inFrame - Math.round(inFrame)) <= slack)) {
        throw invalidArgument("the number of steps in a frame", inFrame, "a whole number");
      }
      return take(run, run.frames * Math.round(inFrame));
    },
  };
}

/** The largest distance between the last states of two lists, relative to the largest state of the fine one. */
function differenceOf(rough: readonly Float64Array[], fine: readonly Float64Array[]): number {
  const distances = fine
    .slice(-rough.length)
    .map((state, k) => norm2(state.map((value, i) => value - rough[k][i])));
  const size = fine.reduce((most, state) => Math.max(most, norm2(state)), Number.MIN_VALUE);
  return distances.reduce((a, b) => Math.max(a, b)) / size;
}

/**
 * Solves u' = L u + N(t, u). With `eps` it halves the step until two runs agree that well and a third, with steps at other
 * times, confirms their end. It returns the finest.
 */
export function evolve(options: EvolveOptions): Evolution {
  checkOptions("options", options, [...EQUATION_OPTIONS, ...INTEGRATION_OPTIONS, "eps", "step", "maxSteps"]);
  const problem = problemOf(options);
  const run = runOf(problem, options);
  const span = run.interval[1] - run.interval[0];
  const longest = checkPositive("step", options.step ?? span / FIRST_STEPS);
  const maxSteps = checkInteger("maxSteps", options.maxSteps ?? 2 ** 18, 2);
  // The start must fit into the interval, beyond which N may not be defined.
  const least = Math.max((span / longest) * (1 - WHOLE), problem.scheme.order - 1, problem.scheme.lag - 1);
  const first = run.frames * Math.ceil(least / run.frames);
  if (options.eps === undefined && options.step !== undefined) {
    return prepare(problem, span / first, DEFAULT_EPS)(run, first);
  }

  const eps = checkEps(options.eps ?? 1e-6, 1e-12);
  const take = (steps: number, frames: number): Evolution | FarfieldError =>
    attempt(["BREAKDOWN", "NOT_CONVERGED"], () =>
      prepare(problem, span / steps, Math.max(eps / (8 * steps), FINEST_EPS))({ ...run, frames }, steps),
    );
  // A step and its half may both fall in with a periodic N, and agree on a wrong answer. This run is out of step.
  function isConfirmed({ states, steps }: Evolution): boolean {
    const other = take(steps / 2 + 1, 1);
    return !(other instanceof FarfieldError) && differenceOf([other.end], states) <= 2 * eps;
  }

  let rough: Evolution | FarfieldError | undefined;
  let outcome = `two runs need ${2 * first}`;
  for (let steps = first; steps <= maxSteps; steps *= 2) {
    const fine = take(steps, run.frames);
    if (fine instanceof FarfieldError) outcome = fine.message;
    else if (rough !== undefined && !(rough instanceof FarfieldError)) {
      const difference = differenceOf(rough.states, fine.states);
      if (difference > eps) outcome = `the last two runs differ by ${difference.toExponential(1)}`;
      else if (isConfirmed(fine)) return fine;
      else outcome = "the last two runs agree, but one with steps at other times does not";
    }
    rough = fine;
  }
  throw new FarfieldError(
    "NOT_CONVERGED",
    `eps = ${eps} was not reached within ${maxSteps} steps: ${outcome}`,
  );
}
