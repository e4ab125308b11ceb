import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { FarfieldError } from "@farfield/core";
import { epochSeconds } from "@farfield/core/internal";
import { Redis } from "ioredis";
import { onAbort, sharedController } from "../../async/abort.js";
import { ignore } from "../../async/timing.js";
import { messageOf } from "../../runner/failure.js";
import type { Address } from "./address.js";

/** A time-out is counted in this many ticks, so that a process that was suspended does not blame Redis. */
const TICKS = 10;

function readScript(name: string): string {
  return readFileSync(createRequire(import.meta.url).resolve(`#lua/${name}.lua`), "utf8");
}

const scripts = { renewRun: readScript("renew-run"), report: readScript("report") };

function isReply(error: unknown): boolean {
  return error instanceof Error && error.name === "ReplyError";
}

/**
 * A connection to Redis that outlasts cuts and restarts. Commands wait for it to come back and are sent again,
 * so each must be harmless when repeated. None waits longer than the time-out.
 */
export class Link {
  readonly redis: Redis;
  readonly address: Address;
  readonly timeoutSeconds: number;
  /** When the connection last came back, by `epochSeconds`. */
  restoredAt = -Infinity;
  /** Whether a command has timed out, and the connection has not come back since. */
  isLost = false;
  readonly #closing = sharedController();
  #lastProblem: unknown;

  private constructor(address: Address, timeoutSeconds: number) {
    this.address = address;
    this.timeoutSeconds = timeoutSeconds;
    this.redis = new Redis({
      ...address.options,
      protocol: 2,
      maxRetriesPerRequest: null,
      retryStrategy: (attempt) => (this.#closing.signal.aborted ? null : Math.min(50 * attempt, 500)),
      // A connection that falls silent is replaced in time for the commands on it to be sent again.
      socketTimeout: 1000 * Math.max(3, timeoutSeconds / 4),
      disconnectTimeout: 100,
    });
    // BullMQ's copy of a connection goes on retrying if it is closed during an outage, and would print each error.
    // It shares the strategy above, which ends that.
    const duplicate = this.redis.duplicate.bind(this.redis);
    this.redis.duplicate = (options) => duplicate(options).on("error", ignore);
    // Each of BullMQ's queues listens here.
    this.redis.setMaxListeners(Infinity);
    this.redis.on("error", (error) => (this.#lastProblem = error));
    this.redis.on("ready", () => {
      this.#lastProblem = undefined;
      this.isLost = false;
    });
  }

  /** Waits up to `patience` seconds for a server that is not up yet, and not at all for one that refuses. */
  static async open(address: Address, timeoutSeconds: number, patience = timeoutSeconds): Promise<Link> {
    const link = new Link(address, timeoutSeconds);
    const { redis } = link;
    const ready = new Promise((resolve, reject) => {
      redis.once("ready", resolve);
      // After a wrong password the client first reports the commands that followed it.
      const isEcho = (error: Error): boolean =>
        Boolean(address.options.password) && /^NOAUTH/.test(error.message);
      redis.on("error", (error) => isReply(error) && !isEcho(error) && reject(error));
    });
    try {
      await link.call(ready, patience);
    } catch (error) {
      link.close();
      throw error;
    }
    redis.on("ready", () => (link.restoredAt = epochSeconds()));
    return link;
  }

  /** The reply to a command on this connection, or an error that names the server. */
  call<T>(reply: Promise<T>, seconds = this.timeoutSeconds): Promise<T> {
    let ticks = 0;
    let timer: NodeJS.Timeout;
    let stopListening: () => void;
    return new Promise<T>((resolve, reject) => {
      timer = setInterval(
        () => ++ticks === TICKS && reject(this.#silence(seconds)),
        (1000 * seconds) / TICKS,
      );
      stopListening = onAbort(this.#closing.signal, () => reject(this.#error("was disconnected")));
      reply.then(resolve, (error) => reject(this.explain(error)));
    }).finally(() => {
      clearInterval(timer);
      stopListening();
    });
  }

  script(name: keyof typeof scripts, keys: string[], values: (string | number)[]): Promise<unknown> {
    return this.call(this.redis.eval(scripts[name], keys.length, ...keys, ...values));
  }

  /** What to tell the user of a server that may throw keys away, if this is one. */
  async evictionWarning(): Promise<string | undefined> {
    const info = await this.call(this.redis.info("memory")).catch(() => "");
    const policy = /^maxmemory_policy:(\S+)/m.exec(info)?.[1] ?? "noeviction";
    if (policy === "noeviction") return undefined;
    return `Redis at ${this.address.name} may evict the data of runs: its maxmemory-policy is ${policy}; set it to noeviction`;
  }

  /** The client's error is not kept as the cause, since it carries the command, which may be AUTH. */
  explain(error: unknown): FarfieldError {
    const message = messageOf(error);
    if (/\bOOM\b/.test(message))
      return this.#error("is out of memory; raise maxmemory, or use another store");
    return this.#error(`${isReply(error) ? "refused" : "failed"}: ${message}`);
  }

  close(): void {
    this.#closing.abort();
    this.redis.disconnect();
  }

  #silence(seconds: number): FarfieldError {
    this.isLost = this.redis.status !== "ready";
    const problem = this.#lastProblem as NodeJS.ErrnoException | undefined;
    const detail = problem ? ` (${problem.message || problem.code})` : "";
    return this.#error(`did not answer within ${seconds} s${detail}`);
  }

  #error(what: string): FarfieldError {
    const { name, options } = this.address;
    const safe = options.password ? what.replaceAll(options.password, "***") : what;
    return new FarfieldError("CLUSTER_UNAVAILABLE", `Redis at ${name} ${safe}`);
  }
}
