import type { Call } from "@farfield/core/internal";
import type { Agenda } from "../../runner/agenda.js";
import { ORDERS_PER_THREAD } from "../protocol/sizes.js";
import type { Ledger } from "./ledger.js";
import type { Candidate, Placement } from "./placement.js";

/** Ready calls that are searched for each worker's next order. Without a limit, a wide graph would take quadratic time. */
const LOOKAHEAD = 256;

export interface AvailableWorker {
  readonly id: string;
  readonly threads: number;
  /** It has just declined an order, and gets none for now. */
  readonly isResting?: boolean;
  /** The orders that it has from all the runs of the pool. */
  readonly load?: number;
}

/** Which calls are out, and with which workers. The cluster and the predictor both give out their work through it. */
export class Assignments {
  readonly #ledger: Ledger;
  readonly #placement: Placement;
  readonly #workerOf = new Map<Call, string>();
  readonly #counts = new Map<string, number>();

  constructor(ledger: Ledger, placement: Placement) {
    this.#ledger = ledger;
    this.#placement = placement;
  }

  get size(): number {
    return this.#workerOf.size;
  }

  /** The best of the ready calls that are not out. It finds one even with no workers, whose lack must be noticed. */
  waiting(agenda: Agenda, workerCount: number): Call[] {
    return agenda.ready(1 + LOOKAHEAD * workerCount, (call) => !this.#workerOf.has(call));
  }

  /** Gives out as many of the calls as the workers have room for. */
  assign(calls: readonly Call[], workers: readonly AvailableWorker[]): [Call, string][] {
    const candidates = workers.map(({ id, threads, isResting, load = 0 }): Candidate => {
      const out = this.#countOf(id);
      const room = isResting ? 0 : ORDERS_PER_THREAD * threads - out;
      return { id, threads, room, load: Math.max(out, load) };
    });
    const placed = this.#placement.place(calls, candidates, (call) => this.#ledger.entryOf(call));
    for (const [call, worker] of placed) {
      this.#workerOf.set(call, worker);
      this.#counts.set(worker, this.#countOf(worker) + 1);
    }
    return placed;
  }

  /** Records that a call is back, whatever became of it. Returns the worker that had it. */
  end(call: Call): string {
    const worker = this.#workerOf.get(call) as string;
    this.#workerOf.delete(call);
    this.#counts.set(worker, this.#countOf(worker) - 1);
    return worker;
  }

  #countOf(worker: string): number {
    return this.#counts.get(worker) ?? 0;
  }
}
