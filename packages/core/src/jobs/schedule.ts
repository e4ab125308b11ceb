import { Call, walkBehind, type Ref } from "./graph.js";

/** The work that a demand leaves to do, and the bookkeeping that says when a value can go. */
export class Schedule {
  /** The calls to run, each after those it reads from, in the order that holds the least at a time. */
  readonly calls: readonly Call[];
  readonly #readers = new Map<Ref, number>();

  constructor(demanded: readonly Ref[], exists: (ref: Ref) => boolean) {
    const calls = new Set<Call>();
    const enters = (ref: Ref): boolean => {
      this.#readers.set(ref, (this.#readers.get(ref) ?? 0) + 1);
      return ref.origin instanceof Call && !calls.has(ref.origin) && !exists(ref);
    };
    walkBehind(demanded, enters, (origin) => calls.add(origin as Call));
    this.calls = [...calls];
  }

  /** How many calls, with the job itself, have yet to finish with a value. */
  readersOf(ref: Ref): number {
    return this.#readers.get(ref) ?? 0;
  }

  /** Records that a call, or the job itself, is done with a value. Returns whether to drop it. */
  release(ref: Ref): boolean {
    const readers = (this.#readers.get(ref) ?? 0) - 1;
    this.#readers.set(ref, readers);
    return readers === 0 && !ref.kind.kept;
  }
}
