import type { Runner } from "@farfield/core";
import {
  checkInteger,
  HeldValues,
  sizesOf,
  Supply,
  type Call,
  type Demand,
  type Ref,
} from "@farfield/core/internal";
import { Wakeup } from "../async/wakeup.js";
import { SharedTally, toShared } from "../memory/shared.js";
import { sizeOf } from "../memory/values.js";
import { Agenda } from "../runner/agenda.js";
import type { RunContext, Session } from "../runner/backend.js";
import { createRunner } from "../runner/create-runner.js";
import type { Completion } from "./messages.js";
import { MOST_THREADS, ThreadPool } from "./pool.js";
import type { ThreadOptions } from "./thread.js";

/** Holds every value in shared memory, so that any thread can run any task. */
class ThreadSession implements Session {
  readonly #pool: ThreadPool;
  #values = this.#noValues();
  /** The kept bytes of the present run, and of the first, which is the only one that can make a plan. */
  #keptBytes = 0;
  #planBytes: number | undefined;

  constructor(pool: ThreadPool) {
    this.#pool = pool;
  }

  async meet({ refs, receive }: Demand, { signal, report }: RunContext): Promise<void> {
    const agenda = new Agenda(refs, (ref) => this.#values.has(ref));
    const running = new Set<Call>();
    const finished: [Call, Completion][] = [];
    const wakeup = new Wakeup();

    const startReady = (): void => {
      // One task to work on and one in hand, for each thread.
      const room = 2 * this.#pool.count - running.size;
      for (const call of agenda.ready(room, (one) => !running.has(one))) {
        running.add(call);
        this.#run(call, signal).then((completion) => {
          finished.push([call, completion]);
          wakeup.notify();
        }, wakeup.fail);
      }
    };
    const recordFinished = (): void => {
      for (const [call, { output, ...timing }] of finished.splice(0)) {
        call.onExecuted?.({ ...timing, sizes: sizesOf(call.split(output)) });
        running.delete(call);
        for (const [ref, value] of call.split(output)) this.#hold(ref, value);
        for (const ref of agenda.finish(call)) this.#values.drop(ref);
        report(call, timing.seconds);
      }
    };

    for (const [index, ref] of refs.entries()) {
      startReady();
      while (!(ref.origin instanceof Supply || this.#values.has(ref))) {
        await wakeup.wait(signal);
        recordFinished();
        startReady();
      }
      signal.throwIfAborted();
      receive(this.#take(ref), index);
      if (agenda.release(ref)) this.#values.drop(ref);
    }
  }

  endRun(): void {
    this.#values.endRun();
    if (this.#planBytes === undefined) this.#planBytes = this.#keptBytes;
    else this.#pool.dropped(this.#keptBytes);
    this.#keptBytes = 0;
  }

  close(): Promise<void> {
    this.#values = this.#noValues();
    this.#pool.dropped(this.#planBytes ?? 0);
    return Promise.resolve();
  }

  #run(call: Call, signal: AbortSignal): Promise<Completion> {
    const copies = new SharedTally();
    const input = toShared(
      call.resolve((ref) => this.#take(ref)),
      copies.allocate,
    );
    return this.#pool.run(call.task.name, input, signal).finally(() => this.#pool.dropped(copies.settle()));
  }

  #take(ref: Ref): unknown {
    if (ref.origin instanceof Supply && !this.#values.has(ref)) this.#hold(ref, toShared(ref.origin.load()));
    return this.#values.get(ref);
  }

  #hold(ref: Ref, value: unknown): void {
    this.#values.hold(ref, value);
    if (ref.kind.kept) this.#keptBytes += sizeOf(value);
  }

  #noValues(): HeldValues {
    return new HeldValues((value) => this.#pool.dropped(sizeOf(value)));
  }
}

/** Starts `count` worker threads. While idle, they do not keep the process alive. */
export async function threadRunner(options: ThreadOptions & { readonly count: number }): Promise<Runner> {
  const pool = new ThreadPool(checkInteger("count", options.count, 1, MOST_THREADS), options);
  await pool.start();
  return createRunner({ openSession: () => new ThreadSession(pool), close: () => pool.close() });
}
