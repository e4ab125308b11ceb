import { randomInt } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { Child } from "./child.js";
import { findRedis } from "./redis-binary.js";

export interface RedisSettings {
  /** Arguments of redis-server. */
  readonly args?: readonly string[];
  /** Whether its port speaks TLS. The arguments then name the certificate. */
  readonly tls?: boolean;
}

/** A real Redis on a loopback port, with a folder of its own. */
export class RedisServer {
  port = 0;
  readonly #settings: RedisSettings;
  readonly #folder = mkdtempSync(join(tmpdir(), "farfield-redis-"));
  #child: Child | undefined;
  #client: Redis | undefined;

  private constructor(settings: RedisSettings) {
    this.#settings = settings;
  }

  static async start(settings: RedisSettings = {}): Promise<RedisServer> {
    const server = new RedisServer(settings);
    for (let tries = 1; ; tries++) {
      // Below the ports of outgoing connections, one of which could take it during a restart.
      server.port = randomInt(10_000, 32_000);
      try {
        await server.revive();
        return server;
      } catch (error) {
        if (tries < 5) continue;
        await server.close();
        throw error;
      }
    }
  }

  get url(): string {
    return `${this.#settings.tls ? "rediss" : "redis"}://127.0.0.1:${this.port}`;
  }

  /** A connection for looking into a server that has no password. */
  get client(): Redis {
    const options = {
      host: "127.0.0.1",
      port: this.port,
      maxRetriesPerRequest: null,
      retryStrategy: () => 50,
    };
    return (this.#client ??= new Redis(options).on("error", () => undefined));
  }

  /** A number from INFO. */
  async statistic(name: string): Promise<number> {
    return Number(new RegExp(`^${name}:(\\d+)`, "m").exec(await this.client.info())?.[1]);
  }

  signal(name: NodeJS.Signals): void {
    this.#child?.signal(name);
  }

  async kill(): Promise<void> {
    await this.#child?.kill();
  }

  /** Starts it on the same port, with whatever it has saved. */
  async revive(): Promise<void> {
    const { file, env } = findRedis();
    const { args = [], tls } = this.#settings;
    const ports = tls ? ["--port", "0", "--tls-port", String(this.port)] : ["--port", String(this.port)];
    this.#child = new Child(
      [file, "--bind", "127.0.0.1", ...ports, "--dir", this.#folder, "--save", "", ...args],
      env,
    );
    await this.#child.printed(/ready to accept connections/i);
  }

  async close(): Promise<void> {
    this.#client?.disconnect();
    await this.kill();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
