import { FarfieldError } from "@farfield/core";

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/**
 * Turns the signals that stop a program into a cancellation. They are caught only once there is something to
 * clean up: a handler cannot run while this thread computes, whereas an uncaught signal stops it at once.
 */
export class Interruption {
  readonly #controller = new AbortController();
  #isWatching = false;
  #caught: NodeJS.Signals | undefined;

  readonly #onSignal = (name: NodeJS.Signals): void => {
    this.#caught = name;
    // A second signal then ends a clean-up that hangs.
    this.#unwatch();
    this.#controller.abort();
  };

  get caught(): NodeJS.Signals | undefined {
    return this.#caught;
  }

  /** Catches the signals from now on. One of them aborts the result. */
  watch(): AbortSignal {
    if (!this.#isWatching) for (const name of STOP_SIGNALS) process.on(name, this.#onSignal);
    this.#isWatching = true;
    return this.#controller.signal;
  }

  /** Throws if a signal has come, even one that is still waiting behind a computation. */
  async checkpoint(): Promise<void> {
    // Signals are read when the event loop polls, and only two turns are sure to have a poll between them.
    for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => setImmediate(resolve));
    if (this.#caught !== undefined) throw new FarfieldError("CANCELLED", `cancelled by ${this.#caught}`);
  }

  /** Dies of the signal that was caught, if any, which is how a shell or a scheduler tells why a job ended. */
  finish(): void {
    this.#unwatch();
    if (this.#caught !== undefined) process.kill(process.pid, this.#caught);
  }

  #unwatch(): void {
    for (const name of STOP_SIGNALS) process.off(name, this.#onSignal);
  }
}
