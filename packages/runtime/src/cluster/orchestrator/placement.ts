import type { Call } from "@farfield/core/internal";
import type { Lineage } from "./entry.js";

/** A worker as placement sees it. */
export interface Seat {
  readonly id: string;
  readonly threads: number;
  /** How many more orders it may be sent now. */
  room: number;
  /** The orders that it has. */
  load: number;
}

/** Ready calls that are searched for each worker's next order. Without a limit, a wide graph would take quadratic time. */
export const LOOKAHEAD = 256;
/** What a call with no stated share weighs, so that such calls are dealt by their number. */
const LEAST_SHARE = 1e-12;

/** The first seat of the lowest cost. Between equals, the one with the least load for its threads. */
function cheapest(seats: readonly Seat[], costOf: (position: number) => number): number {
  let best = 0;
  let least = costOf(0);
  for (let at = 1; at < seats.length; at++) {
    const cost = costOf(at);
    if (cost > least) continue;
    if (cost === least && seats[at].load / seats[at].threads >= seats[best].load / seats[best].threads)
      continue;
    best = at;
    least = cost;
  }
  return best;
}

/** The founders of one task, in one round of placing. */
class Deal {
  /** For each seat, with the founders that are meant for it and must wait for room. */
  readonly #planned: Float64Array;

  constructor(
    private readonly seats: readonly Seat[],
    private readonly sent: Map<string, number>,
  ) {
    this.#planned = Float64Array.from(seats, ({ id }) => sent.get(id) ?? 0);
  }

  /** The founder's seat, if that has room now. */
  seatFor(call: Call): Seat | undefined {
    const share = Math.max(call.share, LEAST_SHARE);
    const at = cheapest(this.seats, (one) => (this.#planned[one] + share) / this.seats[one].threads);
    const seat = this.seats[at];
    this.#planned[at] += share;
    if (seat.room === 0) return undefined;
    this.sent.set(seat.id, (this.sent.get(seat.id) ?? 0) + share);
    return seat;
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
    seats: Seat[],
    lineageOf: (call: Call) => Lineage | undefined,
  ): [Call, string][] {
    const placed: [Call, string][] = [];
    const byId = new Map(seats.map((seat) => [seat.id, seat]));
    const deals = new Map<string, Deal>();
    let open = seats.filter((seat) => seat.room > 0);
    for (const call of calls) {
      if (open.length === 0) break;
      const lineage = lineageOf(call);
      let seat = lineage ? byId.get(lineage.home ?? "") : open[cheapest(open, () => 0)];
      if (seat === undefined && lineage?.founder === call) {
        const { name } = call.task;
        const deal = deals.get(name) ?? new Deal(seats, this.#sentOf(name));
        deals.set(name, deal);
        seat = deal.seatFor(call);
        if (seat) lineage.home = seat.id;
      }
      if (seat === undefined || seat.room === 0) continue;
      seat.load++;
      if (--seat.room === 0) open = open.filter((other) => other !== seat);
      placed.push([call, seat.id]);
    }
    return placed;
  }

  #sentOf(task: string): Map<string, number> {
    const sent = this.#sent.get(task) ?? new Map<string, number>();
    this.#sent.set(task, sent);
    return sent;
  }
}
