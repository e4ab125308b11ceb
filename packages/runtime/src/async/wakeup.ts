import { unlessAborted } from "./abort.js";

/** Wakes a loop when there is news. News that comes while the loop is busy is not lost. */
export class Wakeup {
  #hasNews = false;
  #failure: { error: unknown } | undefined;
  #wake: (() => void) | undefined;

  readonly notify = (): void => {
    this.#hasNews = true;
    this.#wake?.();
  };

  /** Makes every wait from now on throw. The first error wins. */
  readonly fail = (error: unknown): void => {
    this.#failure ??= { error };
    this.notify();
  };

  async wait(signal: AbortSignal): Promise<void> {
    if (!this.#hasNews && !this.#failure) {
      await unlessAborted(new Promise<void>((resolve) => (this.#wake = resolve)), signal);
    }
    this.#hasNews = false;
    signal.throwIfAborted();
    if (this.#failure) throw this.#failure.error;
  }
}
