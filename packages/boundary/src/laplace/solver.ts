// Laplace's and Poisson's equations on one discretization: the part that a one-call solve and a plan share.
import { checkChoice, invalidArgument, type Steps } from "@farfield/core/internal";
import type { SkeletonFactor } from "@farfield/factorization";
import { maxNorm } from "@farfield/linalg/internal";
import { ORDER } from "../curves/legendre.js";
import { checkLimits, type CheckedLimits, type IterationLimits } from "../iterate.js";
import type { Data } from "../nodes/adaptivity.js";
import {
  valuesAt,
  type CurveData,
  type CurveNodes,
  type Discretization,
  type Verdict,
} from "../nodes/discretization.js";
import { DISCRETIZE_KEYS, type DiscretizeOptions } from "../nodes/discretize.js";
import { solveOnCurves } from "../nodes/iteration.js";
import { checkPartitions } from "../sum-options.js";
import { factorOperator } from "./direct.js";
import { checkFlux, equationOn, multiply, type Condition, type Equation, type Setting } from "./equations.js";
import { layersField, type Background, type PlaneField } from "./potentials.js";
import { NYSTROM, schemeOf, type Scheme, type SchemeOptions } from "./schemes.js";
import { normalSlopes } from "./volume.js";

export interface LaplaceMethod extends DiscretizeOptions, SchemeOptions, IterationLimits {
  /** The domain: what the curves enclose, less its holes, or all the rest of the plane. */
  readonly side: "interior" | "exterior";
  /** "gmres" on the fast multipole method, the default, or "direct" for recursive skeletonization. */
  readonly method?: "gmres" | "direct";
  /** As for `sum`. */
  readonly partitions?: number;
}

export const METHOD_KEYS = [
  ...DISCRETIZE_KEYS,
  ...["side", "method", "scheme", "degree", "maxIterations", "onIteration", "partitions"],
];

/** On the boundary `evaluate` and `gradient` give their limits, and outside the domain NaN. */
export interface LaplaceSolution extends PlaneField {
  readonly nodes: CurveNodes;
  readonly unknowns: number;
  /** Of GMRES, on those nodes. */
  readonly iterations: number;
  /**
   * An estimate of the relative error that those nodes leave. Unless their number was fixed, it is under `eps`. It
   * leaves out the panels that doubles cannot halve, which lie at corners and at jumps in the data.
   */
  readonly error: number;
}

export interface CheckedMethod extends Setting, CheckedLimits {
  readonly method: "gmres" | "direct";
  readonly scheme: Scheme;
}

export function checkMethod(options: LaplaceMethod, condition: Condition): CheckedMethod {
  const side = checkChoice("side", options.side, ["interior", "exterior"] as const);
  const method = checkChoice("method", options.method ?? "gmres", ["gmres", "direct"] as const);
  const scheme = schemeOf(options);
  if (scheme !== NYSTROM && (method === "direct" || options.quadrature === "trapezoid")) {
    throw invalidArgument(
      "scheme",
      options.scheme,
      '"nystrom", for the direct method and the trapezoidal rule',
    );
  }
  const partitions = checkPartitions(options.partitions);
  return { ...checkLimits(options), side, condition, method, scheme, partitions };
}

/** What one solve is given. */
export interface Problem {
  readonly data: CurveData;
  /** A solution of Poisson's equation that ignores the boundary. */
  readonly particular?: Background;
}

/** The boundary data, and those of the particular solution. */
function tracesOf(
  nodes: CurveNodes,
  condition: Condition,
  { data, particular }: Problem,
): [Float64Array, Float64Array?] {
  const given = valuesAt(nodes, condition, data);
  if (!particular) return [given];
  return [given, condition === "dirichlet" ? particular(nodes.points, 0) : normalSlopes(particular, nodes)];
}

const difference = (a: Float64Array, b?: Float64Array): Float64Array =>
  b ? a.map((value, i) => value - b[i]) : a;

/** The data that are left for the harmonic part of the solution. */
export function harmonicData(nodes: CurveNodes, condition: Condition, problem: Problem): Data {
  return { values: difference(...tracesOf(nodes, condition, problem)), integrated: condition === "neumann" };
}

export interface Attempt {
  readonly solution: LaplaceSolution;
  readonly verdict: Verdict;
  /** What the verdict's error is relative to. */
  readonly size: number;
}

export interface Solver {
  readonly equation: Equation;
  readonly factor?: SkeletonFactor;
  /** With `polish`, a factor only preconditions, so that no error of its own is left. */
  solve(problem: Problem, polish?: boolean): Steps<Attempt>;
}

export function* solverOn(nodes: Discretization, method: CheckedMethod): Steps<Solver> {
  const { side, condition, scheme } = method;
  const equation = yield* equationOn(nodes, method);
  const factor = method.method === "direct" ? factorOperator(equation) : undefined;
  const operator = {
    *multiply(x: Float64Array): Steps<Float64Array> {
      return scheme.test(yield* multiply(equation, scheme.expand(x)));
    },
    precondition: factor && ((x: Float64Array): Float64Array => factor.solve(x)),
  };

  /** σ + (b − Aσ) / jump, which shows the terms that a short basis lacks. */
  function* iterated(density: Float64Array, b: Float64Array): Steps<Float64Array> {
    if (scheme.terms === ORDER) return density;
    return (yield* multiply(equation, density)).map(
      (product, i) => density[i] + (b[i] - product) / equation.jump,
    );
  }

  function* solve(problem: Problem, polish = false): Steps<Attempt> {
    const { particular } = problem;
    const traces = tracesOf(nodes, condition, problem);
    if (condition === "neumann") checkFlux(nodes, side, ...traces);
    const data = difference(...traces);
    const b = equation.rightSide ? yield* equation.rightSide(data, particular?.(nodes.points, 0)) : data;
    const { x, iterations } =
      factor && !polish
        ? { x: factor.solve(b), iterations: 0 }
        : yield* solveOnCurves(scheme.test(b), operator, { ...method, eps: nodes.eps, complex: false });
    const density = scheme.expand(x);

    const size = maxNorm(condition === "dirichlet" ? data : density) || 1;
    const verdict = nodes.judge(yield* iterated(density, b), {
      allowed: nodes.eps * size,
      terms: scheme.terms,
    });
    const { constant, ...densities } = equation.represent(density, data);
    const field = layersField(nodes, densities, { side, constant, background: particular });
    const solution = { ...field, nodes, unknowns: x.length, iterations, error: verdict.error / size };
    return { solution, verdict, size };
  }
  return { equation, factor, solve };
}
