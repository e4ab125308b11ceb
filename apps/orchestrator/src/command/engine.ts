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

/**
 * Each thread takes most of a second of processor time to start and to compile its code, and needs enough points
 * to win that back. A count that the user gave is cut only where threads plainly cannot pay.
 */
function threadsFor(points: number, asked: number | undefined): number {
  if (asked !== undefined) return Math.min(asked, Math.floor(points / 10_000));
  const pointsPerThread = activeInstructionSet() === "js" ? 10_000 : 125_000;
  return Math.min(availableParallelism(), Math.floor(points / pointsPerThread));
}

/** Chooses the runner for a problem of so many points. */
export async function startEngine(
  points: number,
  options: EngineOptions,
  interruption: Interruption,
): Promise<Engine> {
  if (options.redis) return (await import("./cluster-engine.js")).startClusterEngine(options, interruption);
  const count = threadsFor(points, options.threads);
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
