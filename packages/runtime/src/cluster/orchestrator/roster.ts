import { epochSeconds } from "@farfield/core/internal";
import { ignore } from "../../async/timing.js";
import type { Card } from "../protocol/messages.js";
import type { Link } from "../redis/link.js";
import { listWorkers, removeWorker } from "../redis/membership.js";

/** The workers that an orchestrator takes to be alive. */
export class Roster {
  readonly #link: Link;
  #cards = new Map<string, Card>();

  constructor(link: Link) {
    this.#link = link;
  }

  get cards(): Card[] {
    return [...this.#cards.values()];
  }

  has(worker: string): boolean {
    return this.#cards.has(worker);
  }

  async refresh(): Promise<void> {
    const { present, gone } = await listWorkers(this.#link);
    // Cards expire while Redis is out of reach, so their workers get the length of their lock to come back.
    const steadyFor = epochSeconds() - this.#link.restoredAt;
    const excused = this.cards.filter((card) => steadyFor < card.lockSeconds);
    this.#cards = new Map([...excused, ...present].map((card) => [card.id, card]));
    for (const worker of gone) {
      if (!this.has(worker)) await removeWorker(this.#link, worker).catch(ignore);
    }
  }
}
