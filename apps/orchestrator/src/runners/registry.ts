import { resolve } from "node:path";
import type { Task } from "@farfield/core/internal";

/** Every task that threads and cluster workers will run, by package. */
const registry = {
  fmm: async () => (await import("@farfield/fmm/internal")).fmmTasks,
  factorization: async () => (await import("@farfield/factorization/internal")).factorizationTasks,
  boundary: async () => (await import("@farfield/boundary/internal")).boundaryTasks,
};

export type TaskFamily = keyof typeof registry;

/** Registers the kernels of a module in this thread, and returns the path by which other threads find it, or "". */
export async function loadKernels(path: string | undefined): Promise<string> {
  if (path === undefined) return "";
  await (await import("./kernel-module.js")).registerKernelModule(path);
  return resolve(path);
}

/** The tasks of one family, or of all. Each takes a thread about a tenth of a second to load. */
export async function loadTasks(family?: string): Promise<Task[]> {
  const chosen = Object.entries(registry).filter(([name]) => !family || name === family);
  // A family includes the tasks of those that it calls.
  return [...new Set((await Promise.all(chosen.map(([, load]) => load()))).flat())];
}
