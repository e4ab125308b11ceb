import { Worker } from "node:worker_threads";
import { messageOf, type Failure } from "../runner/failure.js";
import {
  claim,
  type Completion,
  type FromThread,
  type ThreadData,
  type Ticket,
  type ToThread,
} from "./messages.js";

export interface ThreadOptions {
  /** The module that each thread runs. It calls `serveTasks`. */
  readonly workerFile: URL;
  /** Variables that the threads see beside the process's own. */
  readonly env?: Readonly<Record<string, string>>;
  /** Whether the tasks take and give encoded bytes, as on a cluster's worker. */
  readonly packed?: boolean;
}

/** A task that waits for a thread or has one. */
export interface Request {
  readonly task: string;
  readonly input: unknown;
  readonly settle: (outcome: Completion | { readonly failure: Failure }) => void;
  /** It is given up once this many more threads have died under it. */
  lives: number;
}

interface ThreadEvents {
  readonly onFinish: () => void;
  readonly onDeath: (thread: Thread, cause: string) => void;
}

/** One worker thread with its requests. It keeps the process alive only while it has some. */
export class Thread {
  /** Gives what kept the thread from starting, if anything did. */
  readonly started: Promise<string | undefined>;
  readonly #worker: Worker;
  readonly #sent: { request: Request; ticket: Ticket }[] = [];
  readonly #tickets = new Int32Array(new SharedArrayBuffer(8));
  #lastNumber = 0;
  /** Whether a request that was taken back may still lie behind the running one, and hold its input. */
  #hasDeadLetter = false;
  #stopping = false;

  constructor({ workerFile, env, packed = false }: ThreadOptions, events: ThreadEvents) {
    // A thread inherits Node's flags, and would refuse its file under this one.
    const execArgv = process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined;
    const workerData: ThreadData = { packed, tickets: this.#tickets };
    const worker = new Worker(workerFile, {
      env: { ...process.env, ...env },
      execArgv,
      workerData,
    });
    this.#worker = worker;
    this.started = new Promise((resolve) => {
      let cause: string | undefined;
      worker.on("message", (message: FromThread) => {
        if (this.#stopping) return;
        if (message === "ready") resolve(undefined);
        else this.#finish(message);
        events.onFinish();
        this.#holdProcess();
      });
      worker.on("error", (error) => (cause = messageOf(error)));
      worker.on("exit", (status) => {
        cause ??= `it exited with status ${status}`;
        resolve(cause);
        if (!this.#stopping) events.onDeath(this, cause);
      });
    });
  }

  /** The running request, and then those that wait behind it. */
  get requests(): Request[] {
    return this.#sent.map(({ request }) => request);
  }

  /** A dead letter counts, or any number of them could pile up behind a long task. */
  get load(): number {
    return this.#sent.length === 1 && this.#hasDeadLetter ? 2 : this.#sent.length;
  }

  /** It must have no more than one request already. */
  send(request: Request): void {
    this.#lastNumber = (this.#lastNumber % 2 ** 30) + 1;
    const ticket: Ticket = { slot: this.#sent.at(0)?.ticket.slot === 0 ? 1 : 0, number: this.#lastNumber };
    Atomics.store(this.#tickets, ticket.slot, ticket.number);
    this.#post({ ...ticket, task: request.task, input: request.input });
    this.#sent.push({ request, ticket });
    this.#holdProcess();
  }

  /** Returns whether the request was here and had not started. */
  takeBack(request: Request): boolean {
    const index = this.#sent.findIndex((sent) => sent.request === request);
    if (index < 0 || !claim(this.#tickets, this.#sent[index].ticket)) return false;
    this.#sent.splice(index, 1);
    this.#hasDeadLetter = true;
    this.#holdProcess();
    return true;
  }

  collectGarbage(): void {
    this.#post("collect");
  }

  async stop(): Promise<void> {
    this.#stopping = true;
    await this.#worker.terminate();
  }

  #finish(outcome: Parameters<Request["settle"]>[0]): void {
    this.#hasDeadLetter = false;
    this.#sent.shift()?.request.settle(outcome);
  }

  #post(message: ToThread): void {
    this.#worker.postMessage(message);
  }

  #holdProcess(): void {
    if (this.#sent.length > 0) this.#worker.ref();
    else this.#worker.unref();
  }
}
