import type { Runner } from "@farfield/core";
import { checkInteger } from "@farfield/core/internal";
import { createRunner } from "../../runner.js";
import { Connections, FIRST_CONTACT, type ConnectionOptions } from "../connections.js";
import { Gate } from "../gate.js";
import type { Pin } from "../protocol.js";
import { ignore, repeat, tryFor } from "../timing.js";
import { BEAT, CLEAN_UP, type Hub, type Lifetimes } from "./hub.js";
import type { Resumable } from "./lease.js";
import { Post } from "./post.js";
import { Roster } from "./roster.js";
import { ClusterSession } from "./session.js";

export interface ClusterRunnerOptions extends ConnectionOptions, Pin, Lifetimes {
  /** The first run starts once this many workers are there. The default is 1. */
  readonly minWorkers?: number;
  /** A run uses at most this many workers at a time. */
  readonly maxWorkers?: number;
  /** Makes the first run one that another process can resume, or resumes it. */
  readonly resumable?: Resumable;
}

async function openHub(
  connections: Connections,
  options: ClusterRunnerOptions,
  signal: AbortSignal,
): Promise<Hub> {
  const { build, instructionSet, leaseSeconds, expirySeconds } = options;
  const minWorkers = checkInteger("minWorkers", options.minWorkers ?? 1, 1);
  const link = await connections.connect();
  const store = await connections.openStore();
  const roster = new Roster(link);
  const post = new Post(link, roster);
  void post.listen(await connections.connect(), signal);
  void repeat(BEAT, signal, () => roster.refresh().then(() => post.audit()), ignore);
  return {
    link,
    store,
    storeNames: options.store === undefined ? [] : [...store.names],
    roster,
    post,
    pin: { build, instructionSet },
    uploads: new Gate(1),
    minWorkers,
    maxWorkers: options.maxWorkers ?? Infinity,
    leaseSeconds,
    expirySeconds,
    warn: connections.warn,
  };
}

/** Runs jobs on the workers of a Redis, over three connections and one more for each further server. */
export async function clusterRunner(options: ClusterRunnerOptions): Promise<Runner> {
  const connections = new Connections(options, FIRST_CONTACT);
  const closing = new AbortController();
  const hub = await openHub(connections, options, closing.signal).catch((error: unknown) => {
    connections.close();
    throw error;
  });
  let { resumable } = options;
  return createRunner({
    openSession(job) {
      const session = new ClusterSession(hub, job, resumable);
      resumable = undefined;
      return session;
    },
    async close() {
      closing.abort();
      if (!hub.link.isLost) await tryFor(CLEAN_UP, hub.post.close());
      connections.close();
    },
  });
}
