import { BufferLedger } from "./buffer-ledger.js";
import { epochSeconds, sizesOf } from "./execution.js";
import { Supply, type Call, type Ref } from "./graph.js";
import { HeldValues } from "./held-values.js";
import type { Demand, Job, Progress } from "./job.js";
import { Schedule } from "./schedule.js";
import { createContext } from "./task.js";

/** Runs jobs on the calling thread. The kept outputs of one run stay for the next, which is what a plan is. */
export class InlineSession {
  readonly #ledger = new BufferLedger();
  readonly #values = new HeldValues((value) => this.#ledger.release(value));
  readonly #context = createContext(this.#ledger.allocate);

  run<Result>(job: Job<Result>, onProgress?: (progress: Progress) => void): Result {
    let done = 0;
    const report = (finished: Call, seconds: number): void => {
      done += finished.share;
      onProgress?.({ fraction: Math.min(done, 1), task: finished.task.name, seconds });
    };
    try {
      const steps = job.steps();
      for (let step = steps.next(); ; step = steps.next()) {
        if (step.done) return step.value;
        this.#meet(step.value, report);
      }
    } finally {
      this.#values.endRun();
    }
  }

  #meet(demand: Demand, report: (finished: Call, seconds: number) => void): void {
    const values = this.#values;
    const schedule = new Schedule(demand.refs, (ref) => values.has(ref));
    const take = (ref: Ref): unknown => (ref.origin instanceof Supply ? ref.origin.load() : values.get(ref));
    const release = (ref: Ref): void => {
      if (schedule.release(ref)) values.drop(ref);
    };

    let next = 0;
    demand.refs.forEach((wanted, index) => {
      while (!(wanted.origin instanceof Supply) && !values.has(wanted)) {
        const call = schedule.calls[next++];
        const input = call.resolve(take);
        const start = epochSeconds();
        const result = call.task.run(input as never, this.#context);
        const seconds = epochSeconds() - start;
        call.onExecuted?.({ thread: 0, start, seconds, sizes: sizesOf(call.split(result)) });
        for (const [ref, value] of call.split(result)) {
          this.#ledger.hold(value);
          values.hold(ref, value);
        }
        call.reads.forEach(release);
        report(call, seconds);
      }
      const value = take(wanted);
      this.#ledger.hold(value);
      demand.receive(value, index);
      release(wanted);
    });
  }
}

export function runInline<Result>(job: Job<Result>, onProgress?: (progress: Progress) => void): Result {
  return new InlineSession().run(job, onProgress);
}
