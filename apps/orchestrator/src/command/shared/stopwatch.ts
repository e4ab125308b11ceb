/** Since the process began. */
export function secondsSinceStart(): number {
  return performance.now() / 1000;
}

/** Divides the time among phases. While one phase is nested in another, the outer one's clock stands still. */
export class Stopwatch<Phase extends string> {
  readonly seconds: Record<Phase, number>;
  #phase: Phase | undefined;
  #since = 0;

  constructor(phases: readonly Phase[]) {
    this.seconds = Object.fromEntries(phases.map((phase) => [phase, 0])) as Record<Phase, number>;
  }

  get phase(): Phase | undefined {
    return this.#phase;
  }

  /** Charges the time from now on to `phase`, or to none. Returns the phase that it replaces. */
  enter(phase?: Phase): Phase | undefined {
    const now = secondsSinceStart();
    const left = this.#phase;
    if (left !== undefined) this.seconds[left] += now - this.#since;
    this.#phase = phase;
    this.#since = now;
    return left;
  }

  during<Result>(phase: Phase, work: () => Result): Result {
    const outer = this.enter(phase);
    try {
      return work();
    } finally {
      this.enter(outer);
    }
  }
}
