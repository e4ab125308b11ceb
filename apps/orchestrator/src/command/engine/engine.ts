import { availableParallelism } from "node:os";
import type { Job, RunOptions } from "@farfield/core";
import { runInline } from "@farfield/core/internal";
import type { TaskFamily } from "../../runners/registry.js";
import type { RunFlags } from "./flags.js";
import type { Interruption } from "../shared/interruption.js";
import type { ReportFlags } from "../shared/report.js";

export interface EngineFlags extends RunFlags, ReportFlags {
  /** The most threads to use. Default: the cores that this process may use. */
  readonly threads?: number;
  /** A module of kernels, which each thread loads too. */
  readonly kernelModule?: string;
  /** Where to write the timeline of its tasks. */
  readonly trace?: string;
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

/** What a problem asks of threads. Each takes most of a second of processor time to start and to compile. */
export interface Workload {
  readonly family: TaskFamily;
  /** The threads that would win that back, which caps the default. */
  readonly paying: number;
  /** A count that the user gave is cut only to this, where more threads plainly cannot pay. */
  readonly most: number;
}

function threadsFor({ paying, most }: Workload, asked: number | undefined): number {
  return Math.floor(asked === undefined ? Math.min(availableParallelism(), paying) : Math.min(asked, most));
}

/** Chooses the runner for a problem. */
export async function startEngine(
  workload: Workload,
  options: EngineFlags,
  interruption: Interruption,
): Promise<Engine> {
  const { trace } = options;
  if (trace === undefined) return startRunner(workload, options, interruption);
  const { withTrace } = await import("./trace.js");
  return withTrace(await startRunner(workload, options, interruption), trace);
}

async function startRunner(
  workload: Workload,
  options: EngineFlags,
  interruption: Interruption,
): Promise<Engine> {
  if (options.redis) return (await import("./on-cluster.js")).startClusterEngine(options, interruption);
  const count = threadsFor(workload, options.threads);
  if (count <= 1) return inline;
  const { threads } = await import("../../runners/threads.js");
  const runner = await threads({ count, kernelModule: options.kernelModule }, workload.family);
  const signal = interruption.watch();
  return {
    threads: count,
    run: (job, onProgress) => runner.run(job, { signal, onProgress }),
    close: () => runner.close(),
  };
}
