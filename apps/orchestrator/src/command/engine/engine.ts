import { availableParallelism } from "node:os";
import type { Job, RunOptions } from "@farfield/core";
import { runInline } from "@farfield/core/internal";
import { activeInstructionSet } from "@farfield/simd";
import type { TaskFamily } from "../../runners/registry.js";
import { counted } from "../../words.js";
import type { Interruption } from "../shared/interruption.js";
import type { EngineFlags } from "./flags.js";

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

async function startRunner(
  workload: Workload,
  flags: EngineFlags,
  interruption: Interruption,
): Promise<Engine> {
  if (flags.redis) return (await import("./on-cluster.js")).startClusterEngine(flags, interruption);
  const count = threadsFor(workload, flags.threads);
  if (count <= 1) return inline;
  const { threads } = await import("../../runners/threads.js");
  const runner = await threads({ count, kernelModule: flags.kernelModule }, workload.family);
  const signal = interruption.watch();
  return {
    threads: count,
    run: (job, onProgress) => runner.run(job, { signal, onProgress }),
    close: () => runner.close(),
  };
}

/** Chooses the runner for a problem. */
export async function startEngine(
  workload: Workload,
  flags: EngineFlags,
  interruption: Interruption,
): Promise<Engine> {
  const { trace } = flags;
  if (trace === undefined) return startRunner(workload, flags, interruption);
  const { withTrace } = await import("./trace.js");
  return withTrace(await startRunner(workload, flags, interruption), trace);
}

/** The keys of `--json` that say where a command ran. */
export function factsOf({ threads, runId }: Engine): { simd: string; threads: number; run: string | null } {
  return { simd: activeInstructionSet(), threads, run: runId ?? null };
}

/** As in "1.20 s computing (2 threads, avx2), 1.50 s in all". `parts` divide the time of computing. */
export function describeTime(
  { threads, runId }: Engine,
  seconds: { compute: number; total: number },
  parts?: string,
): string {
  const machine = `${runId ? `cluster run ${runId}` : counted(threads, "thread")}, ${activeInstructionSet()}`;
  const details = parts ? `${parts}; ${machine}` : machine;
  return `${seconds.compute.toFixed(2)} s computing (${details}), ${seconds.total.toFixed(2)} s in all`;
}
