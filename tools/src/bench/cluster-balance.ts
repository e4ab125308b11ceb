import type { TaskContext } from "@farfield/core/internal";
import { coulomb, sum } from "@farfield/fmm";
import { fmmTasks } from "@farfield/fmm/internal";
import { generate, type Input } from "./input.js";
import { timed } from "./statistics.js";

/** Does some work, and returns the seconds of each partition's tasks, which are those that make or take its subtree. */
function timePartitions(work: () => void): number[] {
  const times = new Map<unknown, number>();
  const originals = fmmTasks.map((task) => ({ ...task }));
  for (const task of fmmTasks) {
    const { run } = task;
    function timedRun(input: never, context: TaskContext): unknown {
      const { seconds, result } = timed(() => run(input, context));
      const { subtree } = { ...(input as object), ...(result as object) } as { subtree?: unknown };
      if (subtree) times.set(subtree, (times.get(subtree) ?? 0) + seconds);
      return result;
    }
    Object.assign(task, { run: timedRun });
  }
  try {
    work();
    return [...times.values()];
  } finally {
    fmmTasks.forEach((task, i) => Object.assign(task, originals[i]));
  }
}

/** The time that each partition of a sum at 1e-6 takes: the least of some runs, since each is a short moment. */
export function partitionSeconds(input: Input, partitions: number, repeats: number): number[] {
  const given = { kernel: coulomb(), ...generate(input), eps: 1e-6, partitions };
  const runs = Array.from({ length: Math.max(2, repeats) }, () => timePartitions(() => sum(given)));
  return runs[0].map((_, p) => Math.min(...runs.map((times) => times[p])));
}
