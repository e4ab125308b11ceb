import type { Failure } from "../failure.js";

/** A task for a thread. Whoever first claims its ticket has it: the thread to run it, or the pool to take it back. */
export interface Assignment {
  readonly task: string;
  readonly input: unknown;
  readonly ticket: Int32Array;
}

export interface Completion {
  readonly output: unknown;
  readonly seconds: number;
}

export type ToThread = Assignment | "collect";
export type FromThread = Completion | { readonly failure: Failure } | "ready";

export function createTicket(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4));
}

export function claim(ticket: Int32Array): boolean {
  return Atomics.exchange(ticket, 0, 1) === 0;
}
