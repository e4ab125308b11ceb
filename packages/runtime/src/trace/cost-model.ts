// What each step of a cluster's protocol costs, on a machine like the one that made the recording.
import { Resource, type Process, type Simulation, type Uses } from "./simulation.js";

export interface Hardware {
  /** Each has one thread. */
  readonly workers: number;
  /** Bytes a second of each node's link. */
  readonly networkSpeed: number;
  readonly store: "redis" | "directory";
  /** Bytes a second of the whole store, reads and writes together. */
  readonly storeSpeed: number;
  /** If all the processes and Redis share one machine: its cores. */
  readonly sharedCores?: number;
}

/** Seconds of processor time, measured on an AMD Zen 3 core with Node 20 and Redis 7. */
const COSTS = {
  /** BullMQ's scripts and the JSON of a message. */
  message: { sender: 4e-4, redis: 1.5e-4, receiver: 4e-4 },
  /** Each value that a message names, at either end. */
  name: 1e-5,
  /** The orchestrator looks at every worker whenever it has orders to give. */
  placing: 5e-7,
  /** The checksum and the copy that each byte gets at either end. */
  pack: 0.5e-9,
  /** Each stored value and each byte of it, for the client and for the server. */
  redis: { value: 2e-5, byte: 1.4e-9, serverValue: 1e-5, serverByte: 0.9e-9 },
  directory: { value: 5e-5, byte: 0.9e-9, serverValue: 0, serverByte: 0 },
  /** What V8 compiles in the background, for each process. */
  compiling: 1,
};

const MESSAGES = "orders and reports";

/** A process and its machine's link. */
export class Host {
  readonly mainThread = new Resource();
  readonly link = new Resource();
}

export class CostModel {
  readonly orchestrator = new Host();
  readonly queues = new Resource();
  readonly store = new Resource();
  readonly cores: Resource;
  /** Into the store and out of it. */
  bytesMoved = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly hardware: Hardware,
  ) {
    this.cores = new Resource(hardware.sharedCores ?? Infinity);
  }

  *compute(cause: string, thread: Resource, seconds: number): Process {
    yield this.simulation.perform(cause, [
      [thread, seconds],
      [this.cores, seconds],
    ]);
  }

  compile(): Process {
    return this.compute("compiling", new Resource(), COSTS.compiling);
  }

  pack(cause: string, thread: Resource, bytes: number): Process {
    return this.compute(cause, thread, COSTS.pack * bytes);
  }

  placeOrders(): Process {
    return this.compute(
      "placing orders",
      this.orchestrator.mainThread,
      COSTS.placing * this.hardware.workers,
    );
  }

  /** Sending an order or a report that names some values. */
  message(from: Host, names: number): Process {
    return this.compute(MESSAGES, from.mainThread, COSTS.message.sender + COSTS.name * names);
  }

  /** Its way through Redis, and its reading. */
  *receipt(to: Host, names: number): Process {
    yield* this.compute(MESSAGES, this.queues, COSTS.message.redis);
    yield* this.compute(MESSAGES, to.mainThread, COSTS.message.receiver + COSTS.name * names);
  }

  /** Some values on their way between a host and the store, in either direction. */
  *transfer(cause: string, host: Host, bytes: number, values = 1): Process {
    const { networkSpeed, store, storeSpeed, sharedCores } = this.hardware;
    const { value, byte, serverValue, serverByte } = COSTS[store];
    const [client, server] = [value * values + byte * bytes, serverValue * values + serverByte * bytes];
    const uses: Uses = [
      [host.mainThread, client],
      [host.link, sharedCores === undefined ? bytes / networkSpeed : 0],
      [this.store, bytes / storeSpeed],
    ];
    this.bytesMoved += bytes;
    // The server's share is no stage of its own, since the store's speed already allows for it.
    this.simulation.spawn(this.compute(cause, new Resource(), sharedCores === undefined ? 0 : server));
    yield this.simulation.perform(cause, [...uses, [this.cores, client]]);
  }
}
