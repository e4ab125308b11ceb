import { HeldValues, sizesOf, Supply, type Call, type Demand, type Ref } from "@farfield/core/internal";
import { Agenda } from "../agenda.js";
import { Bell } from "../bell.js";
import type { RunContext, Session } from "../session.js";
import { SharedTally, sizeOf, toShared } from "../values.js";
import type { Completion } from "./messages.js";
import type { ThreadPool } from "./pool.js";

/** Holds every value in shared memory, so that any thread can run any task. */
export class ThreadSession implements Session {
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
    const bell = new Bell();

    const startReady = (): void => {
      for (const call of agenda.ready()) {
        // One task to work on and one in hand, for each thread.
        if (running.size === 2 * this.#pool.count) return;
        if (running.has(call)) continue;
        running.add(call);
        this.#run(call, signal).then((completion) => {
          finished.push([call, completion]);
          bell.ring();
        }, bell.fail);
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
        await bell.wait(signal);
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
