import type { Numbers } from "@farfield/core";
import { CG } from "./cg.js";
import { drive, driveAsync } from "./drivers.js";
import { GMRES } from "./gmres.js";
import { solveBy, type IterativeSolution, type Method } from "./iteration.js";
import { MINRES } from "./minres.js";
import { NEUMANN } from "./neumann.js";
import { checkSystem, type GmresOptions, type IterativeOptions, type LinearOperator } from "./options.js";

type Later = Numbers | Promise<Numbers>;

interface Cancellable {
  /** Aborting it rejects the solve, before its next product, with the code `CANCELLED`. */
  readonly signal?: AbortSignal;
}

/** Solves Ax = b. It throws `NOT_CONVERGED` at `maxIterations`, and `BREAKDOWN` if the method cannot go on. */
type Solver<Options> = (operator: LinearOperator, b: Numbers, options?: Options) => IterativeSolution;

/** The same steps and the same bits, for functions that may return promises. */
type AsyncSolver<Options> = (
  operator: LinearOperator<Later>,
  b: Numbers,
  options?: Options & Cancellable,
) => Promise<IterativeSolution>;

function solver(method: Method, ownKeys: readonly string[] = []): Solver<GmresOptions> {
  return (operator, rhs, options = {}) => {
    const { b, settings, answer } = checkSystem(operator, rhs, options, ownKeys);
    return drive(solveBy(method, b, settings), answer);
  };
}

function asyncSolver(method: Method, ownKeys: readonly string[] = []): AsyncSolver<GmresOptions<Later>> {
  return async (operator, rhs, options = {}) => {
    const { b, settings, answer } = checkSystem(operator, rhs, options, [...ownKeys, "signal"]);
    return await driveAsync(solveBy(method, b, settings), answer, options.signal);
  };
}

/** Conjugate gradients, for an operator and a preconditioner that are symmetric or Hermitian positive definite. */
export const cg: Solver<IterativeOptions> = solver(CG);
export const cgAsync: AsyncSolver<IterativeOptions<Later>> = asyncSolver(CG);

/** MINRES, for a symmetric or Hermitian operator, definite or not, and a positive definite preconditioner. */
export const minres: Solver<IterativeOptions> = solver(MINRES);
export const minresAsync: AsyncSolver<IterativeOptions<Later>> = asyncSolver(MINRES);

/** Restarted GMRES, for any nonsingular operator and preconditioner. */
export const gmres: Solver<GmresOptions> = solver(GMRES, ["restart"]);
export const gmresAsync: AsyncSolver<GmresOptions<Later>> = asyncSolver(GMRES, ["restart"]);

/** Sums x = Σ (I − M⁻¹A)ᵏ M⁻¹b, for an operator A near the identity or near the preconditioner's M. */
export const neumannSeries: Solver<IterativeOptions> = solver(NEUMANN);
export const neumannSeriesAsync: AsyncSolver<IterativeOptions<Later>> = asyncSolver(NEUMANN);
