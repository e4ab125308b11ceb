// Where the runs of an experiment take place: on threads, on a running cluster, or on a cluster started for it.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { usageError } from "../shared/errors.js";
import { Subprocess } from "../shared/subprocess.js";
import type { ScaleFlags } from "./program.js";

export interface Site {
  readonly name: "threads" | "cluster" | "local workers";
  /** For a command that is to run there. */
  readonly env: NodeJS.ProcessEnv;
  /** Does some work with that many workers, given the options that make a command use them. */
  readonly using: <Result>(workers: number, work: (args: string[]) => Promise<Result>) => Promise<Result>;
  readonly close: () => Promise<void>;
}

function clusterArguments(workers: number, { timeout }: ScaleFlags): string[] {
  const counts = ["--min-workers", `${workers}`, "--max-workers", `${workers}`];
  return timeout === undefined ? counts : [...counts, "--timeout", `${timeout}`];
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** On the loopback address, and with a password, since other users may share the machine. */
async function startRedis(folder: string): Promise<{ server: Subprocess; url: string }> {
  const [port, password] = [await freePort(), randomBytes(16).toString("hex")];
  const input = `bind 127.0.0.1\nport ${port}\nrequirepass ${password}\nsave ""\n`;
  for (const name of ["redis-server", "valkey-server"]) {
    const server = new Subprocess(name, ["-", "--dir", folder], { input });
    if (await server.prints(/ready to accept connections/i))
      return { server, url: `redis://:${password}@127.0.0.1:${port}` };
    if (!server.stderr.includes("ENOENT")) throw await server.failure(`${name} did not start`);
  }
  const advice = "install one, give the --redis of a running cluster, or leave out --local to use threads";
  throw usageError(`--local needs redis-server or valkey-server on the PATH; ${advice}`);
}

/** Each run has new workers, so that all runs are equally cold and the workers' peak memory is the run's own. */
async function localSite(flags: ScaleFlags, folder: string): Promise<Site> {
  const { server, url } = await startRedis(folder);
  const env = { FARFIELD_REDIS: url, FARFIELD_STORE: flags.store ?? "" };
  return {
    name: "local workers",
    env,
    async using(count, work) {
      const workers = Array.from({ length: count }, () =>
        Subprocess.farfield(["worker", "--threads", "1"], { env }),
      );
      try {
        for (const worker of workers) {
          if (!(await worker.prints(/"msg":"started"/))) throw await worker.failure("a worker did not start");
        }
        return await work(clusterArguments(count, flags));
      } finally {
        await Promise.all(workers.map((worker) => worker.stop()));
      }
    },
    close: () => server.stop(),
  };
}

export async function openSite(flags: ScaleFlags, folder: string): Promise<Site> {
  if (flags.local) return localSite(flags, folder);
  const { redis = "", store = "" } = flags;
  return {
    name: redis ? "cluster" : "threads",
    env: { FARFIELD_REDIS: redis, FARFIELD_STORE: store },
    using: (workers, work) => work(redis ? clusterArguments(workers, flags) : ["--threads", `${workers}`]),
    close: () => Promise.resolve(),
  };
}
