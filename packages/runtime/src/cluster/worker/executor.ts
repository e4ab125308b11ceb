import { FarfieldError } from "@farfield/core";
import { Semaphore } from "../../async/semaphore.js";
import { SharedTally } from "../../memory/shared.js";
import { sizeOf } from "../../memory/values.js";
import { messageOf } from "../../runner/failure.js";
import type { Completion } from "../../threads/messages.js";
import { ThreadPool } from "../../threads/pool.js";
import { lengthOf } from "../protocol/codec.js";
import { makerOf, type Order, type Outcome } from "../protocol/messages.js";
import { valueName } from "../protocol/names.js";
import { ORDERS_PER_THREAD } from "../protocol/sizes.js";
import { storeBlob } from "../store/blob.js";
import type { RunStore, Store } from "../store/store.js";
import type { Holding } from "./holding.js";
import { gatherInput } from "./inputs.js";
import { createOrderBuffers, type OrderBuffers } from "./order-buffers.js";
import type { PackedResult } from "./packed-task.js";

export interface ExecutorOptions {
  readonly threads: number;
  /** The module that each thread runs. It calls `serveTasks`. */
  readonly workerFile: URL;
  /** The instruction sets that it may adopt, best first. */
  readonly instructionSets: readonly string[];
}

/** Carries orders out: fetches the inputs, computes on a thread, and stores or keeps the outputs. */
export class Executor {
  readonly #worker: string;
  readonly #stores: readonly Store[];
  /** Threads never change their instruction set, so no table that one has cached can leak into another's bits. */
  readonly #pools = new Map<string, ThreadPool>();
  readonly #inHand: Semaphore;
  #spareBuffers: OrderBuffers[] = [];

  constructor(
    worker: string,
    stores: readonly Store[],
    { threads, workerFile, instructionSets }: ExecutorOptions,
  ) {
    this.#worker = worker;
    this.#stores = stores;
    this.#inHand = new Semaphore(ORDERS_PER_THREAD * threads);
    for (const name of instructionSets) {
      this.#pools.set(
        name,
        new ThreadPool(threads, { workerFile, env: { FARFIELD_SIMD: name }, packed: true }),
      );
    }
  }

  /** Starts the threads of the best instruction set. The others start if a run asks for them. */
  start(): Promise<void> {
    return [...this.#pools.values()][0].start();
  }

  /** Never throws: trouble with the store, or a missing module, is this worker's own, and another may do better. */
  async execute(order: Order, holding: Holding, signal: AbortSignal): Promise<Outcome> {
    return this.#inHand.run(async () => {
      const memory = {
        buffers: this.#spareBuffers.pop() ?? createOrderBuffers(),
        overflow: new SharedTally(),
      };
      const outcome = await this.#carryOut(order, holding, signal, memory).catch(
        (error: unknown): Outcome => ({ kind: "declined", reason: messageOf(error) }),
      );
      // After any other end, a thread or a read may still be at work in the buffers.
      if (outcome.kind === "done") this.#spareBuffers.push(memory.buffers);
      else this.dropped(sizeOf(memory.buffers));
      this.dropped(memory.overflow.settle());
      return outcome;
    });
  }

  dropped(bytes: number): void {
    for (const pool of this.#pools.values()) pool.dropped(bytes);
  }

  async close(): Promise<void> {
    this.#spareBuffers = [];
    await Promise.all([...this.#pools.values()].map((pool) => pool.close()));
  }

  async #carryOut(
    order: Order,
    holding: Holding,
    signal: AbortSignal,
    { buffers, overflow }: { buffers: OrderBuffers; overflow: SharedTally },
  ): Promise<Outcome> {
    signal.throwIfAborted();
    const runStore = (holding.runStore ??= await this.#findRunStore(order));
    const gathered = await gatherInput(order, { holding, runStore, buffers, allocate: overflow.allocate });
    if (Array.isArray(gathered)) return { kind: "lost", reads: gathered };

    let completion: Completion;
    try {
      const pool = this.#pools.get(order.instructionSet) as ThreadPool;
      completion = await pool.run(order.task, gathered.input, signal);
    } catch (error) {
      if (!(error instanceof FarfieldError) || error.code === "MISSING_MODULE") throw error;
      return { kind: "failed", code: error.code, message: error.message };
    }
    const result = completion.output as PackedResult;
    if ("damaged" in result) return { kind: "lost", reads: result.damaged };

    for (const [name, copy] of gathered.copies) holding.keepCopy(name, copy);
    for (const [index, output] of result.outputs.entries()) {
      output.residents.forEach((value, item) => holding.keep(valueName(order.call, index, item), value));
      if (!output.isInBuffer) overflow.add(lengthOf(output.parts));
      await storeBlob(runStore, output);
    }
    const outputs = result.outputs.map((output) => output.pieces);
    const receipt = { maker: makerOf(order), fingerprint: order.fingerprint, worker: this.#worker, outputs };
    const timing = { seconds: result.seconds, start: completion.start, thread: completion.thread };
    return { kind: "done", receipt, ...timing, peakBytes: 1024 * process.resourceUsage().maxRSS };
  }

  /** An order names no path and no server. The worker looks for the run in the stores that it was given. */
  async #findRunStore(order: Order): Promise<RunStore> {
    for (const store of this.#stores) {
      const runStore = store.forRun(order.run, order.expirySeconds);
      if (await runStore.exists()) return runStore;
    }
    const searched = this.#stores.map((store) => store.names.join(",")).join(" or ");
    throw new Error(`it does not find the run's data in ${searched}; give it the run's --store`);
  }
}
