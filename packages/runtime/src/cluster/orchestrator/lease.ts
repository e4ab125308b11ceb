import { FarfieldError } from "@farfield/core";
import { epochSeconds } from "@farfield/core/internal";
import { pause, tryFor } from "../../async/timing.js";
import { makerOf, type Receipt } from "../protocol/messages.js";
import { createId } from "../protocol/names.js";
import { RUN_FORMAT, RunRecord, type Claim } from "../redis/run-record.js";
import type { RunStore } from "../store/store.js";
import { BEAT, type PoolContext } from "./pool-context.js";

/** An orchestrator that is silent for this many seconds may be replaced. */
const LEASE = 5;
/** Seconds for which an abandoned run is kept: a day if it can be resumed, and else ten minutes. */
const EXPIRY = { resumable: 86_400, other: 600 };

export interface Resumable {
  /** The id of a run to take over. Without one, a new run begins. */
  readonly id?: string;
  /** Whatever is needed to make the job again, as JSON. */
  readonly recipe: unknown;
  /** Hears the run's id, once the run can be found under it. */
  readonly onStart?: (id: string) => void;
  /** Asked when the run ends: whether to leave it for `resume` instead of removing it. */
  readonly keep?: () => boolean;
}

/** An orchestrator's hold on a run's record and stored data, which expire without it. */
export class Lease {
  readonly record: RunRecord;
  readonly runStore: RunStore;
  /** The fraction of the run that is done, for `status`. */
  fraction = 0;
  /** Whether a task has finished under this orchestrator. */
  hasAdvanced = false;
  readonly #pool: PoolContext;
  readonly #claim: Claim;
  readonly #resumable: Resumable | undefined;
  #isOurs = false;
  #isFailedResume = false;
  #storeRenewedAt = -Infinity;

  constructor(pool: PoolContext, job: string, resumable?: Resumable) {
    const { link, store, dispatcher, pin, storeNames } = pool;
    const expirySeconds = pool.expirySeconds ?? (resumable ? EXPIRY.resumable : EXPIRY.other);
    const started = new Date().toISOString();
    const description = {
      format: RUN_FORMAT,
      job,
      started,
      ...pin,
      store: storeNames,
      recipe: resumable?.recipe,
    } as const;
    this.record = new RunRecord(link, resumable?.id ?? createId());
    this.runStore = store.forRun(this.record.id, expirySeconds);
    this.#pool = pool;
    this.#claim = {
      owner: dispatcher.id,
      leaseSeconds: pool.leaseSeconds ?? LEASE,
      expirySeconds,
      description,
    };
    this.#resumable = resumable;
  }

  get expirySeconds(): number {
    return this.#claim.expirySeconds;
  }

  get isResumable(): boolean {
    return this.#resumable !== undefined;
  }

  /** Takes the run, waiting out the lease of a dead orchestrator. Returns the receipts that can be used. */
  async acquire(signal: AbortSignal): Promise<Map<number, Receipt>> {
    const deadline = epochSeconds() + this.#claim.leaseSeconds + 1;
    let refusal = await this.renew();
    while (refusal && !this.#isOurs && epochSeconds() < deadline && !signal.aborted) {
      await pause(BEAT, signal);
      refusal = await this.renew();
    }
    if (refusal) throw refusal;
    this.#resumable?.onStart?.(this.record.id);
    if (this.#resumable?.id === undefined) return new Map();

    const journal = [...(await this.record.readJournal())];
    const usable = journal.filter(([, receipt]) => receipt.maker === makerOf(this.#pool.pin));
    if (usable.length < journal.length) {
      this.#pool.warn(
        `run ${this.record.id} began on another build or instruction set, whose work is done again`,
      );
    }
    return new Map(usable);
  }

  /** Returns the error that ends the run, if it has been cancelled or belongs to another orchestrator. */
  async renew(): Promise<FarfieldError | undefined> {
    const { id } = this.record;
    const answer = await this.record.renew(this.#claim, this.fraction);
    this.#isOurs = answer !== "taken";
    if (answer === "taken")
      return new FarfieldError("CLUSTER_UNAVAILABLE", `another orchestrator is at work on run ${id}`);
    if (answer === "cancelled") return new FarfieldError("CANCELLED", `run ${id} was cancelled`);
    if (epochSeconds() - this.#storeRenewedAt > this.expirySeconds / 10) await this.renewStore();
    return undefined;
  }

  async renewStore(): Promise<void> {
    await this.runStore.renew();
    this.#storeRenewedAt = epochSeconds();
  }

  /** A resume that fails before it has done anything, as for lack of workers, leaves the run to be tried again. */
  noteFailure(error: unknown): void {
    const isCancelled = error instanceof FarfieldError && error.code === "CANCELLED";
    this.#isFailedResume = this.#resumable?.id !== undefined && !this.hasAdvanced && !isCancelled;
  }

  /** The record goes first: a worker that stores something later sees that it is gone, and removes that itself. */
  async release(): Promise<void> {
    if (!this.#isOurs) return;
    if (this.#isFailedResume || this.#resumable?.keep?.()) return this.record.abandon();
    const removal = this.record.remove();
    await tryFor(1, removal);
    await Promise.all([removal, this.runStore.destroy()]);
  }
}
