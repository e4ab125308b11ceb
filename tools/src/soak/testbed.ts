import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Cable } from "./cable.js";
import { Child, until } from "./child.js";
import { RedisServer, type RedisSettings } from "./redis-server.js";

export const farfield = [
  process.execPath,
  fileURLToPath(new URL("../../../bin/farfield.js", import.meta.url)),
];

export const storeKinds = ["redis", "servers", "directory"] as const;
export type StoreKind = (typeof storeKinds)[number];

export interface TestbedOptions {
  /** The queues' Redis (the default), two further servers, or a directory. */
  readonly store?: StoreKind;
  readonly workers?: number;
  readonly lockSeconds?: number;
  /** Whether every connection to Redis goes through a cable that can be cut. */
  readonly cables?: boolean;
  readonly redis?: RedisSettings;
  /** What starts a worker, up to its options. */
  readonly workerCommand?: readonly string[];
}

/** A cluster on this machine: real Redis servers, and real worker processes of one thread each. */
export class Testbed {
  readonly options: TestbedOptions;
  /** The queues' Redis comes first. */
  readonly servers: RedisServer[] = [];
  readonly cables: Cable[] = [];
  /** All that were ever started. */
  readonly workers: Child[] = [];
  readonly folder = mkdtempSync(join(tmpdir(), "farfield testbed-"));

  private constructor(options: TestbedOptions) {
    this.options = options;
  }

  static async start(options: TestbedOptions = {}): Promise<Testbed> {
    const bed = new Testbed(options);
    try {
      for (let count = options.store === "servers" ? 3 : 1; count > 0; count--) {
        const server = await RedisServer.start(options.redis);
        bed.servers.push(server);
        if (options.cables) bed.cables.push(await Cable.lay(server.port));
      }
      await bed.addWorkers(options.workers ?? 2);
      return bed;
    } catch (error) {
      await bed.close();
      throw error;
    }
  }

  /** The options of `cluster` that reach it. */
  get address(): { redis: string; store?: string } {
    const [redis, ...others] = (this.options.cables ? this.cables : this.servers).map(({ url }) => url);
    const stores = { redis: undefined, servers: others.join(","), directory: join(this.folder, "store") };
    return { redis, store: stores[this.options.store ?? "redis"] };
  }

  /** The same, for a command. */
  get flags(): string[] {
    const { redis, store } = this.address;
    return ["--redis", redis, ...(store ? ["--store", store] : [])];
  }

  get liveWorkers(): Child[] {
    return this.workers.filter((worker) => worker.isRunning);
  }

  async addWorkers(count: number, flags: readonly string[] = [], env?: NodeJS.ProcessEnv): Promise<Child[]> {
    const { workerCommand = [...farfield, "worker"], lockSeconds = 30 } = this.options;
    const usual = ["--threads", "1", "--lock", String(lockSeconds), "--log-level", "debug"];
    const added = Array.from(
      { length: count },
      () => new Child([...workerCommand, ...this.flags, ...usual, ...flags], env),
    );
    this.workers.push(...added);
    await Promise.all(added.map((worker) => worker.printed(/"msg":"started"/)));
    return added;
  }

  /** The keys and folders that runs have left. */
  async leftovers(): Promise<string[]> {
    const keys = await Promise.all(this.servers.map(({ client }) => client.keys("farfield:run:*")));
    const { store } = this.address;
    return [...keys.flat(), ...(this.options.store === "directory" && store ? readdirSync(store) : [])];
  }

  async untilClean(): Promise<void> {
    await until("the keys and files of runs to go", async () => (await this.leftovers()).length === 0);
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.kill()));
    for (const cable of this.cables) cable.close();
    await Promise.all(this.servers.map((server) => server.close()));
    rmSync(this.folder, { recursive: true, force: true });
  }
}
