import { sharedController } from "../../async/abort.js";
import { sizeOf } from "../../memory/values.js";
import type { Release } from "../protocol/messages.js";
import type { RunRecord } from "../redis/run-record.js";
import type { RunStore } from "../store/store.js";

/** The most bytes of a run's stored values that a worker keeps to save fetching them again. */
const MOST_COPIED = 2 ** 29;

/** A stored value, as it was fetched. */
export interface Copy {
  readonly bytes: Uint8Array;
  readonly checksum: string;
}

/** What a worker has of one run: the orders in hand, the resident values, and copies of some stored ones. */
export class Holding {
  readonly record: RunRecord;
  /** The run's part of the store, once it has been found. */
  runStore: RunStore | undefined;
  readonly #orders = new Map<string, AbortController>();
  readonly #values = new Map<string, unknown>();
  readonly #copies = new Map<string, Copy>();
  readonly #onDrop: (bytes: number) => void;
  #bytes = 0;
  #copiedBytes = 0;

  constructor(record: RunRecord, onDrop: (bytes: number) => void) {
    this.record = record;
    this.#onDrop = onDrop;
  }

  get busy(): number {
    return this.#orders.size;
  }

  get bytes(): number {
    return this.#bytes + this.#copiedBytes;
  }

  /** Does the work of an order, unless it is in hand already: BullMQ gives it again if its lock has lapsed. */
  async attend(order: string, work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    if (this.#orders.has(order)) return;
    const controller = sharedController();
    this.#orders.set(order, controller);
    try {
      await work(controller.signal);
    } finally {
      this.#orders.delete(order);
    }
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  get(name: string): unknown {
    return this.#values.get(name);
  }

  keep(name: string, value: unknown): void {
    this.#forget(name);
    this.#values.set(name, value);
    this.#bytes += sizeOf(value);
  }

  copyOf(name: string): Copy | undefined {
    return this.#copies.get(name);
  }

  keepCopy(name: string, copy: Copy): void {
    this.#forget(name);
    if (this.#copiedBytes + copy.bytes.length > MOST_COPIED) return;
    this.#copies.set(name, copy);
    this.#copiedBytes += copy.bytes.length;
  }

  release({ orders, values }: Pick<Release, "orders" | "values">): void {
    for (const order of orders) this.#orders.get(order)?.abort();
    for (const name of values) this.#forget(name);
  }

  releaseAll(): void {
    this.release({
      orders: [...this.#orders.keys()],
      values: [...this.#values.keys(), ...this.#copies.keys()],
    });
  }

  #forget(name: string): void {
    const bytes = sizeOf(this.#values.get(name));
    const copiedBytes = sizeOf(this.#copies.get(name));
    this.#values.delete(name);
    this.#copies.delete(name);
    this.#bytes -= bytes;
    this.#copiedBytes -= copiedBytes;
    this.#onDrop(bytes + copiedBytes);
  }
}
