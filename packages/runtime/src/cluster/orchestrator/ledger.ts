import { FarfieldError } from "@farfield/core";
import { Call, walkBehind, type Ref, type Supply } from "@farfield/core/internal";
import type { Receipt, Span } from "../protocol/messages.js";
import { valueName } from "../protocol/names.js";
import { spansOf } from "../store/blob.js";
import { Entry, type Lineage } from "./entry.js";

/** Values that nothing needs any more: blobs for the store to remove, and by worker the names to forget. */
export interface Dropped {
  readonly blobs: Span[][];
  readonly residents: Map<string, string[]>;
}

/** Numbers a session's calls and supplies, and knows which of their values exist, and where. */
export class Ledger {
  // Weak, so that the calls of finished stages and runs are forgotten.
  readonly #entries = new WeakMap<Call | Supply, Entry>();
  readonly #isAlive: (worker: string) => boolean;
  /** The entries that the present run has made values for, while any of those is left. */
  readonly #holding = new Set<Entry>();
  readonly #retained = new WeakSet<Ref>();
  #dropped: Dropped = { blobs: [], residents: new Map() };
  #count = 0;
  /** The number of the present run's first entry. */
  #firstOfRun = 0;

  constructor(isAlive: (worker: string) => boolean) {
    this.#isAlive = isAlive;
  }

  /**
   * Makes entries for all that lies behind the handles, and returns the new origins, sources first. The
   * numbers depend on the job alone, which is how a resumed run finds its receipts.
   */
  register(refs: readonly Ref[]): (Call | Supply)[] {
    const added: (Call | Supply)[] = [];
    const add = (origin: Call | Supply): void => {
      const joined = origin instanceof Call ? this.#lineageRead(origin) : undefined;
      this.#entries.set(origin, new Entry(this.#count++, origin, joined));
      added.push(origin);
    };
    walkBehind(refs, ({ origin }) => !this.#entries.has(origin), add);
    return added;
  }

  entryOf(origin: Call | Supply): Entry {
    return this.#entries.get(origin) as Entry;
  }

  /** A resident value counts only while it is where its readers will run. */
  has(ref: Ref): boolean {
    const entry = this.entryOf(ref.origin);
    if (!entry.isPresent(ref)) return false;
    if (!ref.kind.resident) return true;
    const holder = entry.receipt?.worker;
    return holder !== undefined && holder === entry.lineage?.home && this.#isAlive(holder);
  }

  accept(entry: Entry, receipt: Receipt): void {
    entry.accept(receipt);
    this.#holding.add(entry);
  }

  /** Records that a value was found missing or damaged. Making it again writes over whatever is left. */
  lose(ref: Ref): void {
    const entry = this.entryOf(ref.origin);
    entry.remove(...entry.locate(ref));
  }

  /** Keeps values until the run ends, even once their readers are done. */
  retain(refs: readonly Ref[]): void {
    for (const ref of refs) this.#retained.add(ref);
  }

  drop(ref: Ref): void {
    if (this.#retained.has(ref)) return;
    const entry = this.entryOf(ref.origin);
    this.#dropItem(entry, ...entry.locate(ref));
  }

  /** Drops what a run on a plan has made, but for the kept outputs that later runs can name. */
  endRun({ madePlan }: { madePlan: boolean }): void {
    for (const entry of this.#holding) {
      for (const [output, { kept }] of entry.kinds.entries()) {
        if (kept && (madePlan || entry.id < this.#firstOfRun)) continue;
        for (const item of entry.presentItems(output)) this.#dropItem(entry, output, item);
      }
    }
    this.#holding.clear();
    this.#firstOfRun = this.#count;
  }

  /** Records that a worker may keep a copy of a stored value, and must hear when it is dropped. */
  noteCopy(ref: Ref, worker: string): void {
    const entry = this.entryOf(ref.origin);
    const name = entry.nameOf(ref);
    entry.copiers.set(name, (entry.copiers.get(name) ?? new Set<string>()).add(worker));
  }

  /** Takes up to `count` of the names that one worker is to forget. */
  takeForgotten(worker: string, count: number): string[] {
    return this.#dropped.residents.get(worker)?.splice(0, count) ?? [];
  }

  takeDropped(): Dropped {
    const dropped = this.#dropped;
    this.#dropped = { blobs: [], residents: new Map() };
    return dropped;
  }

  #dropItem(entry: Entry, output: number, item: number): void {
    const { blobs, residents } = this.#dropped;
    const { receipt } = entry;
    if (receipt === undefined) return;
    if (entry.remove(output, item)) blobs.push(spansOf(receipt.outputs[output]));
    const name = valueName(entry.id, output, item);
    const holders =
      entry.kinds[output].resident && receipt.worker ? [receipt.worker] : entry.copiers.get(name);
    for (const worker of holders ?? []) {
      if (!residents.has(worker)) residents.set(worker, []);
      residents.get(worker)?.push(name);
    }
    entry.copiers.delete(name);
    if (entry.isEmpty) this.#holding.delete(entry);
  }

  #lineageRead(call: Call): Lineage | undefined {
    const residentReads = call.reads.filter((ref) => ref.kind.resident);
    const [lineage, other] = new Set(residentReads.map((ref) => this.entryOf(ref.origin).lineage));
    if (other) {
      const problem = "reads resident values that stem from different calls, and may be on different workers";
      throw new FarfieldError("INVALID_ARGUMENT", `task ${call.task.name} ${problem}`);
    }
    return lineage;
  }
}
