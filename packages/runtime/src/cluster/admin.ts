// What the commands status, cancel and resume need to know and do.
import { isAbsolute } from "node:path";
import { FarfieldError } from "@farfield/core";
import { invalidArgument } from "@farfield/core/internal";
import { ignore, pause } from "../async/timing.js";
import { Connections, FIRST_CONTACT, type ConnectionOptions } from "./connections.js";
import type { Card } from "./protocol/messages.js";
import { ID, keys } from "./protocol/names.js";
import type { Link } from "./redis/link.js";
import { listWorkers } from "./redis/membership.js";
import { RunRecord, type RunState } from "./redis/run-record.js";
import { parseStore, type StoreOption } from "./store/open.js";

/** How long a cancellation waits for an orchestrator that is held up, in seconds. */
const MARK_LIFE = 600;

export interface ClusterStatus {
  readonly workers: Card[];
  readonly runs: RunState[];
}

async function using<T>(
  options: ConnectionOptions,
  use: (link: Link, all: Connections) => Promise<T>,
): Promise<T> {
  const connections = new Connections(options, FIRST_CONTACT);
  try {
    return await use(await connections.connect(), connections);
  } finally {
    connections.close();
  }
}

async function listRunIds(link: Link): Promise<string[]> {
  const ids = new Set<string>();
  let cursor = "0";
  do {
    const [next, found] = await link.call(link.redis.scan(cursor, "MATCH", keys.record("*"), "COUNT", 1000));
    for (const key of found) ids.add(key.split(":")[2]);
    cursor = next;
  } while (cursor !== "0");
  return [...ids];
}

async function readRun(link: Link, id: string): Promise<RunState> {
  if (!ID.test(id))
    throw invalidArgument("the run's id", id.replace(/:.*@/, ":***@"), "12 hexadecimal digits");
  const state = await new RunRecord(link, id).read();
  if (state) return state;
  const where = `Redis at ${link.address.name}`;
  throw new FarfieldError("INVALID_ARGUMENT", `${where} has no run ${id}; it may have ended or expired`);
}

/** The store of a run, with a directory's full path. The record has all but the passwords. */
function storeOf(run: RunState, given: StoreOption | undefined): StoreOption | undefined {
  if (given !== undefined) {
    const place = parseStore(given);
    return typeof place === "string" ? place : given;
  }
  if (run.store.length === 0) return undefined;
  if (isAbsolute(run.store[0])) return run.store[0];
  throw new FarfieldError(
    "INVALID_ARGUMENT",
    `run ${run.id} needs its store to be named: ${run.store.join(",")}`,
  );
}

export function clusterStatus(options: ConnectionOptions): Promise<ClusterStatus> {
  return using(options, async (link, connections) => {
    const read = (id: string): Promise<RunState | void> =>
      new RunRecord(link, id).read().catch((error: Error) => connections.warn(error.message));
    const runs = (await Promise.all((await listRunIds(link)).map(read))).filter((run) => run !== undefined);
    runs.sort((a, b) => a.started.localeCompare(b.started));
    return { workers: (await listWorkers(link)).present, runs };
  });
}

/** A run that can be resumed, and the store to give its runner. */
export function findResumable(
  options: ConnectionOptions,
  id: string,
): Promise<{ run: RunState; store?: StoreOption }> {
  return using({ ...options, onWarning: ignore }, async (link) => {
    const run = await readRun(link, id);
    if (run.recipe !== undefined) return { run, store: storeOf(run, options.store) };
    throw new FarfieldError("INVALID_ARGUMENT", `run ${id} was started by a program, and cannot be resumed`);
  });
}

/** Tells a run's orchestrator to stop and clean up. If it has none, cleans up in its place. */
export function cancelRun(options: ConnectionOptions, id: string): Promise<void> {
  return using(options, async (link) => {
    const run = await readRun(link, id);
    const record = new RunRecord(link, id);
    if (run.attended) {
      await record.markCancelled(MARK_LIFE);
      // A marked run's lease is not renewed, so it ends even if the orchestrator has just died.
      while (await record.isAttended()) await pause(0.1);
      if (!(await record.exists())) return;
    }
    const store = storeOf(run, options.store);
    await using({ ...options, store, onWarning: ignore }, async (_, connections) => {
      const runStore = (await connections.openStore()).forRun(id, MARK_LIFE);
      // Removing comes first, since a Redis that is out of memory allows nothing else.
      await record.remove({ keepMark: true });
      await runStore.destroy();
      await record.markCancelled(MARK_LIFE);
    });
  });
}
