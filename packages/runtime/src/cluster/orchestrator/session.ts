import { FarfieldError } from "@farfield/core";
import { Call, type Demand, type Ref } from "@farfield/core/internal";
import { unlessAborted } from "../../abort.js";
import { Bell } from "../../bell.js";
import type { RunContext, Session } from "../../session.js";
import type { Receipt } from "../protocol.js";
import { ignore, repeat, tryFor } from "../timing.js";
import { Clerk } from "./clerk.js";
import { Crew } from "./crew.js";
import { BEAT, CLEAN_UP, type Hub } from "./hub.js";
import { Lease, type Resumable } from "./lease.js";
import { Ledger } from "./ledger.js";
import { Placement } from "./placement.js";
import { Stage, type Office } from "./stage.js";

/** One run or plan on the cluster. It has a record in Redis from its first demand until it is closed. */
export class ClusterSession implements Session {
  readonly #office: Office;
  readonly #closing = new AbortController();
  /** The receipts of an earlier orchestrator, once the run is ours. */
  #journal: Promise<Map<number, Receipt>> | undefined;
  /** Wakes the present stage. */
  #bell = new Bell();
  /** Why the session cannot go on, ever. */
  #verdict: FarfieldError | undefined;
  #isFirstRun = true;
  #released: Promise<void> | undefined;

  constructor(hub: Hub, job: string, resumable?: Resumable) {
    const lease = new Lease(hub, job, resumable);
    const crew = new Crew(hub);
    const ledger = new Ledger((worker) => crew.has(worker));
    this.#office = {
      hub,
      lease,
      crew,
      ledger,
      clerk: new Clerk(hub, lease, ledger),
      placement: new Placement(),
    };
  }

  async meet(demand: Demand, run: RunContext): Promise<void> {
    if (this.#verdict) throw this.#verdict;
    const resident = demand.refs.find((ref) => ref.kind.resident);
    if (resident)
      throw new FarfieldError("INVALID_ARGUMENT", `a job cannot read the resident output ${resident.output}`);
    const bell = (this.#bell = new Bell());
    this.#journal ??= this.#start();
    await this.#register(demand.refs, await unlessAborted(this.#journal, run.signal), run);
    await new Stage(this.#office, demand, run, bell).meet();
  }

  endRun(): void {
    const { crew, ledger, clerk } = this.#office;
    ledger.endRun({ madePlan: this.#isFirstRun });
    this.#isFirstRun = false;
    crew.startAfresh();
    // A session that is about to close frees everything at one go, or must keep it for `resume`.
    setImmediate(() => this.#closing.signal.aborted || clerk.clearLitter());
  }

  close(): Promise<void> {
    this.#closing.abort();
    // With Redis gone, there is still time to remove the files of a directory store.
    this.#released ??= tryFor(this.#office.hub.link.isLost ? 2 : CLEAN_UP, this.#release());
    return this.#released;
  }

  async #start(): Promise<Map<number, Receipt>> {
    const { hub, lease } = this.#office;
    const { signal } = this.#closing;
    const [journal] = await Promise.all([lease.acquire(signal), hub.roster.refresh()]);
    // Trouble with Redis fails the stage that meets it. A plan that lies idle may yet outlast it.
    void repeat(
      BEAT,
      signal,
      () => this.#renew(),
      (error) => this.#bell.fail(error),
    );
    return journal;
  }

  async #renew(): Promise<void> {
    this.#verdict = await this.#office.lease.renew();
    if (this.#verdict === undefined) return this.#bell.ring();
    this.#bell.fail(this.#verdict);
    void this.close();
  }

  async #register(refs: readonly Ref[], journal: Map<number, Receipt>, run: RunContext): Promise<void> {
    const { lease, ledger, clerk } = this.#office;
    // A resumed run starts its job afresh, and hands it every value again.
    if (lease.isResumable) ledger.retain(refs);
    for (const entry of ledger.register(refs)) {
      const receipt = journal.get(entry.id);
      if (receipt === undefined) continue;
      run.signal.throwIfAborted();
      await clerk.restore(entry, receipt);
      if (entry.origin instanceof Call) lease.fraction = run.report(entry.origin, 0);
    }
  }

  async #release(): Promise<void> {
    const { lease, clerk } = this.#office;
    await this.#journal?.catch(ignore);
    await tryFor(CLEAN_UP / 2, clerk.settle());
    await lease.release();
  }
}
