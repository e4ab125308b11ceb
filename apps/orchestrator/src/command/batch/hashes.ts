import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import type { Hashes } from "./manifest.js";

/** Reads a file once for as long as it stays the same, since a trajectory is the input of many runs. */
export class Hasher {
  readonly #known = new Map<string, string>();

  constructor(
    private readonly folder: string,
    private readonly signal: AbortSignal,
  ) {}

  async hashesOf(paths: readonly string[]): Promise<Hashes> {
    const hashes: [string, string | null][] = [];
    for (const path of paths)
      hashes.push([path, await this.#hash(resolve(this.folder, path)).catch(() => null)]);
    return Object.fromEntries(hashes);
  }

  /** Whether all the files exist, and are as they were. */
  async match(paths: readonly string[], recorded: Hashes): Promise<boolean> {
    const found = await this.hashesOf(paths);
    return paths.every((path) => found[path] !== null && found[path] === recorded[path]);
  }

  async #hash(path: string): Promise<string | null> {
    const facts = await stat(path, { bigint: true });
    // Reading a pipe would take its contents from the run.
    if (!facts.isFile()) return null;
    const identity = [facts.dev, facts.ino, facts.size, facts.ctimeNs].join();
    let digest = this.#known.get(identity);
    if (digest === undefined) {
      const hash = createHash("sha256");
      for await (const chunk of createReadStream(path, { signal: this.signal })) hash.update(chunk as Buffer);
      this.#known.set(identity, (digest = hash.digest("hex")));
    }
    return digest;
  }
}
