import { availableParallelism } from "node:os";
import { runWorker } from "@farfield/runtime/cluster";
import { activeInstructionSet, availableInstructionSets } from "@farfield/simd";
import { destination, pino, stdTimeFunctions } from "pino";
import { buildId } from "../../runners/build-id.js";
import { loadKernels, loadTasks } from "../../runners/registry.js";
import { taskThread } from "../../runners/threads.js";
import { toConnectionOptions } from "../engine/flags.js";
import { makeHeapRoomy } from "../engine/roomy-heap.js";
import { slowPathAdvice } from "../shared/slow-path.js";
import type { WorkerFlags } from "./program.js";

const stopSignals = ["SIGTERM", "SIGINT"] as const;

/** FARFIELD_SIMD limits a worker to that instruction set and those below it. */
function offeredInstructionSets(): string[] {
  const available = availableInstructionSets();
  return available.slice(available.indexOf(activeInstructionSet()));
}

export async function runWorkerCommand(flags: WorkerFlags): Promise<void> {
  const connection = toConnectionOptions(flags);
  // The threads inherit it. A module that does not load stops the worker here, before it joins.
  process.env.FARFIELD_THREAD_KERNELS = await loadKernels(flags.kernelModule);
  makeHeapRoomy();
  const format = {
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level: string) => ({ level }) },
  };
  const log = pino({ level: flags.logLevel, ...format }, destination({ dest: 2, sync: true }));
  const advice = slowPathAdvice();
  if (advice !== undefined) log.warn(advice);

  const stop = new AbortController();
  function onSignal(): void {
    // A second signal then ends it at once.
    for (const name of stopSignals) process.off(name, onSignal);
    stop.abort();
  }
  for (const name of stopSignals) process.on(name, onSignal);

  await runWorker({
    ...connection,
    threads: flags.threads ?? availableParallelism(),
    lockSeconds: flags.lock,
    idleExitSeconds: flags.idleExit,
    build: buildId(),
    instructionSets: offeredInstructionSets(),
    taskNames: (await loadTasks()).map((task) => task.name),
    workerFile: taskThread,
    signal: stop.signal,
    log,
  });
}
