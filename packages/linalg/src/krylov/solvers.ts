import type { Numbers } from "@farfield/core";
import { CG } from "./cg.js";
import { drive, driveAsync } from "./drivers.js";
import { GMRES } from "./gmres.js";
import { solveBy, type IterativeSolution, type Method } from "./iteration.js";
import { MINRES } from "./minres.js";
import { NEUMANN } from "./neumann.js";
import { checkSystem, type GmresOptions, type IterativeOptions, type LinearOperator } from "./options.js";

type Awaitable = Numbers | Promise<Numbers>;

export interface AsyncIterativeOptions extends IterativeOptions<Awaitable> {
  /** Aborting it rejects the solve, before its next product, with the code `CANCELLED`. */
  readonly signal?: AbortSignal;
}

const ownKeysOf = (method: Method): string[] => (method === GMRES ? ["restart"] : []);

/** It throws `NOT_CONVERGED` at `maxIterations`, and `BREAKDOWN` if the method cannot go on. */
function solve(
  method: Method,
  operator: LinearOperator,
  rhs: Numbers,
  options: GmresOptions,
): IterativeSolution {
  const { b, settings, answer } = checkSystem(operator, rhs, options, ownKeysOf(method));
  return drive(solveBy(method, b, settings), answer);
}

async function solveAsync(
  method: Method,
  operator: LinearOperator<Awaitable>,
  rhs: Numbers,
  options: AsyncIterativeOptions,
): Promise<IterativeSolution> {
  const { b, settings, answer } = checkSystem(operator, rhs, options, [...ownKeysOf(method), "signal"]);
  return await driveAsync(solveBy(method, b, settings), answer, options.signal);
}

/** Conjugate gradients, for an operator and a preconditioner that are symmetric or Hermitian positive definite. */
export function cg(operator: LinearOperator, b: Numbers, options: IterativeOptions = {}): IterativeSolution {
  return solve(CG, operator, b, options);
}

/** MINRES, for a symmetric or Hermitian operator, definite or not, and a positive definite preconditioner. */
export function minres(
  operator: LinearOperator,
  b: Numbers,
  options: IterativeOptions = {},
): IterativeSolution {
  return solve(MINRES, operator, b, options);
}

/** Restarted GMRES, for any nonsingular operator and preconditioner. */
export function gmres(operator: LinearOperator, b: Numbers, options: GmresOptions = {}): IterativeSolution {
  return solve(GMRES, operator, b, options);
}

/** Sums x = Σ (I − M⁻¹A)ᵏ M⁻¹b, for an operator A near the identity or near the preconditioner's M. */
export function neumannSeries(
  operator: LinearOperator,
  b: Numbers,
  options: IterativeOptions = {},
): IterativeSolution {
  return solve(NEUMANN, operator, b, options);
}

/** The steps and the bits of {@link cg}, for functions that may return promises. */
export function cgAsync(
  operator: LinearOperator<Awaitable>,
  b: Numbers,
  options: AsyncIterativeOptions = {},
): Promise<IterativeSolution> {
  return solveAsync(CG, operator, b, options);
}

/** The steps and the bits of {@link minres}, for functions that may return promises. */
export function minresAsync(
  operator: LinearOperator<Awaitable>,
  b: Numbers,
  options: AsyncIterativeOptions = {},
): Promise<IterativeSolution> {
  return solveAsync(MINRES, operator, b, options);
}

/** The steps and the bits of {@link gmres}, for functions that may return promises. */
export function gmresAsync(
  operator: LinearOperator<Awaitable>,
  b: Numbers,
  options: AsyncIterativeOptions & Pick<GmresOptions, "restart"> = {},
): Promise<IterativeSolution> {
  return solveAsync(GMRES, operator, b, options);
}
