import type { Call } from "@farfield/core/internal";
import type { Entry } from "./entry.js";

/** A worker as placement sees it. */
export interface Candidate {
  readonly id: string;
  readonly threads: number;
  /** How many more orders it may be sent now. */
  room: number;
  /** The orders that it has. */
  load: number;
}

/** What a call with no stated share weighs, so that such calls are dealt by their number. */
const LEAST_SHARE = 1e-12;

function loadPerThread({ load, threads }: Candidate): number {
  return load / threads;
}

/** The position of the first worker of the lowest cost. Between equals, the one with the least load for its threads. */
function cheapest(workers: readonly Candidate[], costOf: (position: number) => number): number {
  let best = 0;
  let least = costOf(0);
  for (let at = 1; at < workers.length; at++) {
    const cost = costOf(at);
    if (cost < least || (cost === least && loadPerThread(workers[at]) < loadPerThread(workers[best]))) {
      best = at;
      least = cost;
    }
  }
  return best;
}

/** The founders of one task, in one round of placing. */
class Deal {
  /** For each worker, with the founders that are meant for it and must wait for room. */
  readonly #planned: Float64Array;

  constructor(
    private readonly workers: readonly Candidate[],
    private readonly sent: Map<string, number>,
  ) {
    this.#planned = Float64Array.from(workers, ({ id }) => sent.get(id) ?? 0);
  }

  /** The founder's worker, if that has room now. */
  workerFor(call: Call): Candidate | undefined {
    const share = Math.max(call.share, LEAST_SHARE);
    const at = cheapest(this.workers, (one) => (this.#planned[one] + share) / this.workers[one].threads);
    const worker = this.workers[at];
    this.#planned[at] += share;
    if (worker.room === 0) return undefined;
    this.sent.set(worker.id, (this.sent.get(worker.id) ?? 0) + share);
    return worker;
  }
}

/**
 * Decides where calls run. All later work follows the founder of a lineage, so the founders of each task are
 * dealt by share, each to the worker that would then have the least for its threads (Graham 1969). A deal binds
 * only once the call is sent, which leaves a part for workers that join meanwhile.
 */
export class Placement {
  /** The share of the founders that have been sent, by task and worker. */
  readonly #sent = new Map<string, Map<string, number>>();

  /** Places as many of the calls as there is room for, giving homes to the lineages that they found. */
  place(
    calls: readonly Call[],
    workers: readonly Candidate[],
    entryOf: (call: Call) => Pick<Entry, "lineage" | "isFounder">,
  ): [Call, string][] {
    const placed: [Call, string][] = [];
    const byId = new Map(workers.map((worker) => [worker.id, worker]));
    const deals = new Map<string, Deal>();
    let open = workers.filter((worker) => worker.room > 0);
    for (const call of calls) {
      if (open.length === 0) break;
      const { lineage, isFounder } = entryOf(call);
      let worker = lineage ? byId.get(lineage.home ?? "") : open[cheapest(open, () => 0)];
      if (worker === undefined && lineage && isFounder) {
        const { name } = call.task;
        const deal = deals.get(name) ?? new Deal(workers, this.#sentOf(name));
        deals.set(name, deal);
        worker = deal.workerFor(call);
        if (worker) lineage.home = worker.id;
      }
      if (worker === undefined || worker.room === 0) continue;
      worker.load++;
      if (--worker.room === 0) open = open.filter((other) => other !== worker);
      placed.push([call, worker.id]);
    }
    return placed;
  }

  #sentOf(task: string): Map<string, number> {
    const sent = this.#sent.get(task) ?? new Map<string, number>();
    this.#sent.set(task, sent);
    return sent;
  }
}
