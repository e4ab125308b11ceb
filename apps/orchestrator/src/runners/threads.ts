import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import type { Runner } from "@farfield/core";
import { checkOptions } from "@farfield/core/internal";
import { threadRunner } from "@farfield/runtime";
import { activeInstructionSet } from "@farfield/simd";
import type { ThreadsOptions } from "./pools.js";
import { loadKernels, type TaskFamily } from "./registry.js";

export const taskThread = pathToFileURL(createRequire(import.meta.url).resolve("#task-thread"));

/** The threads compute with the caller's instruction set. They start sooner if they serve only one `family`. */
export async function threads(options: ThreadsOptions = {}, family?: TaskFamily): Promise<Runner> {
  checkOptions("options", options, ["count", "kernelModule"]);
  const { count = availableParallelism() } = options;
  const env = {
    FARFIELD_SIMD: activeInstructionSet(),
    FARFIELD_THREAD_TASKS: family ?? "",
    FARFIELD_THREAD_KERNELS: await loadKernels(options.kernelModule),
  };
  return threadRunner({ count, workerFile: taskThread, env });
}
