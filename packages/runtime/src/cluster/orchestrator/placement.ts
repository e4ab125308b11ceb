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

/** What a call with no stated share weighs, so that such calls are dealt by their number. */
const LEAST_SHARE = 1e-12;

/** The first seat of the lowest cost. Between equals, the one with the least load for its threads. */
function cheapest(seats: readonly Seat[], cost: (seat: Seat) => number): Seat {
  const order = (a: Seat, b: Seat): number => cost(a) - cost(b) || a.load / a.threads - b.load / b.threads;
  return seats.reduce((best, seat) => (order(seat, best) < 0 ? seat : best));
}

/**
 * Decides where calls run. All later work follows the founder of a lineage, so the founders of each task are
 * dealt by share, each to the worker that would then have the least for its threads (Graham 1969). A deal binds
 * only once the call is sent, which leaves a part for workers that join meanwhile.
 */
export class Placement {
  /** The share of the founders that have been sent, by task and worker. */
  readonly #dealt = new Map<string, number>();

  /** Places as many of the calls as there is room for, giving homes to the lineages that they found. */
  place(
    calls: readonly Call[],
    seats: Seat[],
    lineageOf: (call: Call) => Lineage | undefined,
  ): [Call, string][] {
    const placed: [Call, string][] = [];
    const byId = new Map(seats.map((seat) => [seat.id, seat]));
    const planned = new Map(this.#dealt);
    let open = seats.filter((seat) => seat.room > 0);
    for (const call of calls) {
      if (open.length === 0) break;
      const lineage = lineageOf(call);
      let seat = lineage ? byId.get(lineage.home ?? "") : cheapest(open, () => 0);
      if (seat === undefined && lineage?.founder === call) {
        const key = ({ id }: Seat): string => `${call.task.name} ${id}`;
        const share = Math.max(call.share, LEAST_SHARE);
        const total = (shares: Map<string, number>, one: Seat): number => (shares.get(key(one)) ?? 0) + share;
        seat = cheapest(seats, (one) => total(planned, one) / one.threads);
        planned.set(key(seat), total(planned, seat));
        if (seat.room === 0) continue;
        this.#dealt.set(key(seat), total(this.#dealt, seat));
        lineage.home = seat.id;
      }
      if (seat === undefined || seat.room === 0) continue;
      seat.load++;
      if (--seat.room === 0) open = open.filter((other) => other !== seat);
      placed.push([call, seat.id]);
    }
    return placed;
  }
}
