import type { TaskContext } from "@farfield/core/internal";
import { coulomb, sum } from "@farfield/fmm";
import { fmmTasks } from "@farfield/fmm/internal";
import { generate, type Input } from "./input.js";
import { timed } from "./statistics.js";

/**
 * Does some work, and returns the seconds of each partition's tasks, which are those that make or take its subtree.
 * Each task runs `repeats` times in a row, and the least time counts. Otherwise the first partition would be charged
 * for the operators and work buffers, which every worker makes once.
 */
function timePartitions(work: () => void, repeats: number): number[] {
  const times = new Map<unknown, number>();
  const originals = fmmTasks.map((task) => ({ ...task }));
  for (const task of fmmTasks) {
    const { run } = task;
    function timedRun(input: never, context: TaskContext): unknown {
      const runs = Array.from({ length: repeats }, () => timed(() => run(input, context)));
      const seconds = Math.min(...runs.map((one) => one.seconds));
      const { result } = runs[repeats - 1];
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

/** The time that each partition of a sum at 1e-6 takes. */
export function partitionSeconds(input: Input, partitions: number, repeats: number): number[] {
  const given = { kernel: coulomb(), ...generate(input), eps: 1e-6, partitions };
  return timePartitions(() => sum(given), Math.max(3, repeats));
}
