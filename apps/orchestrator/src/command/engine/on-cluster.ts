import { FarfieldError } from "@farfield/core";
import { connectCluster } from "../../runners/cluster.js";
import type { Interruption } from "../shared/interruption.js";
import type { Engine } from "./engine.js";
import { toConnectionOptions, type EngineFlags } from "./flags.js";
import { makeHeapRoomy } from "./roomy-heap.js";

/** Runs a command's jobs on a cluster. The first can be resumed if the command is killed. */
export async function startClusterEngine(flags: EngineFlags, interruption: Interruption): Promise<Engine> {
  makeHeapRoomy();
  let runId: string | undefined;
  function onStart(id: string): void {
    runId = id;
    const event = flags.run?.id === undefined ? "has started" : "has been taken over";
    if (!flags.quiet) console.error(`Run ${id} ${event}. If this command is killed: farfield resume ${id}`);
  }
  // A scheduler's time limit or a closed terminal is no wish to lose the work, as Ctrl-C is.
  const keep = (): boolean => interruption.caught !== undefined && interruption.caught !== "SIGINT";
  const options = {
    ...toConnectionOptions(flags),
    minWorkers: flags.minWorkers,
    maxWorkers: flags.maxWorkers,
  };
  const runner = await connectCluster(options, flags.run && { ...flags.run, onStart, keep });
  const signal = interruption.watch();
  let isFirst = true;
  return {
    threads: 0,
    get runId() {
      return runId;
    },
    async run(job, onProgress) {
      const isResumable = isFirst;
      isFirst = false;
      try {
        return await runner.run(job, { signal, onProgress });
      } catch (cause) {
        const isStopped = cause instanceof FarfieldError && cause.code === "CANCELLED" && keep();
        if (!isStopped || !isResumable || runId === undefined) throw cause;
        const message = `stopped by ${interruption.caught}. The run is kept: farfield resume ${runId}`;
        throw new FarfieldError("CANCELLED", message, { cause });
      }
    },
    close: () => runner.close(),
  };
}
