import { createContext, type TaskContext } from "@farfield/core/internal";
import { coulomb, sum } from "@farfield/fmm";
import { fmmTasks } from "@farfield/fmm/internal";
import { timed } from "../harness/statistics.js";
import { generate, type Input } from "../sums/input.js";

/** Does some work, and returns the seconds of each partition's tasks, which are those that make or take its subtree. */
function timePartitions(work: () => void, { scratch }: TaskContext): number[] {
  const times = new Map<unknown, number>();
  const originals = fmmTasks.map((task) => ({ ...task }));
  for (const task of fmmTasks) {
    const { run } = task;
    function timedRun(input: never, context: TaskContext): unknown {
      const { seconds, result } = timed(() => run(input, { ...context, scratch }));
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

/**
 * The least time that each partition takes in several sums at 1e-6. One sum would charge its first partitions for
 * compiling, operators and buffers, which every worker needs once, and others for whatever else the machine was doing.
 */
export function partitionSeconds(input: Input, partitions: number, repeats: number): number[] {
  const given = { kernel: coulomb(), ...generate(input), eps: 1e-6, partitions };
  // A worker keeps its work buffers from one sum to the next.
  const worker = createContext();
  const sums = Array.from({ length: Math.max(3, repeats) }, () => timePartitions(() => sum(given), worker));
  return sums[0].map((_, p) => Math.min(...sums.map((times) => times[p])));
}
