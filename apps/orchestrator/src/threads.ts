import { availableParallelism } from "node:os";
import type { Runner } from "@farfield/core";
import { checkOptions } from "@farfield/core/internal";
import { threadRunner } from "@farfield/runtime";
import { activeInstructionSet } from "@farfield/simd";
import type { ThreadsOptions } from "./pools.js";

export const taskThread = new URL("./task-thread.js", import.meta.url);

/** The threads compute with the caller's instruction set. */
export async function threads(options: ThreadsOptions = {}): Promise<Runner> {
  checkOptions("options", options, ["count"]);
  const { count = availableParallelism() } = options;
  return threadRunner({ count, workerFile: taskThread, env: { FARFIELD_SIMD: activeInstructionSet() } });
}
