import { FarfieldError } from "@farfield/core";
import { Supply, type Call, type Demand, type Ref } from "@farfield/core/internal";
import { onAbort, sharedController, unlessAborted } from "../../async/abort.js";
import type { Wakeup } from "../../async/wakeup.js";
import { Agenda } from "../../runner/agenda.js";
import type { RunContext } from "../../runner/backend.js";
import { Assignments } from "./assignments.js";
import type { Fate } from "./dispatcher.js";
import type { Lease } from "./lease.js";
import type { Ledger } from "./ledger.js";
import type { Placement } from "./placement.js";
import type { PoolContext } from "./pool-context.js";
import type { RunWorkers } from "./run-workers.js";
import type { Transfers } from "./transfers.js";

/** A call that meets this many faults is their likely cause, or has one that recomputing does not cure. */
const MOST_SETBACKS = 8;

/** The parts of a session that outlast its stages. */
export interface SessionParts {
  readonly pool: PoolContext;
  readonly lease: Lease;
  readonly workers: RunWorkers;
  readonly ledger: Ledger;
  readonly transfers: Transfers;
  readonly placement: Placement;
}

/**
 * Meets one demand on the cluster. There is one way to recover: whatever is found missing is struck from the
 * ledger, and the agenda is drawn up again from what is left.
 */
export class Stage {
  readonly #parts: SessionParts;
  readonly #demand: Demand;
  readonly #run: RunContext;
  readonly #wakeup: Wakeup;
  readonly #over = sharedController();
  readonly #assignments: Assignments;
  readonly #returned: [Call, Fate][] = [];
  readonly #setbacks = new Map<Call, number>();
  #agenda: Agenda | undefined;
  #delivered = 0;
  #hasWarned = false;

  constructor(parts: SessionParts, demand: Demand, run: RunContext, wakeup: Wakeup) {
    this.#parts = parts;
    this.#demand = demand;
    this.#run = run;
    this.#wakeup = wakeup;
    this.#assignments = new Assignments(parts.ledger, parts.placement);
  }

  async meet(): Promise<void> {
    const { workers, ledger, transfers } = this.#parts;
    const { refs } = this.#demand;
    const { signal } = this.#run;
    const stopListening = onAbort(signal, () => this.#over.abort());
    try {
      while (this.#delivered < refs.length) {
        signal.throwIfAborted();
        for (const [call, fate] of this.#returned.splice(0)) await this.#takeIn(call, fate);
        if (workers.update()) this.#agenda = undefined;
        this.#sendReady();
        transfers.freeDropped();
        const next = refs[this.#delivered];
        // With nothing left to run, waiting would never end, whereas fetching says what is wrong.
        const isDue = next.origin instanceof Supply || ledger.has(next) || this.#agenda?.isDone;
        if (isDue) await this.#deliver(next);
        else await this.#wakeup.wait(signal);
      }
    } finally {
      stopListening();
      this.#over.abort();
    }
  }

  #sendReady(): void {
    const { pool, workers, ledger, transfers } = this.#parts;
    this.#agenda ??= new Agenda(this.#demand.refs.slice(this.#delivered), (ref) => ledger.has(ref));
    const waiting = this.#assignments.waiting(this.#agenda, workers.size);
    if (waiting.length === 0) return;
    const available = workers.available().map(({ id, threads }) => ({
      id,
      threads,
      isResting: workers.isResting(id),
      load: pool.dispatcher.load(id),
    }));
    const isShared = (ref: Ref): boolean => (this.#agenda?.readersOf(ref) ?? 0) > 1;
    for (const [call, worker] of this.#assignments.assign(waiting, available)) {
      transfers.order(call, worker, isShared, this.#over.signal).then((fate) => {
        this.#returned.push([call, fate]);
        this.#wakeup.notify();
      }, this.#wakeup.fail);
    }
  }

  async #takeIn(call: Call, fate: Fate): Promise<void> {
    const { workers, ledger, lease } = this.#parts;
    const worker = this.#assignments.end(call);
    switch (fate.kind) {
      case "done":
        workers.succeeded(worker);
        ledger.accept(ledger.entryOf(call), fate.receipt);
        this.#finish(call, worker);
        call.onExecuted?.({
          ...fate,
          worker: { id: worker, peakBytes: fate.peakBytes },
          sizes: ledger.entryOf(call).sizesOf(call),
        });
        lease.hasAdvanced = true;
        lease.fraction = this.#run.report(call, fate.seconds);
        return;
      case "failed":
        throw new FarfieldError(fate.code, fate.message);
      case "vanished":
        return this.#setBack(call, "TASK_FAILED", "it was lost with its worker, which may lack memory");
      case "lost":
        this.#lose(
          call,
          fate.reads.flatMap((position) => call.reads[position] ?? []),
        );
        break;
      case "declined":
        workers.declined(worker, fate.reason);
        break;
    }
    // The store may have lost the run's mark too, by which workers find its data.
    await unlessAborted(lease.renewStore(), this.#run.signal);
  }

  #finish(call: Call, worker: string): void {
    const { workers, ledger } = this.#parts;
    const { lineage } = ledger.entryOf(call);
    const isAtHome = lineage === undefined || (lineage.home === worker && workers.has(worker));
    if (isAtHome && this.#agenda?.isReady(call)) {
      for (const ref of this.#agenda.finish(call)) ledger.drop(ref);
    } else {
      // It was sent before a fault, under an earlier agenda.
      this.#agenda = undefined;
    }
  }

  async #deliver(ref: Ref): Promise<void> {
    const { ledger, transfers } = this.#parts;
    const fetched = await unlessAborted(transfers.fetch(ref), this.#run.signal);
    if (fetched === undefined) {
      this.#wakeup.notify();
      return this.#lose(ref.origin as Call, [ref]);
    }
    this.#demand.receive(fetched.value, this.#delivered++);
    if (this.#agenda?.release(ref)) ledger.drop(ref);
  }

  #lose(call: Call, refs: readonly Ref[]): void {
    const { pool, ledger } = this.#parts;
    for (const ref of refs) ledger.lose(ref);
    this.#agenda = undefined;
    const entry = ledger.entryOf(refs.at(0)?.origin ?? call);
    const problem = `the data of ${entry.title} was missing or damaged`;
    this.#setBack(call, "CORRUPT_DATA", problem);
    if (this.#hasWarned || entry.isInherited) return;
    pool.warn(`${problem}; it and any other such data are made again`);
    this.#hasWarned = true;
  }

  #setBack(call: Call, code: "TASK_FAILED" | "CORRUPT_DATA", problem: string): void {
    const setbacks = (this.#setbacks.get(call) ?? 0) + 1;
    this.#setbacks.set(call, setbacks);
    if (setbacks < MOST_SETBACKS) return;
    const { title } = this.#parts.ledger.entryOf(call);
    throw new FarfieldError(code, `${title} was tried ${setbacks} times; the last time, ${problem}`);
  }
}
