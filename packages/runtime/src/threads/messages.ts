import type { Failure } from "../runner/failure.js";

/** What a thread is started with. */
export interface ThreadData {
  readonly packed: boolean;
  /** In shared memory: the numbers of the two tickets that may be unclaimed. */
  readonly tickets: Int32Array;
}

/** Whoever first claims a task's ticket has it: the thread to run it, or the pool to take it back. */
export interface Ticket {
  readonly slot: 0 | 1;
  readonly number: number;
}

export interface Assignment extends Ticket {
  readonly task: string;
  readonly input: unknown;
}

export interface Completion {
  readonly output: unknown;
  readonly thread: number;
  readonly start: number;
  readonly seconds: number;
}

export type ToThread = Assignment | "collect";
export type FromThread = Completion | { readonly failure: Failure } | "ready";

export function claim(tickets: Int32Array, { slot, number }: Ticket): boolean {
  return Atomics.compareExchange(tickets, slot, number, 0) === number;
}
