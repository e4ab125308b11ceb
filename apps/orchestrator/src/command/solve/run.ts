import type { Job } from "@farfield/core";
import { vectorEncoder } from "@farfield/formats/matrices";
import { checkPlotPath } from "../../plot/file.js";
import { startEngine, type Engine } from "../engine/engine.js";
import type { Interruption } from "../shared/interruption.js";
import { withProgress, type ShowProgress } from "../shared/progress.js";
import { warn } from "../shared/report.js";
import { slowPathAdvice } from "../shared/slow-path.js";
import { checkOutputs, Staging } from "../shared/outputs.js";
import { Stopwatch } from "../shared/stopwatch.js";
import { planFactoring, type Factoring } from "./factoring.js";
import type { SolveFlags } from "./options.js";
import { solveSystem } from "./solutions.js";
import { reportSolve, type Phase, type SolveOutcome } from "./summary.js";
import { readSystem, type System } from "./system.js";

interface Setting {
  readonly system: System;
  readonly options: SolveFlags;
  readonly clock: Stopwatch<Phase>;
  readonly staging: Staging;
}

type Found = Pick<SolveOutcome, "factor" | "solutions">;

/** Factoring, solving and saving are one job, so that `resume` can take up any of them. */
function solveJob(
  factoring: Factoring,
  { system, options, clock, staging }: Setting,
  show?: ShowProgress,
): Job<Found> {
  return {
    name: "solve",
    *steps() {
      clock.enter("factor");
      const factor = yield* factoring.steps();
      clock.enter("solve");
      const solutions = yield* solveSystem(factor, system, options, show);
      clock.enter("write");
      if (options.save !== undefined) {
        const file = staging.open(options.save);
        yield* factor.save((chunk) => file.write(chunk));
      }
      return { factor: factor.properties, solutions };
    },
  };
}

function runJob(engine: Engine, factoring: Factoring, setting: Setting): Promise<Found> {
  return withProgress("Factoring", setting.options, (show) =>
    engine.run(solveJob(factoring, setting, show), (progress) => {
      if (setting.clock.phase === "factor") show?.(progress);
    }),
  );
}

export async function runSolve(
  path: string,
  options: SolveFlags,
  interruption: Interruption,
): Promise<void> {
  // Whatever can be refused is refused before a large file is read.
  const output =
    options.output === undefined
      ? undefined
      : { path: options.output, encode: vectorEncoder(options.output) };
  const { plot } = options;
  const inputs = [path, options.rhs, options.coordinates];
  if (plot !== undefined) checkPlotPath(plot, inputs);
  checkOutputs({ "--output": options.output, "--save": options.save, "--plot": plot }, inputs);
  const advice = slowPathAdvice();
  if (advice !== undefined) warn(advice);

  const clock = new Stopwatch<Phase>(["read", "analyze", "factor", "solve", "write"]);
  clock.enter("read");
  const system = await readSystem(path, options);
  clock.enter();
  const draw =
    plot === undefined ? undefined : (await import("./picture.js")).planPicture(plot, system, options);
  clock.enter("analyze");
  const factoring = planFactoring(system, options);
  clock.enter();

  // A saved factor is in this process, which therefore solves with it.
  const where = system.saved ? { trace: options.trace } : options;
  const engine = await startEngine(factoring.workload, where, interruption);
  const staging = new Staging(interruption);
  try {
    const found = await runJob(engine, factoring, { system, options, clock, staging });
    if (output) await staging.write(output.path, output.encode(found.solutions.x));
    await staging.commit();
    await draw?.(found);
    clock.enter();
    reportSolve({ ...found, engine, phases: clock.seconds }, options);
  } finally {
    staging.abort();
    await engine.close();
  }
}
