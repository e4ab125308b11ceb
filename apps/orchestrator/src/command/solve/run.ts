import type { Job } from "@farfield/core";
import { vectorEncoder } from "@farfield/formats/matrices";
import { startEngine, type Engine } from "../engine/engine.js";
import type { Interruption } from "../shared/interruption.js";
import { checkOutputs, writeOutputs, type Staging } from "../shared/outputs.js";
import { withProgress, type ShowProgress } from "../shared/progress.js";
import { warnOfSlowPath } from "../shared/slow-path.js";
import { Stopwatch } from "../shared/stopwatch.js";
import { planFactoring, type Factoring } from "./factoring.js";
import type { SolveFlags } from "./program.js";
import { solveSystem } from "./solutions.js";
import { reportSolve, type Phase, type SolveOutcome } from "./summary.js";
import { readSystem, type System } from "./system.js";

interface Setting {
  readonly system: System;
  readonly flags: SolveFlags;
  readonly clock: Stopwatch<Phase>;
  readonly staging: Staging;
}

type Found = Pick<SolveOutcome, "factor" | "solutions">;

/** Factoring, solving and saving are one job, so that `resume` can take up any of them. */
function solveJob(
  factoring: Factoring,
  { system, flags, clock, staging }: Setting,
  show?: ShowProgress,
): Job<Found> {
  return {
    name: "solve",
    *steps() {
      clock.enter("factor");
      const factor = yield* factoring.steps();
      clock.enter("solve");
      const solutions = yield* solveSystem(factor, system, flags, show);
      clock.enter("write");
      if (flags.save !== undefined) {
        const file = staging.open(flags.save);
        yield* factor.save((chunk) => file.write(chunk));
      }
      return { factor: factor.properties, solutions };
    },
  };
}

function runJob(engine: Engine, factoring: Factoring, setting: Setting): Promise<Found> {
  return withProgress("Factoring", setting.flags, (show) =>
    engine.run(solveJob(factoring, setting, show), (progress) => {
      if (setting.clock.phase === "factor") show?.(progress);
    }),
  );
}

export async function runSolve(path: string, flags: SolveFlags, interruption: Interruption): Promise<void> {
  // Whatever can be refused is refused before a large file is read.
  const { output, save, plot, trace } = flags;
  const file = output === undefined ? undefined : { path: output, encode: vectorEncoder(output) };
  checkOutputs({ output, save, plot, trace }, [path, flags.rhs, flags.coordinates]);
  warnOfSlowPath();

  const clock = new Stopwatch<Phase>(["read", "analyze", "factor", "solve", "write"]);
  clock.enter("read");
  const system = await readSystem(path, flags);
  clock.enter();
  const draw =
    plot === undefined ? undefined : (await import("./picture.js")).planPicture(plot, system, flags);
  clock.enter("analyze");
  const factoring = planFactoring(system, flags);
  clock.enter();

  // A saved factor is in this process, which therefore solves with it.
  const where = system.saved ? { trace } : flags;
  const engine = await startEngine(factoring.workload, where, interruption);
  try {
    const found = await writeOutputs(interruption, async (staging) => {
      const solved = await runJob(engine, factoring, { system, flags, clock, staging });
      if (file) await staging.write(file.path, file.encode(solved.solutions.x));
      return solved;
    });
    await draw?.(found);
    clock.enter();
    reportSolve({ ...found, engine, phases: clock.seconds }, flags);
  } finally {
    await engine.close();
  }
}
