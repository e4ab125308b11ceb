import type { Ref } from "./graph.js";

/** A value, or none once it is dropped. */
type Cell = { value?: unknown };

/**
 * The values that a session has for its handles. It holds no handle alive: behind each is the graph that made it, with
 * all its inputs, and an iterative job builds a new graph for every product.
 */
export class HeldValues {
  readonly #cells = new WeakMap<Ref, Cell>();
  /** Those that end with their run. */
  readonly #passing = new Set<Cell>();
  readonly #onDrop: (value: unknown) => void;

  constructor(onDrop: (value: unknown) => void) {
    this.#onDrop = onDrop;
  }

  has(ref: Ref): boolean {
    return "value" in (this.#cells.get(ref) ?? {});
  }

  get(ref: Ref): unknown {
    return this.#cells.get(ref)?.value;
  }

  /** Drops any earlier value, since a call that runs again for one output makes the others again too. */
  hold(ref: Ref, value: unknown): void {
    this.drop(ref);
    const cell = { value };
    this.#cells.set(ref, cell);
    if (!ref.kind.kept) this.#passing.add(cell);
  }

  drop(ref: Ref): void {
    const cell = this.#cells.get(ref);
    if (cell) this.#empty(cell);
  }

  /** Drops all that is not kept. */
  endRun(): void {
    for (const cell of this.#passing) this.#empty(cell);
  }

  #empty(cell: Cell): void {
    this.#passing.delete(cell);
    if ("value" in cell) this.#onDrop(cell.value);
    delete cell.value;
  }
}
