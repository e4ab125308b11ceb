import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const cache = fileURLToPath(new URL("../../../.cache", import.meta.url));
const unpacked = join(cache, "redis");
/** The server is in redis-tools, as redis-check-rdb, which acts by the name under which it is run. */
const PACKAGES = ["redis-tools", "libjemalloc2", "liblzf1", "libatomic1"];

function onPath(name: string): string | undefined {
  const candidates = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
  return candidates.find((path) => existsSync(path));
}

/** Unpacks the distribution's packages into the checkout's cache. It changes nothing on the system. */
function unpack(): void {
  mkdirSync(cache, { recursive: true });
  const work = mkdtempSync(join(cache, "redis-"));
  const run = (file: string, ...args: string[]): Buffer =>
    execFileSync(file, args, { cwd: work, stdio: "pipe" });
  try {
    for (const folder of ["lists/partial", "cache/archives/partial"])
      mkdirSync(join(work, folder), { recursive: true });
    const ownState = ["-o", `Dir::State::lists=${work}/lists`, "-o", `Dir::Cache=${work}/cache`];
    run("apt-get", ...ownState, "update");
    run("apt-get", ...ownState, "download", ...PACKAGES);
    for (const name of readdirSync(work)) if (name.endsWith(".deb")) run("dpkg", "-x", name, "root");
    symlinkSync("usr/bin/redis-check-rdb", join(work, "root", "redis-server"));
    renameSync(join(work, "root"), unpacked);
  } catch (error) {
    // Another test file may have got there first.
    if (!existsSync(unpacked)) throw error;
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/** A real Redis server: the one on the PATH, or on Debian and Ubuntu the distribution's own. */
export function findRedis(): { file: string; env: NodeJS.ProcessEnv } {
  const installed = onPath("redis-server") ?? onPath("valkey-server");
  if (installed) return { file: installed, env: {} };
  if (!existsSync(unpacked)) {
    if (!onPath("apt-get")) {
      throw new Error(
        "These tests need redis-server or valkey-server on the PATH, from your system's packages or conda-forge.",
      );
    }
    unpack();
  }
  const libraries = join(unpacked, "usr", "lib");
  const folders = readdirSync(libraries).map((name) => join(libraries, name));
  return { file: join(unpacked, "redis-server"), env: { LD_LIBRARY_PATH: folders.join(delimiter) } };
}
