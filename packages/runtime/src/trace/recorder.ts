import type { Job } from "@farfield/core";
import {
  bytesToSend,
  Call,
  epochSeconds,
  walkBehind,
  type Demand,
  type Execution,
  type Ref,
  type Steps,
  type Supply,
} from "@farfield/core/internal";
import type { Recording } from "./recording.js";

type Stage = Recording["stages"][number];

/** Records the jobs that pass through it, whichever runner takes them. */
export class Recorder {
  readonly #recording: Recording = {
    seconds: 0,
    processes: [{ name: "farfield", peakBytes: 0 }],
    values: [],
    calls: [],
    executions: [],
    stages: [],
  };
  // Weak, since the graph holds its literal inputs.
  readonly #valueIds = new WeakMap<Ref, number>();
  readonly #callIds = new WeakMap<Call, number>();
  readonly #processIds = new Map<string, number>();
  #start: number | undefined;

  get recording(): Recording {
    this.#recording.processes[0].peakBytes = 1024 * process.resourceUsage().maxRSS;
    return this.#recording;
  }

  watch<Result>(job: Job<Result>): Job<Result> {
    return { ...job, steps: () => this.#follow(job.steps()) };
  }

  #now(): number {
    this.#start ??= epochSeconds();
    return epochSeconds() - this.#start;
  }

  *#follow<Result>(steps: Steps<Result>): Steps<Result> {
    try {
      for (;;) {
        const start = this.#now();
        const step = steps.next();
        const stage: Stage = { start, ownSeconds: this.#now() - start, receiveSeconds: 0, demands: [] };
        this.#recording.stages.push(stage);
        if (step.done) return step.value;
        yield this.#register(step.value, stage);
      }
    } finally {
      this.#recording.seconds = this.#now();
      steps.return(undefined as never);
    }
  }

  #register({ refs, receive }: Demand, stage: Stage): Demand {
    const isNew = ({ origin }: Ref): boolean => origin instanceof Call && !this.#callIds.has(origin);
    walkBehind(refs, isNew, (call) => this.#addCall(call as Call));
    stage.demands = refs.map((ref) => this.#idOf(ref));
    return {
      refs,
      receive: (value, index) => {
        const start = this.#now();
        receive(value, index);
        stage.receiveSeconds += this.#now() - start;
      },
    };
  }

  #addCall(call: Call): void {
    const reads = call.reads.map((ref) => this.#idOf(ref));
    const inputBytes = bytesToSend(call.resolve(() => null));
    const id = this.#recording.calls.push({ task: call.task.name, share: call.share, reads, inputBytes }) - 1;
    this.#callIds.set(call, id);
    call.onExecuted = (execution) => this.#addExecution(id, execution);
  }

  #idOf(ref: Ref): number {
    const known = this.#valueIds.get(ref);
    if (known !== undefined) return known;
    const { origin, kind } = ref;
    const value: Recording["values"][number] = { bytes: 0, resident: kind.resident, kept: kind.kept };
    if (origin instanceof Call) value.call = this.#callIds.get(origin);
    else watchSupply(origin, value);
    const id = this.#recording.values.push(value) - 1;
    this.#valueIds.set(ref, id);
    return id;
  }

  #addExecution(call: number, { worker, thread, start, seconds, sizes }: Execution): void {
    const { values, executions } = this.#recording;
    for (const [ref, bytes] of sizes) values[this.#idOf(ref)].bytes = bytes;
    executions.push({
      call,
      process: this.#processOf(worker),
      thread,
      start: start - (this.#start ?? 0),
      seconds,
    });
  }

  #processOf(worker: Execution["worker"]): number {
    if (worker === undefined) return 0;
    const { processes } = this.#recording;
    const id = this.#processIds.get(worker.id) ?? processes.length;
    this.#processIds.set(worker.id, id);
    processes[id] = { name: `worker ${worker.id}`, peakBytes: worker.peakBytes };
    return id;
  }
}

function watchSupply(supply: Supply, entry: Recording["values"][number]): void {
  const { load } = supply;
  supply.load = () => {
    const start = epochSeconds();
    const value = load();
    Object.assign(entry, { seconds: epochSeconds() - start, bytes: bytesToSend(value) });
    return value;
  };
}
