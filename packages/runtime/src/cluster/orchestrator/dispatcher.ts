import type { Queue } from "bullmq";
import { onAbort } from "../../async/abort.js";
import { ignore, pause } from "../../async/timing.js";
import { parseJson, PROTOCOL, reportSchema } from "../protocol/messages.js";
import type { Order, Outcome, Release } from "../protocol/messages.js";
import { createId, keys } from "../protocol/names.js";
import type { Link } from "../redis/link.js";
import { openQueue } from "../redis/membership.js";
import type { Roster } from "./roster.js";

/** Names in one release, which keeps it well under the largest message. */
const RELEASE_BATCH = 1000;
/** Orders are rarely lost, and there may be thousands, so each is looked up only now and then. */
const AUDITS_PER_LOOK = 4;

/** An order vanishes with its worker, or when Redis loses it or its report. */
export type Fate = Outcome | { readonly kind: "vanished" };

export type Draft = Omit<Order, "protocol" | "kind" | "id" | "replyTo">;

interface Outstanding {
  readonly worker: string;
  readonly settle: (fate: Fate) => void;
  /** How many audits it has seen. */
  age: number;
  /** How many audits in a row have not found it in its queue. */
  absences: number;
}

/** Sends orders to the workers' queues, and finds out what became of each. One serves all the runs of a pool. */
export class Dispatcher {
  readonly id = createId();
  readonly #link: Link;
  readonly #roster: Roster;
  readonly #queues = new Map<string, Queue>();
  readonly #outstanding = new Map<string, Outstanding>();
  readonly #loads = new Map<string, number>();
  #sent = 0;

  constructor(link: Link, roster: Roster) {
    this.#link = link;
    this.#roster = roster;
  }

  /** How many orders a worker has from this pool. */
  load(worker: string): number {
    return this.#loads.get(worker) ?? 0;
  }

  /** Aborting the signal tells the worker to stop, and the order counts as vanished. */
  async send(worker: string, draft: Draft, signal: AbortSignal): Promise<Fate> {
    if (signal.aborted || !this.#roster.has(worker)) return { kind: "vanished" };
    const id = `${this.id}-${this.#sent++}`;
    const order: Order = { protocol: PROTOCOL, kind: "order", id, replyTo: this.id, ...draft };
    const fate = new Promise<Fate>((settle) =>
      this.#outstanding.set(id, { worker, settle, age: 0, absences: 0 }),
    );
    this.#loads.set(worker, this.load(worker) + 1);
    let stopListening = ignore;
    try {
      await this.#link.call(this.#queueOf(worker).add(order.task, order, { jobId: id }));
      stopListening = onAbort(signal, () => {
        this.#release(worker, { run: order.run, orders: [id], values: [] });
        this.#outstanding.get(id)?.settle({ kind: "vanished" });
      });
      return await fate;
    } finally {
      stopListening();
      this.#outstanding.delete(id);
      this.#loads.set(worker, this.load(worker) - 1);
    }
  }

  /** Tells a worker to forget resident values. If it never hears, they go when the run ends. */
  forget(worker: string, run: string, values: readonly string[]): void {
    for (let at = 0; at < values.length; at += RELEASE_BATCH) {
      this.#release(worker, { run, orders: [], values: values.slice(at, at + RELEASE_BATCH) });
    }
  }

  /** Reads reports, on a connection of its own. Each is deleted only once it is read, so a cut loses none. */
  async listen(inbox: Link, signal: AbortSignal): Promise<void> {
    const key = keys.inbox(this.id);
    while (!signal.aborted) {
      try {
        const reading = inbox.redis.xread("COUNT", 100, "BLOCK", 1000, "STREAMS", key, "0");
        const entries = (await inbox.call(reading, inbox.timeoutSeconds + 1))?.[0][1] ?? [];
        for (const [, [, text]] of entries) {
          const report = parseJson(reportSchema, text);
          if (report) this.#outstanding.get(report.order)?.settle(report.outcome);
        }
        if (entries.length > 0) await inbox.call(inbox.redis.xdel(key, ...entries.map(([entry]) => entry)));
      } catch {
        // Each run meets the same trouble when it renews its record, and fails with the cause.
        await pause(0.25, signal);
      }
    }
  }

  /** Gives up on the orders that can no longer be answered. */
  async audit(): Promise<void> {
    const check = async ([id, order]: [string, Outstanding]): Promise<void> => {
      if (!this.#roster.has(order.worker)) return order.settle({ kind: "vanished" });
      if (++order.age % AUDITS_PER_LOOK !== 0 && order.absences === 0) return;
      const state = await this.#link.call(this.#queueOf(order.worker).getJobState(id));
      order.absences = state === "waiting" || state === "active" ? 0 : order.absences + 1;
      // Its report may be in the inbox, on its way here.
      if (order.absences < 3 || (await this.#link.call(this.#link.redis.xlen(keys.inbox(this.id)))) > 0)
        return;
      order.settle({ kind: "vanished" });
    };
    await Promise.all([...this.#outstanding].map(check));
    for (const [worker, queue] of this.#queues) {
      if (this.#roster.has(worker)) continue;
      this.#queues.delete(worker);
      await queue.close();
    }
  }

  async close(): Promise<void> {
    await this.#link.call(this.#link.redis.unlink(keys.inbox(this.id)));
    await Promise.all([...this.#queues.values()].map((queue) => queue.close()));
  }

  #release(worker: string, what: Omit<Release, "protocol" | "kind">): void {
    if (!this.#roster.has(worker)) return;
    const release: Release = { protocol: PROTOCOL, kind: "release", ...what };
    this.#link.call(this.#queueOf(worker).add("release", release)).catch(ignore);
  }

  #queueOf(worker: string): Queue {
    let queue = this.#queues.get(worker);
    if (queue === undefined) {
      queue = openQueue(this.#link, worker);
      this.#queues.set(worker, queue);
    }
    return queue;
  }
}
