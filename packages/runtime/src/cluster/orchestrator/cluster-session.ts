import { FarfieldError } from "@farfield/core";
import { Call, type Demand, type Ref } from "@farfield/core/internal";
import { unlessAborted } from "../../async/abort.js";
import { ignore, repeat, tryFor } from "../../async/timing.js";
import { Wakeup } from "../../async/wakeup.js";
import type { RunContext, Session } from "../../runner/backend.js";
import type { Receipt } from "../protocol/messages.js";
import { Lease, type Resumable } from "./lease.js";
import { Ledger } from "./ledger.js";
import { Placement } from "./placement.js";
import { BEAT, CLEAN_UP, type PoolContext } from "./pool-context.js";
import { RunWorkers } from "./run-workers.js";
import { Stage, type SessionParts } from "./stage.js";
import { Transfers } from "./transfers.js";

/** One run or plan on the cluster. It has a record in Redis from its first demand until it is closed. */
export class ClusterSession implements Session {
  readonly #parts: SessionParts;
  readonly #closing = new AbortController();
  /** The receipts of an earlier orchestrator, once the run is ours. */
  #journal: Promise<Map<number, Receipt>> | undefined;
  /** Wakes the present stage. */
  #wakeup = new Wakeup();
  /** Why the session cannot go on, ever. */
  #verdict: FarfieldError | undefined;
  #isFirstRun = true;
  #released: Promise<void> | undefined;

  constructor(pool: PoolContext, job: string, resumable?: Resumable) {
    const lease = new Lease(pool, job, resumable);
    const workers = new RunWorkers(pool);
    const ledger = new Ledger((worker) => workers.has(worker));
    this.#parts = {
      pool,
      lease,
      workers,
      ledger,
      transfers: new Transfers(pool, lease, ledger),
      placement: new Placement(),
    };
  }

  async meet(demand: Demand, run: RunContext): Promise<void> {
    if (this.#verdict) throw this.#verdict;
    const resident = demand.refs.find((ref) => ref.kind.resident);
    if (resident)
      throw new FarfieldError("INVALID_ARGUMENT", `a job cannot read the resident output ${resident.output}`);
    const wakeup = (this.#wakeup = new Wakeup());
    this.#journal ??= this.#start();
    try {
      await this.#register(demand.refs, await unlessAborted(this.#journal, run.signal), run);
      await new Stage(this.#parts, demand, run, wakeup).meet();
    } catch (error) {
      this.#parts.lease.noteFailure(error);
      throw error;
    }
  }

  endRun(): void {
    const { workers, ledger, transfers } = this.#parts;
    ledger.endRun({ madePlan: this.#isFirstRun });
    this.#isFirstRun = false;
    workers.startAfresh();
    // A session that is about to close frees everything at one go, or must keep it for `resume`.
    setImmediate(() => this.#closing.signal.aborted || transfers.freeDropped());
  }

  close(): Promise<void> {
    this.#closing.abort();
    // With Redis gone, there is still time to remove the files of a directory store.
    this.#released ??= tryFor(this.#parts.pool.link.isLost ? 2 : CLEAN_UP, this.#release());
    return this.#released;
  }

  async #start(): Promise<Map<number, Receipt>> {
    const { pool, lease } = this.#parts;
    const { signal } = this.#closing;
    const [journal] = await Promise.all([lease.acquire(signal), pool.roster.refresh()]);
    // Trouble with Redis fails the stage that meets it. A plan that lies idle may yet outlast it.
    void repeat(
      BEAT,
      signal,
      () => this.#renew(),
      (error) => this.#wakeup.fail(error),
    );
    return journal;
  }

  async #renew(): Promise<void> {
    this.#verdict = await this.#parts.lease.renew();
    if (this.#verdict === undefined) return this.#wakeup.notify();
    this.#wakeup.fail(this.#verdict);
    void this.close();
  }

  async #register(refs: readonly Ref[], journal: Map<number, Receipt>, run: RunContext): Promise<void> {
    const { lease, ledger, transfers } = this.#parts;
    // A resumed run starts its job afresh, and hands it every value again.
    if (lease.isResumable) ledger.retain(refs);
    for (const origin of ledger.register(refs)) {
      const receipt = journal.get(ledger.entryOf(origin).id);
      if (receipt === undefined) continue;
      run.signal.throwIfAborted();
      await transfers.restore(origin, receipt);
      if (origin instanceof Call) lease.fraction = run.report(origin, 0);
    }
  }

  async #release(): Promise<void> {
    const { lease, transfers } = this.#parts;
    await this.#journal?.catch(ignore);
    await tryFor(CLEAN_UP / 2, transfers.settle());
    await lease.release();
  }
}
