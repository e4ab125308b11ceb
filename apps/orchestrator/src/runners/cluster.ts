import type { Runner } from "@farfield/core";
import { checkOptions } from "@farfield/core/internal";
import { clusterRunner, type Resumable } from "@farfield/runtime/cluster";
import { activeInstructionSet } from "@farfield/simd";
import { buildId } from "./build-id.js";
import type { ClusterOptions } from "./pools.js";
import { loadKernels } from "./registry.js";

/** The workers compute with the caller's build and instruction set. A command's first run is resumable. */
export function connectCluster(
  options: ClusterOptions & { readonly maxWorkers?: number },
  resumable?: Resumable,
): Promise<Runner> {
  return clusterRunner({ ...options, resumable, build: buildId(), instructionSet: activeInstructionSet() });
}

export async function cluster(options: ClusterOptions): Promise<Runner> {
  checkOptions("options", options, [
    "redis",
    "store",
    "timeoutSeconds",
    "minWorkers",
    "kernelModule",
    "onWarning",
  ]);
  const { kernelModule, ...connection } = options;
  await loadKernels(kernelModule);
  return connectCluster(connection);
}
