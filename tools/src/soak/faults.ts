// What befalls batch jobs. Each fault strikes before its first `await`, and is over when it returns.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Random } from "@farfield/core/internal";
import type { Testbed } from "./testbed.js";

export type Fault = (bed: Testbed, random: Random) => Promise<void>;

export function pick<T>(items: readonly T[], random: Random): T {
  return items[Math.floor(random() * items.length)];
}

/** Changes a bit in every 64 bytes, so that each value in a blob is hit. */
function garble(bytes: Buffer): Buffer {
  for (let at = 7; at < bytes.length; at += 64) bytes[at] ^= 1;
  return bytes;
}

function spoilFiles(directory: string, how: "damage" | "delete"): void {
  for (const name of readdirSync(directory, { recursive: true, encoding: "utf8" })) {
    const path = join(directory, name);
    if (!/\/\d+-\w+$/.test(name)) continue;
    try {
      if (how === "delete") rmSync(path);
      else writeFileSync(path, garble(readFileSync(path)), { flag: "r+" });
    } catch (error) {
      if (existsSync(path)) throw error;
    }
  }
}

/** Spoils every chunk that is in the store at this moment. */
async function spoil(bed: Testbed, how: "damage" | "delete"): Promise<void> {
  const { store } = bed.address;
  if (bed.options.store === "directory" && store) return spoilFiles(store, how);
  for (const { client } of bed.servers) {
    for (const key of await client.keys("farfield:run:*:data")) {
      const chunks = Object.entries(await client.hgetallBuffer(key)).filter(([field]) => field.includes("@"));
      if (chunks.length === 0) continue;
      if (how === "delete") await client.hdel(key, ...chunks.map(([field]) => field));
      else await client.hset(key, new Map(chunks.map(([field, bytes]) => [field, garble(bytes)])));
      // The run may have ended meanwhile, and what was just written must not count against it.
      if (!(await client.hexists(key, "place"))) await client.del(key);
    }
  }
}

export const faults = {
  async "a worker killed"(bed, random) {
    await pick(bed.liveWorkers, random).kill();
    await bed.addWorkers(1);
  },
  async "a worker stopped"(bed, random) {
    const worker = pick(bed.liveWorkers, random);
    worker.signal("SIGTERM");
    await Promise.all([worker.ended, bed.addWorkers(1)]);
  },
  async "all workers killed"(bed) {
    const { length } = await Promise.all(bed.liveWorkers.map((worker) => worker.kill()));
    await bed.addWorkers(length);
  },
  async "a worker frozen"(bed, random) {
    const worker = pick(bed.liveWorkers, random);
    worker.signal("SIGSTOP");
    await sleep(1000 * ((bed.options.lockSeconds ?? 0) + 0.3 + random() / 2));
    worker.signal("SIGCONT");
  },
  async "connections cut"(bed, random) {
    const milliseconds = 300 * random();
    for (const cable of bed.cables) cable.cut(milliseconds);
    await sleep(milliseconds);
  },
  async "Redis restarted"(bed, random) {
    await Promise.all(bed.servers.map((server) => server.kill()));
    // Mostly at once, and now and then after every lock has lapsed.
    await sleep(4000 * random() ** 4);
    await Promise.all(bed.servers.map((server) => server.revive()));
  },
  "chunks damaged": (bed) => spoil(bed, "damage"),
  "chunks deleted": (bed) => spoil(bed, "delete"),
} satisfies Record<string, Fault>;

export type FaultName = keyof typeof faults;
