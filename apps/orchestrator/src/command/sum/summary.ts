import type { SumSettings } from "@farfield/fmm";
import { counted, rounded } from "../../words.js";
import { describeTime, factsOf, type Engine } from "../engine/engine.js";
import { report, warn } from "../shared/report.js";
import { secondsSinceStart } from "../shared/stopwatch.js";
import { describeBoundary } from "./boundary.js";
import type { Problem } from "./problem.js";
import type { SumFlags } from "./program.js";
import type { CheckResult } from "./sample-check.js";

export interface SumOutcome {
  readonly problem: Problem;
  readonly engine: Engine;
  readonly settings: SumSettings;
  /** A complex one is its real and imaginary parts. */
  readonly energy?: number | readonly [number, number];
  readonly check?: CheckResult;
  readonly seconds: { readonly compute: number };
}

function describeErrors(check: CheckResult): string {
  const errors = (["potential", "gradient", "hessian"] as const).flatMap((name) => {
    const scale = check.cancelled.includes(name) ? " (cancels; relative to charges of random sign)" : "";
    return check[name] === undefined ? [] : [`${name} ${check[name].toExponential(1)}${scale}`];
  });
  return `${errors.join(", ")}, measured at ${counted(check.targets, "target")}`;
}

function describeMethod({ method, order, leafSize, partitions }: SumSettings): string {
  if (method === "direct") return "direct sum";
  return `fast multipole, order ${order}, leaf size ${leafSize}, ${counted(partitions, "partition")}`;
}

function describeEnergy(energy: SumOutcome["energy"]): string | undefined {
  if (typeof energy !== "object") return energy?.toPrecision(12);
  const [real, imaginary] = energy;
  return `${real.toPrecision(12)} ${imaginary < 0 ? "-" : "+"} ${Math.abs(imaginary).toPrecision(12)}i`;
}

export function reportSum(outcome: SumOutcome, flags: SumFlags): void {
  const { problem, engine, settings, energy, check } = outcome;
  const { dim, boundary, sources } = problem;
  const [points, targets, kernel] = [sources.count, (problem.targets ?? sources).count, problem.kernel.name];
  const { eps, output } = flags;
  const seconds = { total: secondsSinceStart(), ...outcome.seconds };
  const error = check && Math.max(check.potential ?? 0, check.gradient ?? 0);
  const tolerance = `eps ${eps.toExponential()}`;
  if (settings.background !== undefined) {
    const charge = rounded(settings.background, 7);
    warn(`the charges add up to ${-charge}; a uniform background of ${charge} makes the cell neutral`);
  }
  if (check?.ok === false) warn(`the error in the sample exceeds ${tolerance}: ${describeErrors(check)}`);

  const measured = { energy: energy ?? null, error: error ?? null, check: check ?? null };
  const facts = {
    points,
    targets,
    kernel,
    dim,
    boundary: boundary ?? null,
    eps,
    ...measured,
    settings,
    ...factsOf(engine),
    output: output ?? null,
  };
  const atTargets = flags.targets === undefined ? "" : ` at ${counted(targets, "target")}`;
  report(
    flags,
    { ...facts, seconds },
    {
      Sum: `${counted(points, "particle")}${atTargets}, ${kernel} kernel${dim === 3 ? "" : ` in ${dim}D`}, ${tolerance}`,
      Boundary: boundary && describeBoundary(boundary),
      Method: describeMethod(settings),
      Energy: describeEnergy(energy),
      Error: check && describeErrors(check),
      Time: describeTime(engine, seconds),
      Output: output ?? "none; -o FILE saves the results",
    },
  );
}
