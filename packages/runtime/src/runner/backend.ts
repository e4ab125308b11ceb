import type { Call, Demand } from "@farfield/core/internal";

/** What a session is told of the run that it serves. */
export interface RunContext {
  /** Aborted when the run is over, whatever the cause. */
  readonly signal: AbortSignal;
  /** Returns the fraction of the run that is done. */
  readonly report: (finished: Call, seconds: number) => number;
}

/** Where the values of one run, or of one plan and the runs on it, live. It serves one run at a time. */
export interface Session {
  /** Computes the values and hands them over. Rejects with the signal's reason as soon as there is one. */
  meet(demand: Demand, run: RunContext): Promise<void>;
  /** Drops what the run made, but for the kept outputs of a plan. */
  endRun(): void;
  close(): Promise<void>;
}

/** What sets one runner apart from another. */
export interface Backend {
  openSession(jobName: string): Session;
  close(): Promise<void>;
}
