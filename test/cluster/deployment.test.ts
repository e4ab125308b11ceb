import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { until } from "../../tools/src/soak/child.js";
import { findRedis } from "../../tools/src/soak/redis-binary.js";
import { RedisServer } from "../../tools/src/soak/redis-server.js";
import { bin, commandIn, execute, isFull, root, succeed, temporaryFolder } from "../support.js";

const folder = temporaryFolder();

/** Drops srun's options and runs the rest once, as Slurm would on one node. With STALL set, it starts nothing. */
const SRUN =
  '#!/bin/sh\n[ "$STALL" ] && exec sleep 200\nwhile [ "${1#--}" != "$1" ]; do shift; done\nexec "$@"\n';

test.runIf(isFull)(
  "the Slurm script stops what it started when it is cut short, and resumes the sum, with a stand-in for srun",
  async () => {
    const tools = join(folder, "bin");
    const redis = findRedis();
    mkdirSync(tools);
    symlinkSync(bin, join(tools, "farfield"));
    symlinkSync(redis.file, join(tools, "redis-server"));
    writeFileSync(join(tools, "srun"), SRUN, { mode: 0o755 });
    const earlier = await RedisServer.start();
    await earlier.close();
    const env = {
      ...redis.env,
      PATH: tools + delimiter + process.env.PATH,
      FARFIELD_HOST: "127.0.0.1",
      FARFIELD_PORT: String(earlier.port),
      SLURM_JOB_ID: "7",
      SLURM_JOB_NUM_NODES: "1",
      SLURM_CPUS_ON_NODE: "2",
    };

    await succeed(commandIn(folder).run("generate cube -n 20000 -o cube.npy"));
    const script = join(root, "docker", "slurm.sh");
    const cutShort = execute("bash", [script, "sum", "cube.npy"], {
      cwd: folder,
      env: { ...env, STALL: "1" },
    });
    let printed = "";
    cutShort.child.stderr.on("data", (text) => (printed += text));
    const [, id] = await until("the run's id", () => /farfield resume (\w+)/.exec(printed));
    cutShort.child.kill("SIGTERM");
    expect((await cutShort).stderr).not.toContain("did not answer");

    const state = join(folder, "farfield-7");
    const next = { ...env, SLURM_JOB_ID: "8", FARFIELD_STATE: state };
    const { stdout } = await succeed(
      execute("bash", [script, "resume", id, "--json"], { cwd: folder, env: next }),
    );
    expect(JSON.parse(stdout)).toMatchObject({ run: id, check: { ok: true } });
    expect(readdirSync(state)).toEqual(["redis.log", "workers.log"]);
    expect(readFileSync(join(state, "workers.log"), "utf8")).toContain('"msg":"stopped"');
    expect(readFileSync(join(state, "redis.log"), "utf8")).toContain("ready to exit");
  },
);
