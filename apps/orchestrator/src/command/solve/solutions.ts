import { FarfieldError } from "@farfield/core";
import type { Steps } from "@farfield/core/internal";
import { UNSTABLE } from "@farfield/factorization/internal";
import { rowsBetween, vectorsOfRows, type Vectors } from "@farfield/formats/matrices";
import { backwardError, sparseMultiply } from "@farfield/linalg";
import { addScaled, norm2 } from "@farfield/linalg/internal";
import type { ShowProgress } from "../shared/progress.js";
import type { ReadyFactor } from "./factoring.js";
import { iterate, type Iterated } from "./iterate.js";
import type { SolveFlags } from "./program.js";
import type { System } from "./system.js";

/** With several right-hand sides, each figure is the worst. */
export interface Solutions extends Omit<Iterated, "x"> {
  readonly x: Vectors;
  /** ‖b − Ax‖ / ‖b‖ in l2. */
  readonly residual: number;
  readonly backwardError: number;
}

function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

function* solveEach(
  factor: ReadyFactor,
  vectors: readonly Float64Array[],
  flags: SolveFlags,
  show?: ShowProgress,
): Steps<Iterated[]> {
  if (factor.properties.method === "hif") {
    const solutions: Iterated[] = [];
    for (const b of vectors) solutions.push(yield* iterate(factor, b, flags, show));
    return solutions;
  }
  const solutions = yield* factor.solve(vectors, flags.transpose ?? false);
  const worst = largest(solutions.map((solution) => solution.backwardError));
  if (worst <= UNSTABLE)
    return solutions.map(({ x, refinements }) => ({
      x,
      iterations: refinements,
      solver: "refinement",
      residuals: [],
    }));
  const found = `the backward error is ${worst.toExponential(1)} after refinement`;
  throw new FarfieldError(
    "NOT_CONVERGED",
    `${found}: the elimination was unstable, or x is out of the range of doubles`,
  );
}

function measure(
  { matrix, rightSides }: System,
  x: Vectors,
  transpose: boolean | undefined,
): Pick<Solutions, "residual" | "backwardError"> {
  const form = { transpose, complex: x.complex };
  const residuals = rightSides.columns.map((b, k) => {
    const residual = sparseMultiply(matrix, x.columns[k], form);
    addScaled(residual, -1, b);
    return norm2(residual) === 0 ? 0 : norm2(residual) / norm2(b);
  });
  const errors = rightSides.columns.map((b, k) => backwardError(matrix, x.columns[k], b, form));
  return { residual: largest(residuals), backwardError: largest(errors) };
}

/** A real factor solves for the real and the imaginary part of a complex vector as two vectors. */
export function* solveSystem(
  factor: ReadyFactor,
  system: System,
  flags: SolveFlags,
  show?: ShowProgress,
): Steps<Solutions> {
  const { matrix, rightSides } = system;
  const splits = rightSides.complex && !matrix.complex;
  const vectors = splits
    ? rightSides.columns.flatMap((b) => vectorsOfRows(b, 2).columns)
    : rightSides.columns;
  const solutions = yield* solveEach(factor, vectors, flags, show);

  const parts = solutions.map(({ x }) => x);
  const joined = (k: number): Float64Array =>
    rowsBetween({ complex: false, columns: parts.slice(2 * k, 2 * k + 2) }, 0, matrix.rows);
  const x = {
    complex: rightSides.complex,
    columns: splits ? rightSides.columns.map((_, k) => joined(k)) : parts,
  };
  const slowest = solutions.reduce((worst, next) => (next.iterations > worst.iterations ? next : worst));
  return { ...slowest, x, ...measure(system, x, flags.transpose) };
}
