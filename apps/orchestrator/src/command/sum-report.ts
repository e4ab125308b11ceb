import type { SumSettings } from "@farfield/fmm";
import { activeInstructionSet } from "@farfield/simd";
import { counted, describeMachine, report, secondsSinceStart, warn } from "./report.js";
import type { CheckResult } from "./sample-check.js";
import type { SumOptions } from "./sum.js";

export interface SumOutcome {
  readonly points: number;
  readonly targets: number;
  readonly threads: number;
  /** The id of the run, on a cluster. */
  readonly run?: string;
  readonly settings: SumSettings;
  readonly energy?: number;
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

export function reportSum(outcome: SumOutcome, options: SumOptions): void {
  const { points, targets, threads, run, settings, energy, check } = outcome;
  const { kernel, eps, output } = options;
  const simd = activeInstructionSet();
  const seconds = { total: secondsSinceStart(), ...outcome.seconds };
  const error = check && Math.max(check.potential ?? 0, check.gradient ?? 0);
  const tolerance = `eps ${eps.toExponential()}`;
  if (check?.ok === false) warn(`the error in the sample exceeds ${tolerance}: ${describeErrors(check)}`);

  const measured = { energy: energy ?? null, error: error ?? null, check: check ?? null };
  const facts = {
    points,
    targets,
    kernel,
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
      Sum: `${counted(points, "particle")}${atTargets}, ${kernel} kernel, ${tolerance}`,
      Method: describeMethod(settings),
      Energy: energy?.toPrecision(12),
      Error: check && describeErrors(check),
      Time: `${seconds.compute.toFixed(2)} s computing (${machine}), ${seconds.total.toFixed(2)} s in all`,
      Output: output ?? "none; -o FILE saves the results",
    },
  );
}
