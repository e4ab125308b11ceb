import { FITS_IN_ORDER, TINY, WORTH_COPYING } from "../cluster/protocol/sizes.js";
import type { Recording } from "./recording.js";

/** What a run took, measured or predicted. */
export interface Usage {
  readonly seconds: number;
  /** For each thread that ran tasks, its seconds in each. */
  readonly work: readonly ReadonlyMap<string, number>[];
  /** Into a cluster's store and out of it. Threads share memory, and move none. */
  readonly bytesMoved: number;
}

function bytesMovedIn({ values, calls, executions, stages }: Recording): number {
  const stored = (id: number): number => (values[id].bytes > TINY ? values[id].bytes : 0);
  const copies = new Set<string>();
  let bytes = 0;
  for (const id of [...values.keys(), ...stages.flatMap(({ demands }) => demands)]) bytes += stored(id);
  for (const { call, process } of executions) {
    const { reads, inputBytes } = calls[call];
    if (inputBytes > FITS_IN_ORDER) bytes += 2 * inputBytes;
    for (const id of reads) {
      if (!copies.has(`${process} ${id}`)) bytes += stored(id);
      if (stored(id) >= WORTH_COPYING) copies.add(`${process} ${id}`);
    }
  }
  return bytes;
}

export function usageOf(recording: Recording): Usage {
  const threads = new Map<string, Map<string, number>>();
  for (const { call, process, thread, seconds } of recording.executions) {
    const { task } = recording.calls[call];
    const work = threads.get(`${process} ${thread}`) ?? new Map<string, number>();
    threads.set(`${process} ${thread}`, work.set(task, (work.get(task) ?? 0) + seconds));
  }
  const bytesMoved = recording.processes.length > 1 ? bytesMovedIn(recording) : 0;
  return { seconds: recording.seconds, work: [...threads.values()], bytesMoved };
}
