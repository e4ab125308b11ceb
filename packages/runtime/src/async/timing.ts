import { setTimeout as sleep } from "node:timers/promises";

/** Waits, but no longer than until the signal is aborted. */
export async function pause(seconds: number, signal?: AbortSignal): Promise<void> {
  await sleep(1000 * seconds, undefined, { signal }).catch(() => undefined);
}

/** Acts again and again, with a pause before each time, until the signal is aborted. */
export async function repeat(
  seconds: number,
  signal: AbortSignal,
  act: () => Promise<void>,
  onError: (error: unknown) => void,
): Promise<void> {
  for (await pause(seconds, signal); !signal.aborted; await pause(seconds, signal))
    await act().catch(onError);
}

/** Gives a clean-up some time to finish, and then goes on whatever became of it. */
export async function tryFor(seconds: number, work: Promise<unknown>): Promise<void> {
  const done = new AbortController();
  await Promise.race([work.catch(ignore), pause(seconds, done.signal)]);
  done.abort();
}

/** For errors that something else will meet again and report, or that expiry makes good. */
export function ignore(): void {}
