import { FarfieldError, type Job, type Numbers } from "@farfield/core";
import {
  checkChoice,
  checkNumber,
  checkOptions,
  InlineSession,
  invalidArgument,
  runInline,
} from "@farfield/core/internal";
import type { SkeletonFactor } from "@farfield/factorization";
import { Refiner, resolving } from "../nodes/adaptivity.js";
import { cornerCheck, type TargetCheck } from "../nodes/corners.js";
import { valuesAt, type CurveData, type CurveNodes, type Discretization } from "../nodes/discretization.js";
import { discretizationOf } from "../nodes/discretize.js";
import { checkTargets } from "../nodes/field.js";
import { showPoint } from "../show-point.js";
import { multiply, type Condition } from "./equations.js";
import {
  checkMethod,
  harmonicData,
  METHOD_KEYS,
  solverOn,
  type LaplaceMethod,
  type LaplaceSolution,
  type Problem,
} from "./solver.js";
import { particularSolution, type SourceFunction } from "./volume.js";

/** One of `dirichlet` and `neumann`. */
export interface LaplaceData {
  /** u on the curves. Outside them, the solution is the one that stays bounded. */
  readonly dirichlet?: CurveData;
  /**
   * ∂u/∂n, along the normal that points out of what the curves enclose. In a bounded region u gets mean 0 on the
   * boundary. Outside, it tends to log r times the flux over 2π.
   */
  readonly neumann?: CurveData;
  /** f in Poisson's equation −Δu = f, inside the curves. See `volumePotential` for where it must be smooth. */
  readonly source?: SourceFunction;
}

type DataFunction = Exclude<CurveData, Numbers>;

const DATA_KEYS = ["dirichlet", "neumann", "source"];

export type LaplaceOptions = LaplaceMethod & LaplaceData;

function conditionOf({ dirichlet, neumann }: LaplaceData): Condition {
  if ((dirichlet === undefined) !== (neumann === undefined))
    return neumann === undefined ? "dirichlet" : "neumann";
  const found =
    dirichlet === undefined ? "neither dirichlet nor neumann is" : "both dirichlet and neumann are";
  throw new FarfieldError("INVALID_ARGUMENT", `${found} given; expected one of them`);
}

function problemOf(
  given: LaplaceData,
  side: LaplaceMethod["side"],
  { outline, eps }: Discretization,
): Problem {
  const data = given[conditionOf(given)] as CurveData;
  if (given.source === undefined) return { data };
  if (side === "exterior") throw invalidArgument("side", side, '"interior", for a problem with a source');
  return { data, particular: particularSolution(given.source, outline, eps) };
}

/** The data at a vertex, which has no normal of its own and so takes the nearest node's. */
function dataAtVertex(nodes: CurveNodes, data: DataFunction, x: number, y: number): number {
  const { points, normals, weights, starts } = nodes;
  const distances = weights.map((_, i) => Math.hypot(points[2 * i] - x, points[2 * i + 1] - y));
  const nearest = distances.reduce((best, distance, i) => (distance < distances[best] ? i : best), 0);
  const curve = starts.findLastIndex((start) => start <= nearest);
  const value = data(x, y, normals[2 * nearest], normals[2 * nearest + 1], curve);
  return checkNumber(`dirichlet at ${showPoint([x, y])}`, value);
}

/** The solution, made to refuse the targets at which it misses its `eps`. At a vertex, Dirichlet data stand in. */
function guarded(
  solution: LaplaceSolution,
  checkCorners: TargetCheck,
  dirichlet?: CurveData,
): LaplaceSolution {
  return {
    ...solution,
    evaluate(given) {
      const targets = checkTargets(given);
      const known = new Map<number, number>();
      const useData = (data: DataFunction) => (row: number) =>
        known.set(row, dataAtVertex(solution.nodes, data, targets[2 * row], targets[2 * row + 1]));
      checkCorners(targets, typeof dirichlet === "function" ? useData(dirichlet) : undefined);
      const values = solution.evaluate(targets);
      for (const [row, value] of known) values[row] = value;
      return values;
    },
  };
}

/** `solveLaplace` as a job, whose sums run on a pool. */
export function solveLaplaceJob(options: LaplaceOptions): Job<LaplaceSolution> {
  checkOptions("options", options, [...METHOD_KEYS, ...DATA_KEYS]);
  const condition = conditionOf(options);
  const method = checkMethod(options, condition);
  if (typeof options[condition] !== "function") {
    throw invalidArgument(
      condition,
      options[condition],
      "a function of x and y. Values at nodes need planLaplace",
    );
  }
  const coarsest = discretizationOf(options, true);
  const problem = problemOf(options, method.side, coarsest);
  const isFixed = options.nodes !== undefined;
  return {
    name: "solveLaplace",
    *steps() {
      const refiner = new Refiner("the solution");
      let nodes = isFixed
        ? coarsest
        : resolving(coarsest, condition, (on) => harmonicData(on, condition, problem));
      for (;;) {
        const solver = yield* solverOn(nodes, method);
        const { solution, verdict, size } = yield* solver.solve(problem, true);
        if (isFixed) return solution;
        const finer = refiner.after(nodes, verdict, size);
        if (!finer)
          return guarded(solution, cornerCheck(verdict.corners, { eps: nodes.eps, size }), options.dirichlet);
        nodes = finer;
      }
    },
  };
}

/**
 * Solves Laplace's or Poisson's equation on one side of some closed curves, in time linear in the nodes (Rokhlin
 * 1985; Greengard 1987, chapter 5). The nodes are refined until they resolve the data and the solution to `eps`.
 */
export function solveLaplace(options: LaplaceOptions): LaplaceSolution {
  return runInline(solveLaplaceJob(options));
}

export interface LaplacePlanOptions extends LaplaceMethod {
  /** The condition that the data will state. */
  readonly boundary: Condition;
}

export interface LaplacePlan {
  /** They are chosen from the curves alone, so see to each solution's `error`. */
  readonly nodes: CurveNodes;
  /** For the direct method: the factors of the matrix that `apply` applies. */
  readonly factor?: SkeletonFactor;
  /** The data may also be their values at the nodes. */
  solve(data: LaplaceData): LaplaceSolution;
  /** The product of the Nyström matrix with a density. */
  apply(density: CurveData): Float64Array;
}

/** Discretizes the curves and plans the sums, or factors the matrix, once for any number of right-hand sides. */
export function planLaplace(options: LaplacePlanOptions): LaplacePlan {
  checkOptions("options", options, [...METHOD_KEYS, "boundary"]);
  const condition = checkChoice("boundary", options.boundary, ["dirichlet", "neumann"] as const);
  const method = checkMethod(options, condition);
  const nodes = discretizationOf(options);
  const session = new InlineSession();
  const solver = session.run({ name: "planLaplace", steps: () => solverOn(nodes, method) });
  return {
    nodes,
    factor: solver.factor,
    solve(data) {
      checkOptions("data", data, [condition, "source"]);
      const problem = problemOf(data, method.side, nodes);
      return session.run({ name: "solveLaplace", steps: () => solver.solve(problem) }).solution;
    },
    apply(density) {
      const values = valuesAt(nodes, "density", density);
      return session.run({ name: "applyLaplace", steps: () => multiply(solver.equation, values) });
    },
  };
}
