// V8 does not count shared memory when it decides to collect, and a shared buffer lives until every thread that
// saw it has collected. Left alone, threads that make little other garbage would never free any.
import { setImmediate as nextTurn } from "node:timers/promises";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

type Collector = (options?: { type: "minor" }) => void;

/** Dropped bytes that are worth a collection, which takes tens of milliseconds on a small heap. */
export const WORTH_COLLECTING = 2 ** 27;

let collect: Collector | undefined;
let pending: Promise<void> | undefined;

function findCollector(): Collector {
  // The flag is the process's own. It stays on, since another thread may be between these two lines.
  setFlagsFromString("--expose-gc");
  return runInNewContext("gc") as Collector;
}

/** Lets go of every buffer that this thread can no longer reach, before it returns. */
export function collectGarbage(): void {
  collect ??= findCollector();
  collect();
  // Buffers are swept in the background, whenever that gets a core, but no later than the next collection.
  // One of the young objects alone takes about a millisecond.
  collect({ type: "minor" });
}

/** Collects once the present call stack has let go of its values. */
export function collectGarbageSoon(): Promise<void> {
  return (pending ??= nextTurn().then(() => {
    pending = undefined;
    collectGarbage();
  }));
}

/** Counts dropped bytes, and says when to collect. It never looks at a clock, so load cannot let more pile up. */
export class GarbageMeter {
  readonly #least: number;
  #bytes = 0;

  constructor(least = WORTH_COLLECTING) {
    this.#least = least;
  }

  /** Returns whether to collect now, and if so starts the count again. */
  add(bytes: number): boolean {
    this.#bytes += bytes;
    if (this.#bytes < this.#least) return false;
    // A collection costs in proportion to the heap, and the caller's may be large.
    if (this.#bytes < 2 * getHeapStatistics().used_heap_size) return false;
    this.#bytes = 0;
    return true;
  }
}
