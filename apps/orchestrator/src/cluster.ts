import type { Runner } from "@farfield/core";
import { checkOptions } from "@farfield/core/internal";
import type { ConnectionOptions, Resumable } from "@farfield/runtime/cluster";
import { activeInstructionSet } from "@farfield/simd";

export interface ClusterOptions extends ConnectionOptions {
  /** The first run starts once this many workers are there, so that all get their share. The default is 1. */
  readonly minWorkers?: number;
}

/** The same as {@link cluster}, for commands, whose first run can be resumed. */
export async function connectCluster(options: ClusterOptions, resumable?: Resumable): Promise<Runner> {
  // Loaded here, so that programs without a cluster load no Redis client.
  const { clusterRunner } = await import("@farfield/runtime/cluster");
  const { buildId } = await import("./build.js");
  return clusterRunner({ ...options, resumable, build: buildId(), instructionSet: activeInstructionSet() });
}

/**
 * A pool of the processes that run `farfield worker` on the same Redis. They compute with the caller's build and
 * instruction set, and give the same bits as the caller would. It keeps the process alive until it is closed.
 */
export async function cluster(options: ClusterOptions): Promise<Runner> {
  checkOptions("options", options, ["redis", "store", "timeoutSeconds", "minWorkers", "onWarning"]);
  return connectCluster(options);
}
