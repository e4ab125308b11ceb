import type { FactorProperties } from "@farfield/factorization";
import { counted, describeBytes, rounded } from "../../words.js";
import { describeTime, factsOf, type Engine } from "../engine/engine.js";
import { report, warn } from "../shared/report.js";
import { secondsSinceStart } from "../shared/stopwatch.js";
import type { SolveFlags } from "./program.js";
import type { Solutions } from "./solutions.js";

export type Phase = "read" | "analyze" | "factor" | "solve" | "write";

export interface SolveOutcome {
  readonly factor: FactorProperties;
  readonly solutions: Solutions;
  readonly engine: Engine;
  readonly phases: Readonly<Record<Phase, number>>;
}

const KINDS = { cholesky: "Cholesky", ldl: "LDL", lu: "LU" };

function describeMatrix({ matrix, size, complex, symmetry, inertia }: FactorProperties): string {
  const form = { symmetric: "symmetric", hermitian: "Hermitian", general: "unsymmetric" }[symmetry];
  const entries = counted(matrix.rowIndices.length, "entry", "entries");
  const definite = inertia?.positive === size ? ", positive definite" : "";
  return `${counted(size, "unknown")}, ${entries}, ${complex ? "complex" : "real"} ${form}${definite}`;
}

function describeFactor({ method, kind, details, factorBytes }: FactorProperties): string {
  const eps = method === "hif" ? ` at eps ${Number(details.eps).toExponential()}` : "";
  return `${method} ${KINDS[kind]}${eps}, ${describeBytes(factorBytes)}`;
}

function describeDeterminant({ logDet, inertia, method }: FactorProperties): string {
  const signs = inertia?.negative
    ? `, inertia ${inertia.positive} positive and ${inertia.negative} negative`
    : "";
  return `log |det| ${rounded(logDet, 12)}${signs}${method === "hif" ? ", of the compressed factor" : ""}`;
}

function describeSolution(
  { x, solver, iterations, residual, backwardError }: Solutions,
  { rhs }: SolveFlags,
): string {
  const work =
    solver === "refinement"
      ? counted(iterations, "refinement")
      : counted(iterations, `${solver.toUpperCase()} iteration`);
  const several = x.columns.length > 1 ? `the worst of ${x.columns.length}: ` : "";
  const errors = `residual ${residual.toExponential(1)}, backward error ${backwardError.toExponential(1)}`;
  return `${rhs === undefined ? "for b = A·1: " : several}${errors}, after ${work}`;
}

export function reportSolve({ factor, solutions, engine, phases }: SolveOutcome, flags: SolveFlags): void {
  const { size, complex, symmetry, method, kind, logDet, detPhase, inertia, factorEntries, factorBytes } =
    factor;
  const { x, residuals, ...figures } = solutions;
  const { output, save } = flags;
  if (factor.details.lostDefiniteness) {
    warn(
      "compression made the factor indefinite, so it has pivoted blocks and GMRES was used; a smaller --eps avoids that",
    );
  }
  const compute = phases.analyze + phases.factor + phases.solve;
  const seconds = { total: secondsSinceStart(), compute, ...phases };
  const facts = {
    size,
    entries: factor.matrix.rowIndices.length,
    complex,
    symmetry,
    method,
    kind,
    details: factor.details,
    factorEntries,
    factorBytes,
    logAbsDet: logDet,
    detPhase,
    inertia: inertia ?? null,
    rightHandSides: x.columns.length,
    ...figures,
    ...factsOf(engine),
    output: output ?? null,
    saved: save ?? null,
    seconds,
  };
  const parts = (["analyze", "factor", "solve"] as const).map(
    (phase) => `${phase} ${phases[phase].toFixed(2)}`,
  );
  report(flags, facts, {
    Matrix: describeMatrix(factor),
    Factor: describeFactor(factor),
    Determinant: describeDeterminant(factor),
    Solution: describeSolution(solutions, flags),
    Time: describeTime(engine, seconds, parts.join(", ")),
    Output: output ?? "none; -o FILE saves the solution",
    Saved: save,
  });
}
