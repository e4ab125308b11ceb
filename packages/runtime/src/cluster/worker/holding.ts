import { sharedController } from "../../abort.js";
import { sizeOf } from "../../values.js";
import type { Release } from "../protocol.js";
import type { RunRecord } from "../run-record.js";
import type { Shelf } from "../store/store.js";

/** What a worker has of one run: the orders in hand and the resident values. */
export class Holding {
  readonly record: RunRecord;
  /** The run's part of the store, once it has been found. */
  shelf: Shelf | undefined;
  readonly #orders = new Map<string, AbortController>();
  readonly #values = new Map<string, unknown>();
  readonly #onDrop: (bytes: number) => void;
  #bytes = 0;

  constructor(record: RunRecord, onDrop: (bytes: number) => void) {
    this.record = record;
    this.#onDrop = onDrop;
  }

  get busy(): number {
    return this.#orders.size;
  }

  get bytes(): number {
    return this.#bytes;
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

  release({ orders, values }: Pick<Release, "orders" | "values">): void {
    for (const order of orders) this.#orders.get(order)?.abort();
    for (const name of values) this.#forget(name);
  }

  releaseAll(): void {
    this.release({ orders: [...this.#orders.keys()], values: [...this.#values.keys()] });
  }

  #forget(name: string): void {
    const bytes = sizeOf(this.#values.get(name));
    this.#values.delete(name);
    this.#bytes -= bytes;
    this.#onDrop(bytes);
  }
}
