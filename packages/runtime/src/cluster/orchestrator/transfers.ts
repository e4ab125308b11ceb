import { setImmediate as nextTurn } from "node:timers/promises";
import { FarfieldError } from "@farfield/core";
import { Call, Supply, type Ref } from "@farfield/core/internal";
import { ignore } from "../../async/timing.js";
import { checksumOf, decode, encode, standInForRead, type Encoded } from "../protocol/codec.js";
import { makerOf, type Receipt } from "../protocol/messages.js";
import { blobName } from "../protocol/names.js";
import { FITS_IN_ORDER, WORTH_COPYING } from "../protocol/sizes.js";
import {
  fetchPieces,
  isIntact,
  packBlob,
  reservePlain,
  spansOf,
  storeBlob,
  type Blob,
} from "../store/blob.js";
import type { Draft, Fate } from "./dispatcher.js";
import type { Lease } from "./lease.js";
import type { Ledger } from "./ledger.js";
import type { PoolContext } from "./pool-context.js";

/** Names of values to forget that an order may carry. */
const FORGOTTEN_IN_ORDER = 200;

/** Moves a session's data: it stores supplies, sends orders with their inputs, fetches results and frees what is dropped. */
export class Transfers {
  readonly #pool: PoolContext;
  readonly #lease: Lease;
  readonly #ledger: Ledger;
  readonly #writes = new Set<Promise<void>>();

  constructor(pool: PoolContext, lease: Lease, ledger: Ledger) {
    this.#pool = pool;
    this.#lease = lease;
    this.#ledger = ledger;
  }

  /**
   * Sends an order for a call, after storing the supplies that it reads. The other reads must exist. `isShared`
   * says which of them have further readers.
   */
  async order(
    call: Call,
    worker: string,
    isShared: (ref: Ref) => boolean,
    signal: AbortSignal,
  ): Promise<Fate> {
    const { pin, dispatcher } = this.#pool;
    const { runStore, record, expirySeconds, isResumable } = this.#lease;
    const { id } = this.#ledger.entryOf(call);
    for (const ref of call.reads) {
      if (ref.origin instanceof Supply) await this.#upload(ref, ref.origin, signal);
    }
    signal.throwIfAborted();
    const list = call.reads.map((ref) => {
      const entry = this.#ledger.entryOf(ref.origin);
      const read = { name: entry.nameOf(ref), ...entry.pieceOf(ref) };
      if ((read.span?.length ?? 0) < WORTH_COPYING || !isShared(ref)) return read;
      this.#ledger.noteCopy(ref, worker);
      return { ...read, keep: true };
    });
    const { input, fingerprint } = this.#describe(call);
    const parts = [input, [Buffer.from(JSON.stringify(list))]];
    const blob = packBlob(blobName(id, "in"), parts, reservePlain, FITS_IN_ORDER);
    // Only an order that leaves at once may carry these, or it could arrive after one that makes them again.
    const forget = this.#ledger.takeForgotten(worker, blob.parts.length > 0 ? 0 : FORGOTTEN_IN_ORDER);
    if (blob.parts.length > 0) await this.#store(blob);
    const draft: Draft = {
      ...pin,
      run: record.id,
      task: call.task.name,
      call: id,
      fingerprint,
      input: blob.pieces[0],
      reads: blob.pieces[1],
      expirySeconds,
      journaled: isResumable,
      forget,
    };
    const fate = await dispatcher.send(worker, draft, signal);
    if (fate.kind === "done" && blob.parts.length > 0) runStore.remove(spansOf(blob.pieces)).catch(ignore);
    return fate;
  }

  /** A value for the job, or nothing if the store has lost or damaged it. */
  async fetch(ref: Ref): Promise<{ value: unknown } | undefined> {
    if (ref.origin instanceof Supply) return { value: ref.origin.load() };
    const piece = this.#ledger.entryOf(ref.origin).pieceOf(ref);
    const [bytes] = await fetchPieces(this.#lease.runStore, [piece], reservePlain);
    return isIntact(bytes, piece.checksum) ? { value: decode(bytes) } : undefined;
  }

  /** Takes over what an earlier orchestrator got done, having checked that it was done for the same job. */
  async restore(origin: Call | Supply, receipt: Receipt): Promise<void> {
    const entry = this.#ledger.entryOf(origin);
    // Loading every supply takes a while, and the lease must be renewed meanwhile.
    if (origin instanceof Supply) await nextTurn();
    const now =
      origin instanceof Call ? this.#describe(origin).fingerprint : checksumOf(encode(origin.load()));
    if (now !== receipt.fingerprint) {
      const problem = `${entry.title} is not what it was when the run began; has an input file changed?`;
      throw new FarfieldError("CORRUPT_DATA", `run ${this.#lease.record.id} cannot be resumed: ${problem}`);
    }
    this.#ledger.accept(entry, receipt);
    entry.isInherited = true;
    if (entry.lineage && entry.isFounder) entry.lineage.home = receipt.worker;
  }

  /** Frees what the ledger has dropped. What fails to go now goes when the run ends. */
  freeDropped(): void {
    const { runStore, record } = this.#lease;
    const { blobs, residents } = this.#ledger.takeDropped();
    for (const spans of blobs) runStore.remove(spans).catch(ignore);
    for (const [worker, values] of residents) this.#pool.dispatcher.forget(worker, record.id, values);
  }

  /** Waits for the writes under way, which would otherwise outlast a clean-up. */
  async settle(): Promise<void> {
    await Promise.allSettled(this.#writes);
  }

  #describe(call: Call): { input: Encoded; fingerprint: string } {
    const positions = new Map(call.reads.map((ref, position) => [ref, position]));
    const input = encode(call.resolve((ref) => standInForRead(positions.get(ref) as number)));
    const names = call.reads.map((ref) => this.#ledger.entryOf(ref.origin).nameOf(ref));
    return { input, fingerprint: checksumOf([...input, ...encode([call.task.name, names])]) };
  }

  #upload(ref: Ref, supply: Supply, signal: AbortSignal): Promise<void> {
    const { uploads, pin, dispatcher } = this.#pool;
    return uploads.run(async () => {
      signal.throwIfAborted();
      if (this.#ledger.has(ref)) return;
      const entry = this.#ledger.entryOf(supply);
      const blob = packBlob(blobName(entry.id, 0), [encode(supply.load())], reservePlain);
      const receipt = { maker: makerOf(pin), fingerprint: blob.pieces[0].checksum, outputs: [blob.pieces] };
      await this.#store(blob);
      this.#ledger.accept(entry, receipt);
      if (this.#lease.isResumable)
        await this.#lease.record.report(dispatcher.id, undefined, { call: entry.id, receipt });
    });
  }

  async #store(blob: Blob): Promise<void> {
    const write = storeBlob(this.#lease.runStore, blob);
    this.#writes.add(write);
    await write.finally(() => this.#writes.delete(write));
  }
}
