import { FarfieldError } from "@farfield/core";
import { epochSeconds } from "@farfield/core/internal";
import { mismatch, type Card } from "../protocol/messages.js";
import type { PoolContext } from "./pool-context.js";

/** A worker that declines this many times in a row is left out. Its first reasons may be passing ones. */
const STRIKES = 3;
const REST_SECONDS = 0.5;

interface Refusal {
  readonly reason: string;
  readonly strikes: number;
  readonly restsUntil: number;
}

function describeWorker(card: Card): string {
  return `worker ${card.id} on ${card.host}`;
}

/** The workers that one run may use: those of the pool's roster that fit its build, and do not keep declining. */
export class RunWorkers {
  readonly #pool: PoolContext;
  readonly #refusals = new Map<string, Refusal>();
  readonly #warnedOf = new Set<string>();
  #members = new Map<string, Card>();
  #shortSince: number | undefined;

  constructor(pool: PoolContext) {
    this.#pool = pool;
  }

  get size(): number {
    return this.#members.size;
  }

  has(worker: string): boolean {
    return this.#members.has(worker);
  }

  isResting(worker: string): boolean {
    return epochSeconds() < (this.#refusals.get(worker)?.restsUntil ?? 0);
  }

  /** Catches up with the roster. Returns whether any worker has joined or left. */
  update(): boolean {
    const { roster, warn } = this.#pool;
    const before = this.#members;
    this.#members = new Map();
    // Where there is no room for all, those that already hold data stay.
    const cards = [true, false].flatMap((isOld) => roster.cards.filter(({ id }) => before.has(id) === isOld));
    for (const card of cards) {
      if (this.#members.size === this.#pool.maxWorkers) break;
      const reason = this.#objection(card);
      if (reason === undefined) this.#members.set(card.id, card);
      else if (!this.#warnedOf.has(card.id)) warn(`${describeWorker(card)} is left out: ${reason}`);
      if (reason !== undefined) this.#warnedOf.add(card.id);
    }
    const left = [...before.values()].filter((card) => !this.has(card.id));
    for (const card of left) {
      if (!roster.has(card.id)) warn(`${describeWorker(card)} is gone; what it held will be recomputed`);
    }
    return left.length > 0 || this.#members.size !== before.size;
  }

  /** Those to give work to: none until there are enough. Throws when that has lasted for the time-out. */
  available(): Card[] {
    if (this.#members.size >= this.#pool.minWorkers) {
      this.#pool.minWorkers = 1;
      this.#shortSince = undefined;
      return [...this.#members.values()];
    }
    this.#shortSince ??= epochSeconds();
    if (epochSeconds() - this.#shortSince > this.#pool.link.timeoutSeconds) throw this.#shortage();
    return [];
  }

  declined(worker: string, reason: string): void {
    // Orders that were sent together are declined together, which is one strike.
    if (this.isResting(worker)) return;
    const strikes = (this.#refusals.get(worker)?.strikes ?? 0) + 1;
    this.#refusals.set(worker, { reason, strikes, restsUntil: epochSeconds() + REST_SECONDS });
  }

  succeeded(worker: string): void {
    this.#refusals.delete(worker);
  }

  /** Gives the next run on a plan a whole time-out, and every worker another chance. */
  startAfresh(): void {
    this.#refusals.clear();
    this.#shortSince = undefined;
  }

  #objection(card: Card): string | undefined {
    const refusal = this.#refusals.get(card.id);
    return refusal && refusal.strikes >= STRIKES ? refusal.reason : mismatch(card, this.#pool.pin);
  }

  #shortage(): FarfieldError {
    const { link, roster } = this.#pool;
    const { size } = this.#members;
    const found = size === 0 ? "no workers" : `only ${size} of ${this.#pool.minWorkers} workers`;
    const others = roster.cards.filter((card) => !this.has(card.id));
    const reasons = others
      .slice(0, 3)
      .map((card) => `${describeWorker(card)} is left out: ${this.#objection(card)}`);
    const advice = others.length > 0 ? reasons.join("; ") : 'start them with "farfield worker"';
    const where = `Redis at ${link.address.name}`;
    return new FarfieldError(
      "CLUSTER_UNAVAILABLE",
      `${where} had ${found} for ${link.timeoutSeconds} s; ${advice}`,
    );
  }
}
