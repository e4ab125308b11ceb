import { checkFunction, invalidArgument } from "@farfield/core/internal";
import { parseAddress, type Address } from "./redis/address.js";
import { Link } from "./redis/link.js";
import { openStore, parseStore, type StoreOption } from "./store/open.js";
import type { Store } from "./store/store.js";

export interface ConnectionOptions {
  /** The Redis that carries the queues: `redis://[[USER]:PASSWORD@]HOST[:PORT][/DB]`, or `rediss://` for TLS. */
  readonly redis: string;
  /** Where arrays go: a directory that all nodes share, or Redis URLs. The default is the queues' Redis. */
  readonly store?: StoreOption;
  /** How long to wait for a Redis that does not answer, or for workers. The default is 30. */
  readonly timeoutSeconds?: number;
  /** Hears of an evicting Redis, and of faults that a run survives. */
  readonly onWarning?: (message: string) => void;
}

/** Seconds that a command waits for a Redis that has never answered, since the address may be wrong. */
export const FIRST_CONTACT = 5;

export function checkSeconds(name: string, value: unknown): number {
  if (typeof value === "number" && value > 0 && value <= 1e6) return value;
  throw invalidArgument(name, value, "a number of seconds above 0, and at most 1e6");
}

/** All of a process's connections to a cluster, which are closed together. */
export class Connections {
  readonly timeoutSeconds: number;
  readonly warn: (message: string) => void;
  readonly #queue: Address;
  readonly #store: string | Address[] | undefined;
  readonly #patience: number;
  readonly #links: Link[] = [];

  /** `patience` limits the wait, in seconds, for a server that has never answered. */
  constructor(options: ConnectionOptions, patience = Infinity) {
    const {
      redis,
      store,
      timeoutSeconds = 30,
      onWarning = (message) => process.emitWarning(message),
    } = options;
    checkFunction("onWarning", onWarning);
    this.timeoutSeconds = checkSeconds("timeoutSeconds", timeoutSeconds);
    this.warn = onWarning;
    this.#queue = parseAddress("redis", redis);
    this.#store = store === undefined ? undefined : parseStore(store);
    this.#patience = Math.min(patience, timeoutSeconds);
  }

  /** A new connection, by default to the queues' Redis. */
  async connect(address = this.#queue): Promise<Link> {
    const isNew = !this.#links.some((link) => link.address.name === address.name);
    const link = await Link.open(address, this.timeoutSeconds, this.#patience);
    this.#links.push(link);
    const warning = isNew && (await link.evictionWarning());
    if (warning) this.warn(warning);
    return link;
  }

  /** The store that the options name. It has connections of its own, so that no lease waits behind its data. */
  openStore(place = this.#store ?? [this.#queue]): Promise<Store> {
    return openStore(place, (address) => this.connect(address));
  }

  /** The store that the options name, if any, and the one that a run has by default. */
  async openWorkerStores(): Promise<Store[]> {
    const named = this.#store === undefined ? [] : [await this.openStore()];
    return [...named, await this.openStore([this.#queue])];
  }

  close(): void {
    for (const link of this.#links) link.close();
  }
}
