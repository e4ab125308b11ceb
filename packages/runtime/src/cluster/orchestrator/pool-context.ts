import type { Semaphore } from "../../async/semaphore.js";
import type { Pin } from "../protocol/messages.js";
import type { Link } from "../redis/link.js";
import type { Store } from "../store/store.js";
import type { Dispatcher } from "./dispatcher.js";
import type { Roster } from "./roster.js";

/** Seconds between an orchestrator's looks at its workers, its orders and its runs' records. */
export const BEAT = 0.25;

/** Seconds that a run or a pool spends on cleaning up, at most. What is left then expires. */
export const CLEAN_UP = 10;

export interface Lifetimes {
  /** How long an orchestrator may be silent before another may take its run. */
  readonly leaseSeconds?: number;
  /** How long an abandoned run is kept. */
  readonly expirySeconds?: number;
}

/** What the runs of one pool share. */
export interface PoolContext extends Lifetimes {
  readonly link: Link;
  readonly store: Store;
  /** The store as a run's record names it. */
  readonly storeNames: string[];
  readonly roster: Roster;
  readonly dispatcher: Dispatcher;
  readonly pin: Pin;
  /** Supplies pass one at a time, so that the orchestrator holds only one. */
  readonly uploads: Semaphore;
  /** No work is given out with fewer workers. It falls to 1 once they have come, so that they may also go. */
  minWorkers: number;
  /** A run takes on no more workers than this. */
  readonly maxWorkers: number;
  readonly warn: (message: string) => void;
}
