import { mkdirSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseAddress } from "../../packages/runtime/src/cluster/redis/address.js";
import { Link } from "../../packages/runtime/src/cluster/redis/link.js";
import { openQueue } from "../../packages/runtime/src/cluster/redis/membership.js";
import { directoryStore } from "../../packages/runtime/src/cluster/store/directory-store.js";
import { parseStore } from "../../packages/runtime/src/cluster/store/open.js";
import { expectToyRight } from "../../packages/runtime/test/support/runner-contract.js";
import { scratchFolder } from "../../packages/runtime/test/support/scratch.js";
import { oneCall } from "../../packages/runtime/test/support/toy-jobs.js";
import { echo } from "../../packages/runtime/test/support/toy-tasks.js";
import { until } from "../../tools/src/soak/child.js";
import { closing, toyCluster, toyPool } from "./support.js";

test("a worker refuses what it should not run, says why, and goes on", async () => {
  const { bed, pool } = await toyCluster({ workers: 1, store: "directory" }, { timeoutSeconds: 4 });
  const [worker] = bed.workers;
  const link = await closing(Link.open(parseAddress("redis", bed.address.redis), 30));
  const queue = openQueue(link, worker.records.find(({ msg }) => msg === "started").worker);
  const id = "0123456789ab";
  const piece = { checksum: "", inline: "" };
  const ids = { id: "x", run: id, replyTo: id, call: 0, fingerprint: "", expirySeconds: 1, journaled: false };
  const order = {
    ...ids,
    protocol: 1,
    kind: "order",
    build: "toy",
    instructionSet: "wide",
    task: "echo",
    input: piece,
    reads: piece,
  };
  const outside = { checksum: "", span: { blob: "../../beside", offset: 0, length: 8 } };
  const refusals = [
    [{ ...order, protocol: 2, anything: "new" }, "it speaks protocol 1, not 2"],
    [{ ...order, task: "constructor" }, 'it has no task "constructor"'],
    [{ ...order, build: "other" }, "it runs build toy, not other"],
    [{ ...order, instructionSet: "widest" }, "the run uses widest"],
    [{ ...order, padding: "x".repeat(1e5) }, "it takes up to 65536"],
    [{ ...order, run: "../beside" }, 'malformed at "run"'],
    [{ ...order, input: outside }, 'malformed at "input.span.blob"'],
    [{ ...order, call: "../beside" }, 'malformed at "call"'],
    ["text", 'malformed at ""'],
    [{}, 'malformed at "kind"'],
  ] as const;
  const reasons = () =>
    worker.records.filter(({ msg }) => msg === "message refused").map(({ reason }) => reason);
  for (const [count, [message, reason]] of refusals.entries()) {
    await queue.add("order", message);
    expect(await until("a refusal", () => reasons()[count])).toContain(reason);
  }
  await bed.servers[0].client.hset(`${queue.qualifiedName}:broken`, "data", "{not json", "opts", "{}");
  await bed.servers[0].client.lpush(`${queue.qualifiedName}:wait`, "broken");

  await expect(pool.run(oneCall({ ...echo, name: "stranger" }, {}))).rejects.toThrow(
    'it has no task "stranger"',
  );
  await expectToyRight(pool);
  expect(readdirSync(bed.folder, { recursive: true })).toEqual(["store"]);
});

test("an ACL user with only Farfield's keys and no dangerous commands can do everything", async () => {
  const { bed } = await toyCluster({ workers: 0 });
  const [server] = bed.servers;
  await server.client.acl(
    "SETUSER",
    "ada",
    "on",
    ">p@ss/w0rd",
    "~farfield:*",
    "+@all",
    "-@dangerous",
    "+info",
  );
  await server.client.acl("SETUSER", "default", "off");
  const url = (login) => `redis://${login}127.0.0.1:${server.port}/3`;
  const redis = url("ada:p%40ss%2Fw0rd@");
  const [worker] = await bed.addWorkers(1, ["--redis", redis]);
  await expectToyRight(await closing(toyPool(bed, { redis })));
  expect(worker.output).not.toMatch(/w0rd|NOPERM/);

  for (const [login, cause] of [
    ["ada:wr0ng@", "WRONGPASS"],
    ["", "NOAUTH"],
  ]) {
    const error = await toyPool(bed, { redis: url(login) }).catch((caught) => caught);
    expect(error.message).toContain(`Redis at ${url("")} refused: ${cause}`);
    expect(error.stack + JSON.stringify(error) + error.cause).not.toContain("wr0ng");
  }
});

test.each([
  "host:6379",
  "http://:s3cret@host",
  "redis://:s3/cret@host",
  "redis://me:1#s3cret@host",
  "redis://:s3cret%@host",
  7,
])("the malformed URL %s is refused and not quoted", (url) => {
  expect(() => parseAddress("redis", url)).toThrow(
    /^redis is not a Redis URL; expected redis:\S+ or \S+ with any \S+ percent-encoded before the host$/,
  );
});

test("a store's address without its scheme is not taken for a directory", () => {
  for (const store of ["head:6379", "head:6379/2", ":s3cret@head"]) {
    expect(() => parseStore(store)).toThrow(/^store is not a Redis URL; expected (?!.*s3cret)/);
  }
  for (const store of ["./head:6379", "me@site", "/runs/12:30"])
    expect(parseStore(store)).toBeTypeOf("string");
});

test("a URL gives the host, port, database, login and TLS", () => {
  expect(parseAddress("redis", "rediss://me:a%3Ab@[::1]/4")).toEqual({
    name: "rediss://[::1]:6379/4",
    options: { host: "::1", port: 6379, db: 4, username: "me", password: "a:b", tls: {} },
  });
});

test("a Redis that evicts keys is warned of", async () => {
  const { bed, pool } = await toyCluster({
    workers: 1,
    redis: { args: ["--maxmemory-policy", "allkeys-lru"] },
  });
  expect(pool.warnings).toEqual([
    expect.stringContaining("maxmemory-policy is allkeys-lru; set it to noeviction"),
  ]);
  expect(bed.workers[0].output).toContain("allkeys-lru");
});

test("opening a directory store removes expired runs, and nothing else", async () => {
  const directory = scratchFolder();
  const store = await directoryStore(directory);
  await store.forRun("aaaaaaaaaaaa", 60).renew();
  await store.forRun("bbbbbbbbbbbb", 600).renew();
  mkdirSync(join(directory, "farfield-notes"));
  writeFileSync(join(directory, "farfield-notes", "expiry"), "1");
  const earlier = Date.now() / 1000 - 120;
  for (const name of readdirSync(directory)) utimesSync(join(directory, name, "expiry"), earlier, earlier);
  await directoryStore(directory);
  expect(readdirSync(directory)).toEqual(["farfield-bbbbbbbbbbbb", "farfield-notes"]);
});
