import type { SumSettings } from "@farfield/fmm";
import { activeInstructionSet } from "@farfield/simd";
import { counted, describeMachine, report, secondsSinceStart, warn } from "../shared/report.js";
import type { CheckResult } from "./sample-check.js";
import { describeBoundary, type FullBoundary } from "./boundary.js";
import type { SumFlags } from "./run.js";

export interface SumOutcome {
  readonly points: number;
  readonly targets: number;
  readonly kernel: string;
  readonly dim: number;
  readonly boundary?: FullBoundary;
  readonly threads: number;
  /** The id of the run, on a cluster. */
  readonly run?: string;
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

export function reportSum(outcome: SumOutcome, options: SumFlags): void {
  const { points, targets, kernel, dim, boundary, threads, run, settings, energy, check } = outcome;
  const { eps, output } = options;
  const simd = activeInstructionSet();
  const seconds = { total: secondsSinceStart(), ...outcome.seconds };
  const error = check && Math.max(check.potential ?? 0, check.gradient ?? 0);
  const tolerance = `eps ${eps.toExponential()}`;
  if (settings.background !== undefined) {
    const charge = Number(settings.background.toPrecision(7));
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
    simd,
    threads,
    run: run ?? null,
    output: output ?? null,
  };
  const atTargets = options.targets === undefined ? "" : ` at ${counted(targets, "target")}`;
  const machine = describeMachine(threads, run, simd);
  report(
    options,
    { ...facts, seconds },
    {
      Sum: `${counted(points, "particle")}${atTargets}, ${kernel} kernel${dim === 3 ? "" : ` in ${dim}D`}, ${tolerance}`,
      Boundary: boundary && describeBoundary(boundary),
      Method: describeMethod(settings),
      Energy: describeEnergy(energy),
      Error: check && describeErrors(check),
      Time: `${seconds.compute.toFixed(2)} s computing (${machine}), ${seconds.total.toFixed(2)} s in all`,
      Output: output ?? "none; -o FILE saves the results",
    },
  );
}
