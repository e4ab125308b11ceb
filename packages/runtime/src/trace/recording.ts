// What a trace keeps of a run: its task graph, and when and where each call ran. Times are seconds from its start.
import { z } from "zod";

const index = z.int().min(0);
const amount = z.number().min(0).max(1e15);

const value = z.object({
  /** The call that makes it. A supply has none, and has the seconds that loading it takes. */
  call: index.optional(),
  seconds: amount.optional(),
  bytes: amount,
  resident: z.boolean().optional(),
  kept: z.boolean().optional(),
});

const call = z.object({
  task: z.string().max(200),
  share: amount,
  reads: z.array(index),
  /** Of its input without the reads, which the job's own process sends with every order. */
  inputBytes: amount,
});

const execution = z.object({
  call: index,
  /** Its position in `processes`. */
  process: index,
  thread: index,
  /** The clocks of two machines may differ, so it may even be negative. */
  start: z.number(),
  seconds: amount,
});

const stage = z.object({
  start: amount,
  /** The job's own time: before it asks for the values, and in receiving them. */
  ownSeconds: amount,
  receiveSeconds: amount,
  demands: z.array(index),
});

interface Graph {
  readonly values: readonly z.infer<typeof value>[];
  readonly calls: readonly z.infer<typeof call>[];
}

/** Whether each call's resident inputs stem from one call, so that some worker has them all. */
function canBePlaced({ values, calls }: Graph): boolean {
  const founders: number[] = [];
  return calls.every(({ reads }, at) => {
    const makers = reads.flatMap((id) => (values.at(id)?.resident ? (values[id].call ?? []) : []));
    const [founder = at, ...others] = new Set(makers.map((maker) => founders[maker]));
    founders.push(founder);
    return others.length === 0;
  });
}

export const recordingSchema = z
  .object({
    seconds: amount,
    /** The job's own, and then the workers of a cluster. */
    processes: z.array(z.object({ name: z.string(), peakBytes: amount })).min(1),
    values: z.array(value),
    /** Each comes after those that it reads from. */
    calls: z.array(call),
    executions: z.array(execution),
    stages: z.array(stage),
  })
  .refine(({ processes, values, calls, executions, stages }) => {
    // This runs even if a number has failed its own check, so an id may be negative.
    const isMadeBefore = (id: number, end: number): boolean => id in values && (values[id].call ?? -1) < end;
    return (
      values.every((_, id) => isMadeBefore(id, calls.length)) &&
      calls.every(({ reads }, at) => reads.every((id) => isMadeBefore(id, at))) &&
      stages.every(({ demands }) => demands.every((id) => id < values.length)) &&
      executions.every((one) => one.call < calls.length && one.process < processes.length)
    );
  }, "it names a value, a call or a process that it does not have")
  .refine(canBePlaced, "a call reads values that stay on different workers");

export type Recording = z.infer<typeof recordingSchema>;
