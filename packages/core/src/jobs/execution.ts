import { isExcerpt } from "./excerpt.js";
import type { Ref } from "./graph.js";

/** What a runner tells a trace of a call that it has run. */
export interface Execution {
  /** On a cluster: who ran it, and the most memory that that process has held. */
  readonly worker?: { readonly id: string; readonly peakBytes: number };
  /** 0 for a process's main thread. */
  readonly thread: number;
  /** By {@link epochSeconds}. */
  readonly start: number;
  readonly seconds: number;
  /** The bytes that each output would take on its way to another process. */
  readonly sizes: readonly (readonly [Ref, number])[];
}

/** A fine clock that threads and processes share. */
export function epochSeconds(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

/** About how many bytes it takes to send a value. Of an excerpt, only the rows are sent. */
export function bytesToSend(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== "object" || value === null) return 8;
  if (!isExcerpt(value))
    return Object.values(value).reduce((sum: number, part) => sum + bytesToSend(part), 8);
  const rows = value.ranges.reduce((sum, row, k) => (k % 2 ? sum + row : sum - row), 0);
  return 8 * rows * value.width;
}

export function sizesOf(outputs: Iterable<[Ref, unknown]>): Execution["sizes"] {
  return Array.from(outputs, ([ref, value]) => [ref, ref.kind.resident ? 0 : bytesToSend(value)]);
}
