import type { Ref } from "./graph.js";

/** A job's request: compute these values and hand them to `receive`, in order. Then the job goes on. */
export interface Demand {
  readonly refs: readonly Ref[];
  readonly receive: (value: unknown, index: number) => void;
}

export type Steps<Result> = Generator<Demand, Result, void>;

/** An algorithm as a graph of tasks, which later stages extend from the results of earlier ones. */
export interface Job<Result> {
  readonly name: string;
  /** Why it can run only on the calling thread, if so. A pool refuses it with this message. @internal */
  readonly whyInline?: string;
  /** Starts the job afresh. Given the same values, it builds the same graph in the same order. @internal */
  readonly steps: () => Steps<Result>;
}

/** Hands each value to `receive` in order, with no need to hold them all. */
export function* stream<T>(refs: readonly Ref<T>[], receive: (value: T, index: number) => void): Steps<void> {
  yield { refs, receive: receive as Demand["receive"] };
}

export function* gather<T>(refs: readonly Ref<T>[]): Steps<T[]> {
  const values: T[] = [];
  yield* stream(refs, (value) => values.push(value));
  return values;
}

export interface Progress {
  /** The estimated fraction of the run that is done, from 0 to 1. */
  readonly fraction: number;
  /** The task that has just finished. */
  readonly task: string;
  /** How long that task computed. */
  readonly seconds: number;
}

export interface RunOptions {
  /** Aborting it rejects the run with the code `CANCELLED`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

type Running<Input, Result> = (input: Input, options?: RunOptions) => Promise<Result>;

/**
 * A job's result after `open`: each method that made a job now runs it, beside the data that was kept. A method keeps
 * two overloads, for a list of vectors and for one.
 */
export type Resident<Plan> = {
  readonly [Name in keyof Plan]: Plan[Name] extends {
    (input: infer Many): Job<infer Results>;
    (input: infer One): Job<infer Result>;
  }
    ? Running<Many, Results> & Running<One, Result>
    : Plan[Name];
} & { close(): Promise<void> };

/** Runs jobs on threads or on a cluster. Every runner gives the same bits. */
export interface Runner {
  run<Result>(job: Job<Result>, options?: RunOptions): Promise<Result>;
  /** Runs a job that makes a plan, and keeps the plan's data where it was made until the plan is closed. */
  open<Plan extends object>(job: Job<Plan>, options?: RunOptions): Promise<Resident<Plan>>;
  close(): Promise<void>;
}
