import { FarfieldError } from "@farfield/core";
import { Supply, type Call, type Demand, type Ref } from "@farfield/core/internal";
import { onAbort, sharedController, unlessAborted } from "../../abort.js";
import { Agenda } from "../../agenda.js";
import type { Bell } from "../../bell.js";
import type { RunContext } from "../../session.js";
import type { Clerk } from "./clerk.js";
import type { Crew } from "./crew.js";
import type { Hub } from "./hub.js";
import type { Lease } from "./lease.js";
import type { Ledger } from "./ledger.js";
import { LOOKAHEAD, type Placement, type Seat } from "./placement.js";
import type { Fate } from "./post.js";

/** A call that meets this many faults is their likely cause, or has one that recomputing does not cure. */
const MOST_SETBACKS = 8;

/** The parts of a session that outlast its stages. */
export interface Office {
  readonly hub: Hub;
  readonly lease: Lease;
  readonly crew: Crew;
  readonly ledger: Ledger;
  readonly clerk: Clerk;
  readonly placement: Placement;
}

/**
 * Meets one demand on the cluster. There is one way to recover: whatever is found missing is struck from the
 * ledger, and the agenda is drawn up again from what is left.
 */
export class Stage {
  readonly #office: Office;
  readonly #demand: Demand;
  readonly #run: RunContext;
  readonly #bell: Bell;
  readonly #over = sharedController();
  /** The calls that are out, with their workers. */
  readonly #out = new Map<Call, string>();
  readonly #returned: [Call, Fate][] = [];
  readonly #setbacks = new Map<Call, number>();
  #agenda: Agenda | undefined;
  #delivered = 0;
  #hasLostData = false;

  constructor(office: Office, demand: Demand, run: RunContext, bell: Bell) {
    this.#office = office;
    this.#demand = demand;
    this.#run = run;
    this.#bell = bell;
  }

  async meet(): Promise<void> {
    const { crew, ledger, clerk } = this.#office;
    const { refs } = this.#demand;
    const { signal } = this.#run;
    const stopListening = onAbort(signal, () => this.#over.abort());
    try {
      while (this.#delivered < refs.length) {
        signal.throwIfAborted();
        for (const [call, fate] of this.#returned.splice(0)) await this.#takeIn(call, fate);
        if (crew.update()) this.#agenda = undefined;
        this.#sendReady();
        clerk.clearLitter();
        const next = refs[this.#delivered];
        // With nothing left to run, waiting would never end, whereas fetching says what is wrong.
        const isDue = next.origin instanceof Supply || ledger.has(next) || this.#agenda?.isDone;
        if (isDue) await this.#deliver(next);
        else await this.#bell.wait(signal);
      }
    } finally {
      stopListening();
      this.#over.abort();
    }
  }

  #sendReady(): void {
    const { crew, ledger, clerk, placement } = this.#office;
    this.#agenda ??= new Agenda(this.#demand.refs.slice(this.#delivered), (ref) => ledger.has(ref));
    const ready = this.#agenda.firstReady(LOOKAHEAD * crew.size, (call) => !this.#out.has(call));
    if (ready.length === 0) return;
    const isShared = (ref: Ref): boolean => (this.#agenda?.readersOf(ref) ?? 0) > 1;
    for (const [call, worker] of placement.place(
      ready,
      this.#seats(),
      (one) => ledger.entryOf(one).lineage,
    )) {
      this.#out.set(call, worker);
      clerk.order(call, worker, isShared, this.#over.signal).then((fate) => {
        this.#returned.push([call, fate]);
        this.#bell.ring();
      }, this.#bell.fail);
    }
  }

  /** A worker has one order for each thread, and one more on its way, so that no thread waits for Redis. */
  #seats(): Seat[] {
    const { crew, hub } = this.#office;
    const counts = new Map<string, number>();
    for (const worker of this.#out.values()) counts.set(worker, (counts.get(worker) ?? 0) + 1);
    return crew.muster().map(({ id, threads }) => {
      const out = counts.get(id) ?? 0;
      const room = crew.isResting(id) ? 0 : 2 * threads - out;
      return { id, threads, room, load: Math.max(out, hub.post.load(id)) };
    });
  }

  async #takeIn(call: Call, fate: Fate): Promise<void> {
    const { crew, ledger, lease } = this.#office;
    const worker = this.#out.get(call) as string;
    this.#out.delete(call);
    switch (fate.kind) {
      case "done":
        crew.succeeded(worker);
        ledger.accept(ledger.entryOf(call), fate.receipt);
        this.#finish(call, worker);
        call.onExecuted?.({
          ...fate,
          worker: { id: worker, peakBytes: fate.peakBytes },
          sizes: ledger.entryOf(call).sizes(),
        });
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
        crew.declined(worker, fate.reason);
        break;
    }
    // The store may have lost the whole shelf, by which workers know it.
    await unlessAborted(lease.renewShelf(), this.#run.signal);
  }

  #finish(call: Call, worker: string): void {
    const { crew, ledger } = this.#office;
    const { lineage } = ledger.entryOf(call);
    const isAtHome = lineage === undefined || (lineage.home === worker && crew.has(worker));
    if (isAtHome && this.#agenda?.isReady(call)) {
      for (const ref of this.#agenda.finish(call)) ledger.drop(ref);
    } else {
      // It was sent before a fault, under an earlier agenda.
      this.#agenda = undefined;
    }
  }

  async #deliver(ref: Ref): Promise<void> {
    const { ledger, clerk } = this.#office;
    const fetched = await unlessAborted(clerk.fetch(ref), this.#run.signal);
    if (fetched === undefined) {
      this.#bell.ring();
      return this.#lose(ref.origin as Call, [ref]);
    }
    this.#demand.receive(fetched.value, this.#delivered++);
    if (this.#agenda?.release(ref)) ledger.drop(ref);
  }

  #lose(call: Call, refs: readonly Ref[]): void {
    const { hub, ledger } = this.#office;
    for (const ref of refs) ledger.lose(ref);
    this.#agenda = undefined;
    const entry = ledger.entryOf(refs.at(0)?.origin ?? call);
    const problem = `the data of ${entry.title} was missing or damaged`;
    this.#setBack(call, "CORRUPT_DATA", problem);
    if (!this.#hasLostData) hub.warn(`${problem}; it and any other such data are made again`);
    this.#hasLostData = true;
  }

  #setBack(call: Call, code: "TASK_FAILED" | "CORRUPT_DATA", problem: string): void {
    const setbacks = (this.#setbacks.get(call) ?? 0) + 1;
    this.#setbacks.set(call, setbacks);
    if (setbacks < MOST_SETBACKS) return;
    const { title } = this.#office.ledger.entryOf(call);
    throw new FarfieldError(code, `${title} was tried ${setbacks} times; the last time, ${problem}`);
  }
}
