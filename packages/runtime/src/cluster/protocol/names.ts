import { randomBytes } from "node:crypto";

/** Every key begins with this, so that an ACL user needs only `~farfield:*`. */
export const PREFIX = "farfield";

/** Runs, workers and orchestrators have ids of this form, which is safe in a key and as a file's name. */
export const ID = /^[0-9a-f]{12}$/;
/** A blob holds one output of a call, or its input. */
export const BLOB = /^\d{1,15}-(\d{1,6}|in)$/;

export function createId(): string {
  return randomBytes(6).toString("hex");
}

export function blobName(call: number, output: number | "in"): string {
  return `${call}-${output}`;
}

export function valueName(call: number, output: number, item: number): string {
  return `${call}-${output}-${item}`;
}

export function queueName(worker: string): string {
  return `queue-${worker}`;
}

export const keys = {
  /** A set of the ids of workers, until the queues of those that have gone are removed. */
  workers: `${PREFIX}:workers`,
  /** A worker's card, which expires unless it is renewed. */
  worker: (worker: string): string => `${PREFIX}:worker:${worker}`,
  /** A stream of reports. */
  inbox: (orchestrator: string): string => `${PREFIX}:inbox:${orchestrator}`,
  /** A hash of the run's description and progress. The run is over when it is gone. */
  record: (run: string): string => `${PREFIX}:run:${run}:record`,
  /** The id of the run's orchestrator, which expires unless it is renewed. */
  owner: (run: string): string => `${PREFIX}:run:${run}:owner`,
  /** A hash of receipts by the number of their call. */
  journal: (run: string): string => `${PREFIX}:run:${run}:journal`,
  cancelled: (run: string): string => `${PREFIX}:run:${run}:cancelled`,
  /** A hash of chunks, on each server of a Redis store. */
  data: (run: string): string => `${PREFIX}:run:${run}:data`,
};
