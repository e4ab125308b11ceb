// The public face of the runners. It states its own types and imports the runners only when they are called, so
// that a program loads no Redis client that it does not use, and compiles without the types of Node or of one.
import type { Runner } from "@farfield/core";

export interface ThreadsOptions {
  /** How many threads to start. The default is the number of cores that this process may use. */
  readonly count?: number;
  /** The path of a module. The kernels that it exports can run on the pool, in jobs that are made after it starts. */
  readonly kernelModule?: string;
}

export interface ClusterOptions {
  /** The Redis that carries the queues: `redis://[[USER]:PASSWORD@]HOST[:PORT][/DB]`, or `rediss://` for TLS. */
  readonly redis: string;
  /** Where arrays go: a directory that all nodes share, or Redis URLs. The default is the queues' Redis. */
  readonly store?: string | readonly string[];
  /** How long to wait for a Redis that does not answer, or for workers. The default is 30. */
  readonly timeoutSeconds?: number;
  /** The first run starts once this many workers are there, so that all get their share. The default is 1. */
  readonly minWorkers?: number;
  /** As for `threads`. Each worker must have been started with a copy of it, as its `--kernel-module`. */
  readonly kernelModule?: string;
  /** Hears of an evicting Redis, and of faults that a run survives. */
  readonly onWarning?: (message: string) => void;
}

/** A pool of worker threads over shared memory. They give the same bits as the caller would. */
export async function threads(options?: ThreadsOptions): Promise<Runner> {
  return (await import("./threads.js")).threads(options);
}

/**
 * A pool of the processes that run `farfield worker` on the same Redis. They give the same bits as the caller
 * would. It keeps the process alive until it is closed.
 */
export async function cluster(options: ClusterOptions): Promise<Runner> {
  return (await import("./cluster.js")).cluster(options);
}
