import type { Job } from "@farfield/core";
import {
  checkChoice,
  checkInteger,
  checkOptions,
  InlineSession,
  invalidArgument,
} from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import type { Factor, FactorJobs } from "./factor/factor.js";
import { uniformSide } from "./factor/method.js";
import { checkCondition, pairPivots } from "./factor/singularity.js";
import { factorJobs } from "./factor/verbs.js";
import { methods } from "./methods.js";
import type { FactorizeOptions, MethodName } from "./options.js";
import { checkProblem, PROBLEM_KEYS } from "./problem.js";

const COMMON_KEYS = [...PROBLEM_KEYS, "method", "maxRefinements"];
const REFINEMENT_STEPS = 10;

function checkOwnOptions(method: MethodName, options: FactorizeOptions): void {
  for (const [owner, { keys }] of Object.entries(methods)) {
    const key = keys.find((name) => options[name] !== undefined);
    if (owner === method || key === undefined) continue;
    throw invalidArgument("method", method, `"${owner}", which alone takes the option "${key}"`);
  }
}

/** `factorize` as a job. A pool's `open` leaves the factor with the workers, and solves with it there. */
export function factorizeJob(matrix: SparseMatrix, options: FactorizeOptions = {}): Job<FactorJobs> {
  checkOptions("options", options, [...COMMON_KEYS, ...Object.values(methods).flatMap(({ keys }) => keys)]);
  const method = checkChoice(
    "method",
    options.method ?? "multifrontal",
    Object.keys(methods) as MethodName[],
  );
  checkOwnOptions(method, options);
  const { exact, impliedKind, prepare } = methods[method];
  const maxRefinements = checkInteger(
    "maxRefinements",
    options.maxRefinements ?? (exact ? REFINEMENT_STEPS : 0),
    0,
  );
  const { kind = "auto" } = options;
  const problem = checkProblem(matrix, { ...options, kind: kind === "auto" ? impliedKind?.(options) : kind });
  const eliminationSteps = prepare(problem, options);
  return {
    name: "factorize",
    *steps() {
      const { matrix, algebra } = problem;
      const { stages, details, ...sides } = yield* eliminationSteps();
      const size = matrix.rows;
      const rows = sides.rows ?? uniformSide(size, 1);
      const columns = sides.columns ?? rows;
      const factored = pairPivots({
        method,
        exact,
        size,
        matrix,
        algebra,
        maxRefinements,
        stages,
        details,
        rows,
        columns,
      });
      yield* checkCondition(factored);
      return factorJobs(factored);
    },
  };
}

/**
 * Factors a square sparse matrix, for any number of solves. The kind follows from the values: Cholesky, L D Lᵀ with
 * 2 × 2 and delayed pivots, or L U with matching and threshold pivoting. On a grid of N points it costs O(N^1.5) in
 * 2D and O(N²) in 3D (George 1973; Duff and Reid 1983).
 */
export function factorize(matrix: SparseMatrix, options?: FactorizeOptions): Factor {
  const session = new InlineSession();
  // The factor leaves the session behind, and with it the work buffers of the elimination.
  return session.run(session.run(factorizeJob(matrix, options)).fetch());
}
