// The orchestrator's side of a cluster, which knows nothing of what the tasks compute.
//
// 1. It numbers the calls of a job's graph (ledger.ts), and sends each, once its inputs exist, as an order to one
//    worker's BullMQ queue (stage.ts, transfers.ts, dispatcher.ts).
// 2. Calls that read a resident value run where that value is, and others on the least busy worker (placement.ts).
// 3. The worker checks its inputs, computes, keeps the resident outputs and stores each other output as one blob,
//    whose items are read singly. It reports a receipt with every value's checksum (../worker/executor.ts).
// 4. Whatever turns out to be missing is struck from the ledger, and the work left is found again from the graph. A
//    recomputed value must match its first checksum.
import type { Runner } from "@farfield/core";
import { checkInteger } from "@farfield/core/internal";
import { Semaphore } from "../../async/semaphore.js";
import { ignore, repeat, tryFor } from "../../async/timing.js";
import { createRunner } from "../../runner/create-runner.js";
import { Connections, FIRST_CONTACT, type ConnectionOptions } from "../connections.js";
import type { Pin } from "../protocol/messages.js";
import { ClusterSession } from "./cluster-session.js";
import { Dispatcher } from "./dispatcher.js";
import type { Resumable } from "./lease.js";
import { BEAT, CLEAN_UP, type PoolContext, type Lifetimes } from "./pool-context.js";
import { Roster } from "./roster.js";

export interface ClusterRunnerOptions extends ConnectionOptions, Pin, Lifetimes {
  /** The first run starts once this many workers are there. The default is 1. */
  readonly minWorkers?: number;
  /** A run uses at most this many workers at a time. */
  readonly maxWorkers?: number;
  /** Makes the first run one that another process can resume, or resumes it. */
  readonly resumable?: Resumable;
}

async function openContext(
  connections: Connections,
  options: ClusterRunnerOptions,
  signal: AbortSignal,
): Promise<PoolContext> {
  const { build, instructionSet, leaseSeconds, expirySeconds } = options;
  const minWorkers = checkInteger("minWorkers", options.minWorkers ?? 1, 1);
  const link = await connections.connect();
  const store = await connections.openStore();
  const roster = new Roster(link);
  const dispatcher = new Dispatcher(link, roster);
  void dispatcher.listen(await connections.connect(), signal);
  void repeat(BEAT, signal, () => roster.refresh().then(() => dispatcher.audit()), ignore);
  return {
    link,
    store,
    storeNames: options.store === undefined ? [] : [...store.names],
    roster,
    dispatcher,
    pin: { build, instructionSet },
    uploads: new Semaphore(1),
    minWorkers,
    maxWorkers: options.maxWorkers ?? Infinity,
    leaseSeconds,
    expirySeconds,
    warn: connections.warn,
  };
}

/** Runs any number of jobs at once on the workers of a Redis, over two connections and one for each server of the store. */
export async function clusterRunner(options: ClusterRunnerOptions): Promise<Runner> {
  const connections = new Connections(options, FIRST_CONTACT);
  const closing = new AbortController();
  const pool = await openContext(connections, options, closing.signal).catch((error: unknown) => {
    connections.close();
    throw error;
  });
  let { resumable } = options;
  return createRunner({
    openSession(job) {
      const session = new ClusterSession(pool, job, resumable);
      resumable = undefined;
      return session;
    },
    async close() {
      closing.abort();
      if (!pool.link.isLost) await tryFor(CLEAN_UP, pool.dispatcher.close());
      connections.close();
    },
  });
}
