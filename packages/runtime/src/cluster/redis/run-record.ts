// The stored format of a resumable run, version 1. test/cluster/fixtures holds one.
//
//   farfield:run:ID:record      a hash: `description`, in JSON as below, and `fraction`, the progress
//   farfield:run:ID:journal     a hash of receipts in JSON, by the number of their call (../protocol/messages.ts)
//   farfield:run:ID:owner       the orchestrator's lease
//   farfield:run:ID:cancelled   the mark that `cancel` leaves
//   farfield:run:ID:data        on each server of a Redis store, a hash of chunks named CALL-OUTPUT@OFFSET
//   farfield-ID/CALL-OUTPUT     in a directory store, a blob
//
// A blob is the items of one output end to end. ../protocol/codec.ts gives the bytes of a value and its checksum.
import { FarfieldError } from "@farfield/core";
import { z } from "zod";
import { parseJson, receiptSchema, type Receipt } from "../protocol/messages.js";
import { keys } from "../protocol/names.js";
import type { Link } from "./link.js";

export const RUN_FORMAT = 1;

const descriptionSchema = z.object({
  format: z.literal(RUN_FORMAT),
  job: z.string(),
  /** In ISO 8601. */
  started: z.string(),
  build: z.string(),
  instructionSet: z.string(),
  /** A directory, or servers without their passwords, or nothing for the queues' Redis. */
  store: z.array(z.string()),
  /** Whatever its starter needs to make the job again. A run without one cannot be resumed. */
  recipe: z.unknown().optional(),
});

export type Description = z.infer<typeof descriptionSchema>;

export interface RunState extends Description {
  readonly id: string;
  readonly fraction: number;
  /** Whether an orchestrator is at work on it. */
  readonly attended: boolean;
}

export interface Claim {
  readonly owner: string;
  readonly leaseSeconds: number;
  readonly expirySeconds: number;
  readonly description: Description;
}

export class RunRecord {
  readonly id: string;
  readonly #link: Link;

  constructor(link: Link, id: string) {
    this.id = id;
    this.#link = link;
  }

  /** The run's state, unless it is over. */
  async read(): Promise<RunState | undefined> {
    const link = this.#link;
    const [text, fraction] = await link.call(
      link.redis.hmget(keys.record(this.id), "description", "fraction"),
    );
    if (text === null) return undefined;
    const description = parseJson(descriptionSchema, text);
    if (description === undefined) {
      const format = parseJson(z.object({ format: z.number() }), text)?.format ?? RUN_FORMAT;
      const problem = format === RUN_FORMAT ? "is damaged" : `has format ${format}; expected ${RUN_FORMAT}`;
      throw new FarfieldError("CORRUPT_DATA", `the record of run ${this.id} ${problem}`);
    }
    return { ...description, id: this.id, fraction: Number(fraction), attended: await this.isAttended() };
  }

  async exists(): Promise<boolean> {
    return (await this.#link.call(this.#link.redis.exists(keys.record(this.id)))) === 1;
  }

  async isAttended(): Promise<boolean> {
    return (await this.#link.call(this.#link.redis.exists(keys.owner(this.id)))) === 1;
  }

  async renew(claim: Claim, fraction: number): Promise<"held" | "taken" | "cancelled"> {
    const { id } = this;
    const lives = [claim.leaseSeconds, claim.expirySeconds].map((seconds) => Math.ceil(1000 * seconds));
    const answer = await this.#link.script(
      "renewRun",
      [keys.record(id), keys.owner(id), keys.journal(id), keys.cancelled(id)],
      [claim.owner, ...lives, JSON.stringify(claim.description), fraction],
    );
    return answer as "held" | "taken" | "cancelled";
  }

  /** Sends a report, or notes a receipt, or both at once. Returns whether the run is still there. */
  async report(
    orchestrator: string,
    report?: object,
    note?: { call: number; receipt: Receipt },
  ): Promise<boolean> {
    const values = [
      report ? JSON.stringify(report) : "",
      ...(note ? [note.call, JSON.stringify(note.receipt)] : []),
    ];
    const touched = [keys.record(this.id), keys.journal(this.id), keys.inbox(orchestrator)];
    return (await this.#link.script("report", touched, values)) === 1;
  }

  /** The receipts by the number of their call. A damaged one is left out, so its call runs again. */
  async readJournal(): Promise<Map<number, Receipt>> {
    const journal = new Map<number, Receipt>();
    const entries = await this.#link.call(this.#link.redis.hgetall(keys.journal(this.id)));
    for (const [call, text] of Object.entries(entries)) {
      const receipt = parseJson(receiptSchema, text);
      if (receipt) journal.set(Number(call), receipt);
    }
    return journal;
  }

  /** The mark outlasts the record, for an orchestrator that is held up and would otherwise write it again. */
  async markCancelled(seconds: number): Promise<void> {
    await this.#link.call(this.#link.redis.set(keys.cancelled(this.id), "", "EX", seconds));
  }

  async remove({ keepMark = false } = {}): Promise<void> {
    const kinds = [keys.record, keys.owner, keys.journal, ...(keepMark ? [] : [keys.cancelled])];
    await this.#link.call(this.#link.redis.unlink(kinds.map((key) => key(this.id))));
  }

  /** Leaves the run for another orchestrator to resume. */
  async abandon(): Promise<void> {
    await this.#link.call(this.#link.redis.del(keys.owner(this.id)));
  }
}
