import { unlessAborted } from "./abort.js";

/** Wakes a loop when there is news. A ring while the loop is busy is not lost. */
export class Bell {
  #rung = false;
  #failure: { error: unknown } | undefined;
  #wake: (() => void) | undefined;

  readonly ring = (): void => {
    this.#rung = true;
    this.#wake?.();
  };

  /** Makes every wait from now on throw. The first error wins. */
  readonly fail = (error: unknown): void => {
    this.#failure ??= { error };
    this.ring();
  };

  async wait(signal: AbortSignal): Promise<void> {
    if (!this.#rung && !this.#failure) {
      await unlessAborted(new Promise<void>((resolve) => (this.#wake = resolve)), signal);
    }
    this.#rung = false;
    signal.throwIfAborted();
    if (this.#failure) throw this.#failure.error;
  }
}
