import { FarfieldError } from "@farfield/core";
import { onAbort } from "../async/abort.js";
import { collectGarbageSoon, GarbageMeter, WORTH_COLLECTING } from "../memory/garbage.js";
import { sizeOf } from "../memory/values.js";
import { toFailure } from "../runner/failure.js";
import type { Completion } from "./messages.js";
import { Thread, type Request, type ThreadOptions } from "./thread.js";

export const MOST_THREADS = 1024;
/** Milliseconds that an unwanted task may go on. Replacing its thread loses compiled code and tables. */
const GRACE = 250;

/**
 * Threads that take tasks in order. Each is sent its next task while it works on one, so that it never waits
 * for the main thread, and a thread that runs dry gets what another has not started.
 */
export class ThreadPool {
  readonly count: number;
  readonly #options: ThreadOptions;
  readonly #threads = new Set<Thread>();
  readonly #garbage: GarbageMeter;
  #waiting: Request[] = [];
  #isCollecting = false;

  constructor(count: number, options: ThreadOptions) {
    this.count = count;
    this.#options = options;
    this.#garbage = new GarbageMeter(WORTH_COLLECTING * Math.max(1, count / 8));
  }

  /** Starts all the threads now. Otherwise each starts when there is work for it. */
  async start(): Promise<void> {
    while (this.#threads.size < this.count) this.#spawn();
    const problems = await Promise.all([...this.#threads].map((thread) => thread.started));
    const problem = problems.find((found) => found !== undefined);
    if (problem === undefined) return;
    await this.close();
    throw new FarfieldError("TASK_FAILED", `a worker thread could not start: ${problem}`);
  }

  /** Runs a task, whose input has been through `toShared`. */
  run(task: string, input: unknown, signal: AbortSignal): Promise<Completion> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const settle: Request["settle"] = (outcome) => {
        stopListening();
        if ("failure" in outcome) reject(new FarfieldError(outcome.failure.code, outcome.failure.message));
        else if (signal.aborted) this.dropped(sizeOf(outcome.output));
        else resolve(outcome);
      };
      const request = { task, input, settle, lives: 2 };
      const stopListening = onAbort(signal, () => {
        reject(signal.reason as Error);
        this.#withdraw(request);
      });
      this.#waiting.push(request);
      this.#dispatch();
    });
  }

  /**
   * Notes that the caller has let go of shared memory. Once enough has piled up, no task is sent until this thread
   * has collected, and none that is sent later starts until its own thread has.
   */
  dropped(bytes: number): void {
    if (!this.#garbage.add(bytes)) return;
    for (const thread of this.#threads) thread.collectGarbage();
    this.#isCollecting = true;
    void collectGarbageSoon().then(() => {
      this.#isCollecting = false;
      this.#dispatch();
    });
  }

  /** Ends the threads. Any later task starts new ones. */
  async close(): Promise<void> {
    const threads = [...this.#threads];
    this.#threads.clear();
    this.#waiting = [];
    if (this.#options.packed && threads.length > 0) void collectGarbageSoon();
    await Promise.all(threads.map((thread) => thread.stop()));
  }

  #spawn(): Thread {
    const thread = new Thread(this.#options, {
      onFinish: () => this.#dispatch(),
      onDeath: (dead, cause) => this.#recover(dead, cause),
    });
    this.#threads.add(thread);
    return thread;
  }

  #dispatch(): void {
    if (this.#isCollecting) return;
    const withLoad = (load: number): Thread | undefined => [...this.#threads].find((t) => t.load === load);
    while (withLoad(0) || this.#threads.size < this.count) {
      const request = this.#steal() ?? this.#waiting.shift();
      if (request === undefined) return;
      this.#send(request, withLoad(0));
    }
    for (let thread = withLoad(1); thread; thread = withLoad(1)) {
      const request = this.#waiting.shift();
      if (request === undefined) return;
      this.#send(request, thread);
    }
  }

  #send(request: Request, thread: Thread | undefined): void {
    try {
      (thread ?? this.#spawn()).send(request);
    } catch (error) {
      request.settle({ failure: toFailure(request.task, error) });
    }
  }

  #steal(): Request | undefined {
    for (const thread of this.#threads) {
      const next = thread.requests.at(1);
      if (next && thread.takeBack(next)) return next;
    }
    return undefined;
  }

  #withdraw(request: Request): void {
    request.lives = 0;
    this.#waiting = this.#waiting.filter((other) => other !== request);
    const thread = [...this.#threads].find((candidate) => candidate.requests.includes(request));
    if (thread === undefined || thread.takeBack(request)) return;
    setTimeout(() => {
      if (!thread.requests.includes(request) || !this.#threads.has(thread)) return;
      void thread.stop();
      this.#recover(thread, "it was stopped");
    }, GRACE).unref();
  }

  /** Tasks are pure, so one whose thread died gets a second chance. */
  #recover(dead: Thread, cause: string): void {
    this.#threads.delete(dead);
    const { requests } = dead;
    if (requests.length > 0) requests[0].lives--;
    for (const request of requests.reverse()) {
      if (request.lives > 0) this.#waiting.unshift(request);
      else request.settle({ failure: toFailure(request.task, `its thread died twice: ${cause}`) });
    }
    this.#dispatch();
  }
}
