import { FarfieldError } from "@farfield/core";
import { messageOf } from "../../failure.js";
import type { Completion } from "../../threads/messages.js";
import { ThreadPool } from "../../threads/pool.js";
import { SharedTally, sizeOf } from "../../values.js";
import { storeBlob } from "../blob.js";
import { lengthOf } from "../codec.js";
import { Gate } from "../gate.js";
import { valueName } from "../names.js";
import { makerOf, type Order, type Outcome } from "../protocol.js";
import type { Shelf, Store } from "../store/store.js";
import type { Holding } from "./holding.js";
import { gatherInput } from "./inputs.js";
import type { PackedResult } from "./packed-task.js";
import { createTray, type Tray } from "./tray.js";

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
  /** While one order computes on each thread, one more may fetch or store. */
  readonly #inHand: Gate;
  #spareTrays: Tray[] = [];

  constructor(
    worker: string,
    stores: readonly Store[],
    { threads, workerFile, instructionSets }: ExecutorOptions,
  ) {
    this.#worker = worker;
    this.#stores = stores;
    this.#inHand = new Gate(2 * threads);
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
    return this.#inHand.pass(async () => {
      const memory = { tray: this.#spareTrays.pop() ?? createTray(), overflow: new SharedTally() };
      const outcome = await this.#carryOut(order, holding, signal, memory).catch(
        (error: unknown): Outcome => ({ kind: "declined", reason: messageOf(error) }),
      );
      // After any other end, a thread or a read may still be at work on the tray.
      if (outcome.kind === "done") this.#spareTrays.push(memory.tray);
      else this.dropped(sizeOf(memory.tray));
      this.dropped(memory.overflow.settle());
      return outcome;
    });
  }

  dropped(bytes: number): void {
    for (const pool of this.#pools.values()) pool.dropped(bytes);
  }

  async close(): Promise<void> {
    this.#spareTrays = [];
    await Promise.all([...this.#pools.values()].map((pool) => pool.close()));
  }

  async #carryOut(
    order: Order,
    holding: Holding,
    signal: AbortSignal,
    { tray, overflow }: { tray: Tray; overflow: SharedTally },
  ): Promise<Outcome> {
    signal.throwIfAborted();
    const shelf = (holding.shelf ??= await this.#findShelf(order));
    const gathered = await gatherInput(order, { holding, shelf, tray, allocate: overflow.allocate });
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
      if (!output.isOnTray) overflow.add(lengthOf(output.parts));
      await storeBlob(shelf, output);
    }
    const outputs = result.outputs.map((output) => output.pieces);
    const receipt = { maker: makerOf(order), fingerprint: order.fingerprint, worker: this.#worker, outputs };
    const timing = { seconds: result.seconds, start: completion.start, thread: completion.thread };
    return { kind: "done", receipt, ...timing, peakBytes: 1024 * process.resourceUsage().maxRSS };
  }

  /** An order names no path and no server. The worker looks for the run in the stores that it was given. */
  async #findShelf(order: Order): Promise<Shelf> {
    for (const store of this.#stores) {
      const shelf = store.shelf(order.run, order.expirySeconds);
      if (await shelf.exists()) return shelf;
    }
    const searched = this.#stores.map((store) => store.names.join(",")).join(" or ");
    throw new Error(`it does not find the run's data in ${searched}; give it the run's --store`);
  }
}
