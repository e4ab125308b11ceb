import { fileURLToPath } from "node:url";
import type { Progress } from "@farfield/core";
import { runInline, type Random } from "@farfield/core/internal";
import { clusterStatus } from "@farfield/runtime/cluster";
import { Child, until } from "./child.js";
import { faults, type FaultName } from "./faults.js";
import { hashedSum, resumablePool, type PoolSpec, type SumSpec } from "./sum.js";
import type { Testbed } from "./testbed.js";

/** A run that takes longer counts as hung. */
const HANG_SECONDS = 100;

// By way of dist, so that it is also found when the tests run this file from its source.
const doomedOrchestrator = fileURLToPath(new URL("../../dist/soak/doomed-orchestrator.js", import.meta.url));

/** A sum and what goes wrong during it. A moment is the name of a task, and comes when the first such has finished. */
export interface Trial {
  readonly sum: SumSpec;
  /** The moment at which a first orchestrator is killed. The faults then befall the one that resumes its run. */
  readonly killAt?: string;
  readonly faults: readonly { readonly name: FaultName; readonly at: string }[];
}

export interface Verdict {
  /** Whether the result has the bits of the inline run. */
  readonly isRight: boolean;
  /** How many of the faults were set off before the run ended. */
  readonly struck: number;
  /** The calls that were finished when the first orchestrator died, and how many of them were run again. */
  readonly inherited: number;
  readonly redone: number;
  readonly warnings: readonly string[];
}

/** The names of a sum's tasks, in the order in which they first finish. */
export function phasesOf(sum: SumSpec): string[] {
  const phases = new Set<string>();
  runInline(hashedSum(sum), ({ task }) => phases.add(task));
  return [...phases];
}

/** The calls of a run that the workers have logged as done, as often as they were. */
function loggedCalls(bed: Testbed, run: string | undefined): string[] {
  const records = bed.workers.flatMap((worker) => worker.records);
  return records
    .filter((record) => record.msg === "task done" && record.run === run)
    .map(({ call }) => String(call));
}

/** Returns the id of the run that it leaves, and the numbers of the calls in its journal. */
async function killOrchestrator(
  bed: Testbed,
  pool: PoolSpec,
  sum: SumSpec,
  at: string,
): Promise<[string, string[]]> {
  const child = new Child([process.execPath, doomedOrchestrator, JSON.stringify({ pool, sum, at })]);
  const [, id] = await child.printed(/^run (\w+)$/m);
  await until("the first orchestrator to die", () => !child.isRunning);
  if ((await child.ended) !== "SIGKILL")
    throw new Error(`the first orchestrator was not killed:\n${child.output}`);
  const journal = await bed.servers[0].client.hgetall(`farfield:run:${id}:journal`);
  return [id, Object.keys(journal).filter((call) => journal[call].includes('"worker"'))];
}

/** Runs a trial. Rejects if the run fails or hangs. */
export async function runTrial(bed: Testbed, trial: Trial, random: Random): Promise<Verdict> {
  const { sum, killAt } = trial;
  const spec = { ...bed.address, minWorkers: bed.liveWorkers.length };
  await until("the workers", async () => (await clusterStatus(spec)).workers.length === spec.minWorkers);
  const [id, inherited] = killAt ? await killOrchestrator(bed, spec, sum, killAt) : [undefined, []];

  // One fault at a time: the next is set off by the first task to finish once its moment has come.
  const due = [...trial.faults];
  const seen = new Set<string>();
  let raging: Promise<void> | undefined;
  function onProgress({ task }: Progress): void {
    seen.add(task);
    const index = due.findIndex(({ at }) => seen.has(at));
    if (raging || index < 0) return;
    raging = faults[due.splice(index, 1)[0].name](bed, random).then(() => (raging = undefined));
  }

  const warnings: string[] = [];
  const pool = await resumablePool(spec, { id, recipe: sum }, (warning) => warnings.push(warning));
  try {
    const found = await pool.run(hashedSum(sum), {
      onProgress,
      signal: AbortSignal.timeout(1000 * HANG_SECONDS),
    });
    const calls = loggedCalls(bed, id);
    return {
      isRight: found === runInline(hashedSum(sum)),
      struck: trial.faults.length - due.length,
      inherited: inherited.length,
      redone: inherited.filter((call) => calls.indexOf(call) !== calls.lastIndexOf(call)).length,
      warnings,
    };
  } finally {
    await Promise.all([raging, pool.close()]);
  }
}
