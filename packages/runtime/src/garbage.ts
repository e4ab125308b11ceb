import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

/** The least time between collections, in lengths of the last one, since the caller's heap may be large. */
const PAUSE_RATIO = 20;

let collect: (() => void) | undefined;
let pending: NodeJS.Timeout | undefined;
let notBefore = 0;

function findCollector(): () => void {
  // The flag is the process's own. It stays on, since another thread may be between these two lines.
  setFlagsFromString("--expose-gc");
  return runInNewContext("gc") as () => void;
}

/**
 * V8 does not count shared memory when it decides to collect, and a shared buffer lives until every thread
 * that saw it has collected. Left alone, threads that make little other garbage would never free any.
 */
export function collectGarbage(): void {
  collect ??= findCollector();
  collect();
}

/** Collects once the present call stack has let go of its values. */
export function collectGarbageSoon(): void {
  pending ??= setTimeout(
    () => {
      pending = undefined;
      const start = performance.now();
      collectGarbage();
      notBefore = start + PAUSE_RATIO * (performance.now() - start);
    },
    Math.max(0, notBefore - performance.now()),
  ).unref();
}
