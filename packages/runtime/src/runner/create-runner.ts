import { FarfieldError, type Job, type Resident, type Runner, type RunOptions } from "@farfield/core";
import { checkFunction, checkOptions, invalidArgument, type Call } from "@farfield/core/internal";
import { onAbort, sharedController, unlessAborted } from "../async/abort.js";
import type { Backend, Session } from "./backend.js";
import { cancelled } from "./failure.js";

function isJob(value: unknown): value is Job<unknown> {
  return typeof (value as Partial<Job<unknown>> | null | undefined)?.steps === "function";
}

function checkRunOptions(options: RunOptions): void {
  checkOptions("options", options, ["signal", "onProgress"]);
  const { signal, onProgress } = options;
  if (signal !== undefined && typeof signal?.addEventListener !== "function") {
    throw invalidArgument("signal", signal, "an AbortSignal");
  }
  if (onProgress !== undefined) checkFunction("onProgress", onProgress);
}

/** Takes jobs through a session, one after another. */
class Driver {
  readonly #session: Session;
  readonly #closing = sharedController();
  #lastRun: Promise<unknown> = Promise.resolve();
  #closed: Promise<void> | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  async run<Result>(job: Job<Result>, options: RunOptions = {}): Promise<Result> {
    checkRunOptions(options);
    const over = sharedController();
    const closing = this.#closing.signal;
    const listeners = [
      onAbort(closing, () => over.abort(closing.reason)),
      onAbort(options.signal, () => over.abort(cancelled(options.signal?.reason))),
    ];
    const result = this.#lastRun.then(() => this.#drive(job, over.signal, options));
    this.#lastRun = result.catch(() => undefined);
    try {
      return await unlessAborted(result, over.signal);
    } finally {
      for (const stopListening of listeners) stopListening();
      over.abort(cancelled());
    }
  }

  close(what: "pool" | "plan"): Promise<void> {
    this.#closing.abort(new FarfieldError("CLOSED", `the ${what} is closed`));
    this.#closed ??= this.#lastRun.then(() => this.#session.close());
    return this.#closed;
  }

  async #drive<Result>(job: Job<Result>, signal: AbortSignal, options: RunOptions): Promise<Result> {
    signal.throwIfAborted();
    const counted = new WeakSet<Call>();
    let done = 0;
    const report = (finished: Call, seconds: number): number => {
      if (!counted.has(finished)) done = Math.min(done + finished.share, 1);
      counted.add(finished);
      options.onProgress?.({ fraction: done, task: finished.task.name, seconds });
      return done;
    };
    const steps = job.steps();
    try {
      for (let step = steps.next(); ; step = steps.next()) {
        if (step.done) return step.value;
        await this.#session.meet(step.value, { signal, report });
        signal.throwIfAborted();
      }
    } finally {
      this.#session.endRun();
      steps.return(undefined as never);
    }
  }
}

/** The plan with each method that makes a job turned into one that runs it. */
function toResident<Plan extends object>(
  plan: Plan,
  driver: Driver,
  close: () => Promise<void>,
): Resident<Plan> {
  const members = Object.entries(plan).map(([name, member]: [string, unknown]): [string, unknown] => {
    if (typeof member !== "function") return [name, member];
    const makeJob = member.bind(plan) as (input: unknown) => Job<unknown>;
    return [name, async (input: unknown, options?: RunOptions) => driver.run(makeJob(input), options)];
  });
  return { ...Object.fromEntries(members), close } as Resident<Plan>;
}

/** The part that all runners share: stages, plans, progress, cancellation and closing. */
export function createRunner(backend: Backend): Runner {
  const drivers = new Set<Driver>();
  let closed: Promise<void> | undefined;

  function begin(job: unknown): Driver {
    if (closed) throw new FarfieldError("CLOSED", "the pool is closed");
    if (!isJob(job)) throw invalidArgument("job", job, "a job, such as sumJob makes");
    if (job.whyInline) throw new FarfieldError("INVALID_ARGUMENT", job.whyInline);
    const driver = new Driver(backend.openSession(job.name));
    drivers.add(driver);
    return driver;
  }

  async function end(driver: Driver, what: "pool" | "plan"): Promise<void> {
    await driver.close(what);
    drivers.delete(driver);
  }

  return {
    async run(job, options) {
      const driver = begin(job);
      try {
        return await driver.run(job, options);
      } finally {
        await end(driver, "plan");
      }
    },
    async open(job, options) {
      const driver = begin(job);
      try {
        return toResident(await driver.run(job, options), driver, () => end(driver, "plan"));
      } catch (error) {
        await end(driver, "plan");
        throw error;
      }
    },
    close() {
      closed ??= Promise.all([...drivers].map((driver) => end(driver, "pool"))).then(() => backend.close());
      return closed;
    },
  };
}
