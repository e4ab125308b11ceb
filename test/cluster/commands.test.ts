import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { availableInstructionSets } from "@farfield/simd";
import { beforeAll, expect, test } from "vitest";
import { Child, until } from "../../tools/src/soak/child.js";
import { RedisServer } from "../../tools/src/soak/redis-server.js";
import { farfield, Testbed } from "../../tools/src/soak/testbed.js";
import { commandIn, execute, isFull, succeed, temporaryFolder } from "../support.js";
import { closing } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandIn(folder);
const SUM = "sum cube.npy --eps 1e-3 --partitions 4";

const bytesOf = (name) => readFileSync(join(folder, name));
const expectSameFile = (name, other = "local.npy") => expect(bytesOf(name).equals(bytesOf(other))).toBe(true);

/** Starts the sum, and returns it with the id that it prints. */
async function startSum(line, env, sum = SUM) {
  const running = run(`${sum} --timeout 100 ${line}`, env);
  let printed = "";
  running.child.stderr.on("data", (text) => (printed += text));
  const [, id] = await until("the run's id", () => /farfield resume (\w+)/.exec(printed));
  return { running, id };
}

beforeAll(async () => {
  await succeed(run("generate cube -n 20000 -o cube.npy"));
  await succeed(run(`${SUM} -o local.npy`));
});

test("sum --redis writes the same file, status lists the worker, and SIGTERM stops it cleanly", async () => {
  const bed = await closing(Testbed.start({ workers: 1 }));
  const { redis } = bed.address;
  const facts = await json(`${SUM} -o remote.npy --redis ${redis}`);
  expectSameFile("remote.npy");
  expect(facts).toMatchObject({
    points: 20_000,
    run: expect.stringMatching(/^[0-9a-f]{12}$/),
    settings: { method: "fmm" },
  });
  expect(facts.error).toBeLessThan(1e-3);

  const [worker] = bed.workers;
  expect(await json("status", { FARFIELD_REDIS: redis })).toMatchObject({
    workers: [{ pid: worker.pid, threads: 1 }],
    runs: [],
  });
  worker.signal("SIGTERM");
  expect(await worker.ended).toBe(0);
  expect(worker.records.at(-1)).toMatchObject({ level: "info", msg: "stopped", cause: "signal" });
  expect(worker.records).toHaveLength(worker.output.trimEnd().split("\n").length);
  expect(await bed.servers[0].client.keys("*")).toEqual([]);
});

test.each(isFull ? ["SIGKILL", "SIGTERM"] : ["SIGTERM"])(
  "a sum ended by %s is finished by resume, from anywhere",
  async (signal) => {
    const bed = await closing(Testbed.start({ workers: 0, store: "directory" }));
    const { redis, store } = bed.address;
    const { running, id } = await startSum(`-o ${signal}.npy --redis=${redis}`, { FARFIELD_STORE: store });
    running.child.kill(signal);
    expect(await running).toMatchObject({ signal });
    if (signal === "SIGTERM")
      expect((await running).stderr).toContain(`stopped by SIGTERM. The run is kept: farfield resume ${id}`);
    expect(existsSync(join(folder, `${signal}.npy`))).toBe(false);

    await bed.addWorkers(1);
    const elsewhere = commandIn(bed.folder);
    await until("the run to be listed", async () =>
      (await run(`status --redis ${redis}`)).stdout.includes("can be resumed"),
    );
    expect(await elsewhere.json(`resume ${id} --redis ${redis}`)).toMatchObject({ run: id, eps: 1e-3 });
    expectSameFile(`${signal}.npy`);
    expect(await bed.leftovers()).toEqual([]);
    expect(await run(`resume ${id} --redis ${redis}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("has no run"),
    });
  },
);

test.runIf(isFull)("resume keeps a sum's dimension, kernel and boundary", async () => {
  await succeed(run("generate cube --dim 2 -n 3000 -o square.npy"));
  const bed = await closing(Testbed.start({ workers: 0 }));
  const env = { FARFIELD_REDIS: bed.address.redis };
  const choices = ["--kernel cauchy", "--cell 1,2 --origin 0,-1 --periodic x --walls y=neumann"];
  const sums = choices.map((choice) => `sum square.npy --dim 2 --eps 1e-3 --partitions 2 ${choice}`);
  const started = await Promise.all(sums.map((sum, k) => startSum(`-o resumed-${k}.npy`, env, sum)));
  for (const { running } of started) running.child.kill("SIGTERM");
  await Promise.all(started.map(({ running }) => running));
  await bed.addWorkers(1);
  for (const [k, { id }] of started.entries()) {
    expect(await json(`resume ${id}`, env)).toMatchObject({ run: id, dim: 2, check: { ok: true } });
    await succeed(run(`${sums[k]} -o unbroken-${k}.npy`));
    expectSameFile(`resumed-${k}.npy`, `unbroken-${k}.npy`);
  }
});

test("cancel and Ctrl-C end a run, and leave nothing", async () => {
  const bed = await closing(Testbed.start({ workers: 0 }));
  const env = { FARFIELD_REDIS: bed.address.redis };
  const [first, second] = await Promise.all([startSum("-o never.npy", env), startSum("-o never.npy", env)]);
  expect((await succeed(run("status", env))).stdout).toMatch(
    new RegExp(`Run ${first.id} +sum, 0% done, running`),
  );
  await succeed(run(`cancel ${first.id}`, env));
  second.running.child.kill("SIGINT");
  expect(await first.running).toMatchObject({ status: 1, stderr: expect.stringContaining("was cancelled") });
  expect(await second.running).toMatchObject({ signal: "SIGINT" });
  expect(await bed.leftovers()).toEqual([]);
  expect(existsSync(join(folder, "never.npy"))).toBe(false);
});

test.runIf(isFull)("a worker leaves when it is idle, and fails when Redis is gone for good", async () => {
  const bed = await closing(Testbed.start({ workers: 0 }));
  const [[idle], [orphan]] = await Promise.all([
    bed.addWorkers(1, ["--idle-exit", "0.2"]),
    bed.addWorkers(1, ["--timeout", "3"]),
  ]);
  expect(await idle.ended).toBe(0);
  expect(idle.records.at(-1)).toMatchObject({ msg: "stopped", cause: "idle" });
  await bed.servers[0].kill();
  expect(await orphan.ended).toBe(1);
  expect(orphan.output).toContain(`error: Redis at ${bed.address.redis} did not answer within 3 s`);
  expect(orphan.output).not.toContain("Unhandled");
});

test.runIf(isFull && availableInstructionSets().length > 1)(
  "workers of different instruction sets never mix their results",
  async () => {
    const bed = await closing(Testbed.start({ workers: 0 }));
    const slow = { FARFIELD_SIMD: "js" };
    const [, [limited]] = await Promise.all([bed.addWorkers(1), bed.addWorkers(1, [], slow)]);
    const { stderr } = await succeed(run(`${SUM} -o best.npy --redis ${bed.address.redis}`));
    expectSameFile("best.npy");
    expect(stderr).toMatch(/is left out: it offers js/);
    expect(limited.output).not.toContain("task done");

    await succeed(run(`${SUM} -o js-local.npy`, slow));
    await succeed(run(`${SUM} -o js.npy --redis ${bed.address.redis} --min-workers 2`, slow));
    expectSameFile("js.npy", "js-local.npy");
    expect(bytesOf("js.npy").equals(bytesOf("local.npy"))).toBe(false);
  },
);

/** A Redis with a password and a certificate of its own. Both openssl and Redis's TLS are optional on a system. */
async function startSecureRedis(certificate) {
  const key = join(folder, "redis.key");
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  await succeed(execute("openssl", [...request.split(" "), "-out", certificate, "-keyout", key]));
  const tls = ["--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no"];
  return closing(RedisServer.start({ tls: true, args: [...tls, "--requirepass", "s3cret"] }));
}

test.runIf(isFull)(
  "over TLS with a password, a run works, and the password is neither printed nor stored",
  async ({ skip }) => {
    const certificate = join(folder, "redis.crt");
    const server = await startSecureRedis(certificate).catch((error) => {
      skip(/ENOENT|Bad directive/.test(error.message), "no openssl, or a Redis without TLS");
      throw error;
    });
    const url = server.url.replace("//", "//:s3cret@");
    const env = { NODE_EXTRA_CA_CERTS: certificate };

    const { running, id } = await startSum(`-o tls.npy --redis ${url} --store=${url}`, env);
    const status = await run(`status --json --redis ${url}`, env);
    const worker = new Child([...farfield, "worker", "--threads", "2", "--redis", url], env);
    await closing({ close: () => worker.kill() });
    const outcomes = [
      await succeed(running),
      ...(await Promise.all([
        run(`status --redis ${url} --timeout 2`),
        run(`status --redis ${url.replace("s3cret", "s3cret2")}`, env),
        run(`status --redsi=${url}`),
        run(`sum ${url}`),
        run(`cancel ${url} --redis ${url}`, env),
      ])),
    ];
    expectSameFile("tls.npy");
    expect(JSON.parse(status.stdout).runs).toMatchObject([{ id, store: [server.url] }]);
    expect(outcomes.map((outcome) => outcome.status)).toEqual([0, 1, 1, 2, 2, 2]);
    expect(outcomes[2].stderr).toContain("WRONGPASS");
    expect(JSON.stringify([status, outcomes, worker.output])).not.toContain("s3cret");
  },
);

test.each([
  ["status", "no Redis is named"],
  ["worker --redis localhost", "is not a Redis URL; expected redis://HOST[:PORT]"],
  ["worker --lock 0", "number of seconds"],
  [`${SUM} --store data`, "need --redis"],
])("farfield %s is bad usage", async (line, message) => {
  expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
