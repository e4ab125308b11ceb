import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { clusterRunner } from "../../packages/runtime/src/cluster/index.js";
import { Testbed } from "../../tools/src/soak/testbed.js";

export const toyWorker = [process.execPath, fileURLToPath(new URL("toy-worker.js", import.meta.url))];

/** BullMQ replaces a connection whose answer is a second late, as happens on a busy machine. */
export const RECONNECTIONS = 10;

/**
 * For a test whose premise a starved machine can break, as when a worker gets no core for a whole lock. The
 * faults that it looks for would fail every try.
 */
export const UNLESS_STARVED = { retry: 2 };

/** A pool for the toy tasks. What it warns of is in its `warnings`. */
export async function toyPool(bed, options = {}) {
  const warnings: string[] = [];
  const usual = { build: "toy", instructionSet: "wide", onWarning: (warning) => warnings.push(warning) };
  return Object.assign(await clusterRunner({ ...bed.address, ...usual, ...options }), { warnings });
}

/** Closes the thing when the test ends. */
export async function closing(opening) {
  const opened = await opening;
  onTestFinished(() => opened.close());
  return opened;
}

/** Toy workers and a pool, for the length of one test. */
export async function toyCluster(bedOptions = {}, poolOptions = {}) {
  const bed = await closing(Testbed.start({ workerCommand: toyWorker, ...bedOptions }));
  return { bed, pool: await closing(toyPool(bed, { minWorkers: bed.workers.length || 1, ...poolOptions })) };
}

/** Options of a run that call `act` when the first task of that name has finished. */
export function after(task, act) {
  let isDue = true;
  function onProgress(progress) {
    if (!isDue || progress.task !== task) return;
    isDue = false;
    act();
  }
  return { onProgress };
}
