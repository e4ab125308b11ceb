import { hostname } from "node:os";
import { checkInteger, epochSeconds } from "@farfield/core/internal";
import { Worker } from "bullmq";
import { onAbort, unlessAborted } from "../../async/abort.js";
import { ignore, pause, tryFor } from "../../async/timing.js";
import { messageOf } from "../../runner/failure.js";
import { MOST_THREADS } from "../../threads/pool.js";
import { checkSeconds, Connections, type ConnectionOptions } from "../connections.js";
import { PROTOCOL, type Card } from "../protocol/messages.js";
import { createId, PREFIX, queueName } from "../protocol/names.js";
import type { Link } from "../redis/link.js";
import { announce, openQueue, removeWorker } from "../redis/membership.js";
import { Executor, type ExecutorOptions } from "./executor.js";
import { MessageHandler, type Abilities, type Log } from "./message-handler.js";

export interface WorkerOptions extends Omit<ConnectionOptions, "onWarning">, ExecutorOptions, Abilities {
  /** A worker that is silent for this long counts as dead, and its work moves. The default is 10. */
  readonly lockSeconds?: number;
  /** Stop after this long with no task, and no data of a run that is going on. */
  readonly idleExitSeconds?: number;
  /** Aborting it stops the worker, after the tasks in hand or the length of its lock. */
  readonly signal: AbortSignal;
  readonly log: Log;
}

/** Idle locks after which memory is given back. Until then, a next run finds compiled code and tables. */
const REST_AFTER = 3;

/** One process's service to a cluster. */
class Service {
  readonly #id: string;
  readonly #link: Link;
  readonly #handler: MessageHandler;
  readonly #options: WorkerOptions;
  readonly #lockSeconds: number;
  #lastNeeded = epochSeconds();
  #lastTrouble = "";

  constructor(id: string, link: Link, handler: MessageHandler, options: WorkerOptions, lockSeconds: number) {
    this.#id = id;
    this.#link = link;
    this.#handler = handler;
    this.#options = options;
    this.#lockSeconds = lockSeconds;
  }

  announce(): Promise<void> {
    return announce(this.#link, this.#card());
  }

  /** Serves until it is stopped or idle, and says which. Throws if Redis is gone for longer than the time-out. */
  async serve(): Promise<"signal" | "idle"> {
    const consumer = this.#consume();
    const drained = new AbortController();
    const stopListening = onAbort(this.#options.signal, () => {
      void tryFor(this.#lockSeconds, consumer.pause()).then(() => drained.abort());
    });
    try {
      return await this.#beatUntil(drained.signal);
    } finally {
      stopListening();
      this.#handler.releaseAll();
      const patience = this.#link.redis.status === "ready" ? 10 : 2;
      await tryFor(patience, consumer.close(true));
      await tryFor(patience, removeWorker(this.#link, this.#id));
    }
  }

  #consume(): Worker {
    const lock = Math.ceil(1000 * this.#lockSeconds);
    const receive = async ({ data }: { data: unknown }): Promise<void> => {
      await this.#handler.receive(data).catch((error: unknown) => this.#noteTrouble(messageOf(error)));
      this.#lastNeeded = epochSeconds();
    };
    const consumer = new Worker(queueName(this.#id), receive, {
      connection: this.#link.redis,
      prefix: PREFIX,
      skipVersionCheck: true,
      // Far more than it computes at once, so that a release does not wait behind the orders that it is to stop.
      concurrency: 4 * this.#options.threads + 32,
      lockDuration: lock,
      stalledInterval: lock,
      drainDelay: 1,
      runRetryDelay: 250,
      removeOnComplete: { count: 0 },
      removeOnFail: { count: 0 },
    });
    return consumer.on("error", (error) => this.#noteTrouble(this.#link.explain(error).message));
  }

  async #beatUntil(drained: AbortSignal): Promise<"signal" | "idle"> {
    const link = this.#link;
    const { idleExitSeconds = Infinity } = this.#options;
    const queue = openQueue(link, this.#id);
    const beat = async (): Promise<void> => {
      // A Redis that is out of memory refuses the card, but is not gone.
      await this.announce().catch((error: Error) => {
        if (link.redis.status !== "ready") throw error;
        this.#noteTrouble(error.message);
      });
      if ((await this.#handler.review()) || this.#handler.busy > 0) this.#lastNeeded = epochSeconds();
      // Whoever took this worker for dead may have been stopped halfway through removing its queue.
      if (await link.call(queue.isPaused())) await link.call(queue.resume()).catch(ignore);
    };
    while (!drained.aborted) {
      await unlessAborted(beat(), drained).catch((error: unknown) => {
        if (!drained.aborted) throw error;
      });
      const idleFor = epochSeconds() - this.#lastNeeded;
      if (idleFor > idleExitSeconds) return "idle";
      if (idleFor > REST_AFTER * this.#lockSeconds) await this.#handler.rest();
      await pause(Math.min(this.#lockSeconds / 5, 0.5), drained);
    }
    return "signal";
  }

  #card(): Card {
    const { build, instructionSets, threads } = this.#options;
    const { busy, finished, residentBytes } = this.#handler;
    return {
      id: this.#id,
      protocol: PROTOCOL,
      build,
      instructionSets: [...instructionSets],
      host: hostname(),
      pid: process.pid,
      threads,
      lockSeconds: this.#lockSeconds,
      busy,
      finished,
      residentBytes,
      memoryBytes: process.memoryUsage.rss(),
    };
  }

  /** An outage repeats its error many times a second, and is logged once. */
  #noteTrouble(trouble: string): void {
    if (trouble !== this.#lastTrouble) this.#options.log.warn({ trouble }, "trouble with Redis");
    this.#lastTrouble = trouble;
  }
}

/** Serves the runs of a cluster until the signal is aborted, or it has been idle for long enough. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const { build, instructionSets, threads, idleExitSeconds, log } = options;
  checkInteger("threads", threads, 1, MOST_THREADS);
  if (idleExitSeconds !== undefined) checkSeconds("idleExitSeconds", idleExitSeconds);
  const lockSeconds = checkSeconds("lockSeconds", options.lockSeconds ?? 10);
  const connections = new Connections({ ...options, onWarning: (warning) => log.warn({}, warning) });
  const id = createId();
  let executor: Executor | undefined;
  try {
    const link = await connections.connect();
    const stores = await connections.openWorkerStores();
    executor = new Executor(id, stores, options);
    await executor.start();
    const handler = new MessageHandler(link, executor, options, log);
    const service = new Service(id, link, handler, options, lockSeconds);
    await service.announce();
    const store = stores[0].names.join(",");
    log.info({ worker: id, redis: link.address.name, store, threads, build, instructionSets }, "started");
    const cause = await service.serve();
    log.info({ worker: id, cause, finished: handler.finished }, "stopped");
  } finally {
    connections.close();
    await executor?.close();
  }
}
