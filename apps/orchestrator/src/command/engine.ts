import { availableParallelism } from "node:os";
import type { Job, RunOptions } from "@farfield/core";
import { runInline } from "@farfield/core/internal";
import { activeInstructionSet } from "@farfield/simd";
import type { RunFlags } from "./cluster-flags.js";
import type { Interruption } from "./interruption.js";
import type { ReportOptions } from "./report.js";

export interface EngineOptions extends RunFlags, ReportOptions {
  /** The most threads to use. Default: the cores that this process may use. */
  readonly threads?: number;
}

/** Where a command's jobs run. */
export interface Engine {
  /** Of this process, and so none on a cluster. */
  readonly threads: number;
  /** The id of its run on a cluster. */
  readonly runId?: string;
  readonly run: <Result>(job: Job<Result>, onProgress?: RunOptions["onProgress"]) => Promise<Result>;
  readonly close: () => Promise<void>;
}

export const inline: Engine = {
  threads: 1,
  run: (job, onProgress) => new Promise((resolve) => resolve(runInline(job, onProgress))),
  close: () => Promise.resolve(),
};

/** The points that a thread needs, to win back the time that it takes to start and to warm up. */
function pointsPerThread(): number {
  return activeInstructionSet() === "js" ? 5_000 : 30_000;
}

/** Chooses the runner for a problem of so many points. */
export async function startEngine(
  points: number,
  options: EngineOptions,
  interruption: Interruption,
): Promise<Engine> {
  if (options.redis) return (await import("./cluster-engine.js")).startClusterEngine(options, interruption);
  const count = Math.min(options.threads ?? availableParallelism(), Math.floor(points / pointsPerThread()));
  if (count <= 1) return inline;
  const { threads } = await import("../threads.js");
  const runner = await threads({ count });
  const signal = interruption.watch();
  return {
    threads: count,
    run: (job, onProgress) => runner.run(job, { signal, onProgress }),
    close: () => runner.close(),
  };
}
