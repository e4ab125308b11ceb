import { z } from "zod";
import { envelopeSchema, LARGEST_MESSAGE, messageSchema, mismatch, PROTOCOL } from "../protocol/messages.js";
import type { Order, Outcome, Release } from "../protocol/messages.js";
import type { Link } from "../redis/link.js";
import { RunRecord } from "../redis/run-record.js";
import { spansOf } from "../store/blob.js";
import type { Executor } from "./executor.js";
import { Holding } from "./holding.js";

/** The part of pino's interface that a worker uses. */
export type Log = Record<"debug" | "info" | "warn", (fields: object, message: string) => void>;

/** What a worker will do, and nothing else. */
export interface Abilities {
  readonly build: string;
  readonly instructionSets: readonly string[];
  readonly taskNames: readonly string[];
}

/** The message, or why it is refused. */
export function vet(
  data: unknown,
  { build, instructionSets, taskNames }: Abilities,
): Order | Release | string {
  const size = JSON.stringify(data ?? null).length;
  if (size > LARGEST_MESSAGE) return `the message has ${size} characters; it takes up to ${LARGEST_MESSAGE}`;
  const protocol = z.object({ protocol: z.number() }).safeParse(data).data?.protocol ?? PROTOCOL;
  if (protocol !== PROTOCOL) return `it speaks protocol ${PROTOCOL}, not ${protocol}`;
  const { data: message, error } = messageSchema.safeParse(data);
  if (error) return `the message is malformed at "${error.issues[0].path.join(".")}"`;
  if (message.kind === "release") return message;
  const unfit = mismatch({ protocol, build, instructionSets: [...instructionSets] }, message);
  return (
    unfit ?? (taskNames.includes(message.task) ? message : `it has no task ${JSON.stringify(message.task)}`)
  );
}

/** Takes a worker's messages, answers them, and keeps what it holds for each run. */
export class MessageHandler {
  finished = 0;
  readonly #holdings = new Map<string, Holding>();
  readonly #link: Link;
  readonly #executor: Executor;
  readonly #abilities: Abilities;
  readonly #log: Log;

  constructor(link: Link, executor: Executor, abilities: Abilities, log: Log) {
    this.#link = link;
    this.#executor = executor;
    this.#abilities = abilities;
    this.#log = log;
  }

  get busy(): number {
    return [...this.#holdings.values()].reduce((sum, holding) => sum + holding.busy, 0);
  }

  get residentBytes(): number {
    return [...this.#holdings.values()].reduce((sum, holding) => sum + holding.bytes, 0);
  }

  async receive(data: unknown): Promise<void> {
    const message = vet(data, this.#abilities);
    if (typeof message === "string") return this.#refuse(data, message);
    if (message.kind === "release") return this.#holdings.get(message.run)?.release(message);
    const holding = this.#holdingOf(message.run);
    await holding.attend(message.id, (signal) => this.#fulfil(message, holding, signal));
  }

  /** Lets go of the runs that are over. Returns whether an orchestrator is at work on one of the rest. */
  async review(): Promise<boolean> {
    const reviewOne = async ([run, holding]: [string, Holding]): Promise<boolean> => {
      if (await holding.record.exists()) return holding.record.isAttended();
      this.#holdings.delete(run);
      holding.releaseAll();
      this.#log.info({ run }, "run over");
      return false;
    };
    return (await Promise.all([...this.#holdings].map(reviewOne))).includes(true);
  }

  /** Unless it holds something for a run, ends the threads, which frees their work buffers. An order starts them again. */
  async rest(): Promise<void> {
    if (this.#holdings.size === 0) await this.#executor.close();
  }

  releaseAll(): void {
    for (const holding of this.#holdings.values()) holding.releaseAll();
  }

  #holdingOf(run: string): Holding {
    let holding = this.#holdings.get(run);
    if (holding === undefined) {
      holding = new Holding(new RunRecord(this.#link, run), (bytes) => this.#executor.dropped(bytes));
      this.#holdings.set(run, holding);
      this.#log.info({ run }, "run joined");
    }
    return holding;
  }

  async #fulfil(order: Order, holding: Holding, signal: AbortSignal): Promise<void> {
    holding.release({ orders: [], values: order.forget ?? [] });
    const outcome = await this.#executor.execute(order, holding, signal);
    const fields = { run: order.run, task: order.task, call: order.call };
    if (outcome.kind !== "done") {
      if (signal.aborted) return;
      this.#log.warn(
        { ...fields, ...outcome },
        `task ${outcome.kind === "lost" ? "lacks inputs" : outcome.kind}`,
      );
      await holding.record.report(order.replyTo, { order: order.id, outcome });
      return;
    }
    this.finished++;
    const stored = outcome.receipt.outputs.map(spansOf).filter((spans) => spans.length > 0);
    const storedBytes = stored.flat().reduce((bytes, span) => bytes + span.length, 0);
    const memory = { storedBytes, residentBytes: holding.bytes, memoryBytes: process.memoryUsage.rss() };
    this.#log.debug({ ...fields, seconds: outcome.seconds, ...memory }, "task done");
    const note = order.journaled ? { call: order.call, receipt: outcome.receipt } : undefined;
    if (await holding.record.report(order.replyTo, { order: order.id, outcome }, note)) return;
    // The run ended while this was being stored, perhaps after its orchestrator had cleaned up.
    for (const spans of stored) await holding.runStore?.remove(spans);
  }

  async #refuse(data: unknown, reason: string): Promise<void> {
    const envelope = envelopeSchema.safeParse(data).data;
    this.#log.warn({ run: envelope?.run, reason }, "message refused");
    if (envelope === undefined) return;
    const outcome: Outcome = { kind: "declined", reason };
    await new RunRecord(this.#link, envelope.run).report(envelope.replyTo, { order: envelope.id, outcome });
  }
}
