// Capacitance and scattering, on the real `farfield worker`.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { capacitance, capacitanceJob, sphereMesh } from "@farfield/boundary";
import { cluster } from "@farfield/orchestrator";
import { expect, test } from "vitest";
import { until } from "../../tools/src/soak/child.js";
import { Testbed } from "../../tools/src/soak/testbed.js";
import { commandIn, isFull, succeed, temporaryFolder } from "../support.js";
import { closing, UNLESS_STARVED } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandIn(folder);

test.runIf(isFull)("two workers give the bits of one thread", async () => {
  const bed = await closing(Testbed.start({ lockSeconds: 2, workers: 2 }));
  const pool = await closing(cluster({ ...bed.address, minWorkers: 2, onWarning: () => undefined }));
  const options = { mesh: sphereMesh({ divisions: 12 }), eps: 1e-3, partitions: 2 };
  expect((await pool.run(capacitanceJob(options))).densities).toEqual(capacitance(options).densities);
});

writeFileSync(join(folder, "square.csv"), "0,0\n1,0\n1,1\n0,1\n");
writeFileSync(
  join(folder, "tetrahedron.obj"),
  "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n",
);
const cases = [
  { name: "scatter", line: "square.csv --wavenumber 8 --eps 1e-2 --pattern" },
  { name: "capacitance", line: "tetrahedron.obj --refine 4 --eps 1e-7 --partitions 2 -o" },
];

test.runIf(isFull).each(cases)(
  "$name, ended among its iterations, is finished by resume, which keeps the finished ones",
  UNLESS_STARVED,
  async ({ name, line }) => {
    const bed = await closing(Testbed.start({ workers: 1 }));
    const env = { FARFIELD_REDIS: bed.address.redis };
    const [resumed, unbroken] = ["resumed.csv", "unbroken.csv"].map((file) => `${name}-${file}`);
    // Each product has one such task.
    const products = () =>
      bed.workers[0].records.filter(({ msg, task }) => msg === "task done" && task === "fmm.merge");

    const running = run(`${name} ${line} ${resumed}`, env);
    const { run: id } = await until("the third product", () => products().at(2));
    running.child.kill("SIGTERM");
    expect(await running).toMatchObject({ signal: "SIGTERM" });
    expect(existsSync(join(folder, resumed))).toBe(false);

    const [facts] = await Promise.all([
      json(`resume ${id}`, env),
      succeed(run(`${name} ${line} ${unbroken}`)),
    ]);
    expect(facts.run).toBe(id);
    expect(readFileSync(join(folder, resumed), "utf8")).toBe(readFileSync(join(folder, unbroken), "utf8"));
    const calls = products().map(({ call }) => call);
    expect(calls.length).toBeGreaterThan(5);
    expect(calls.slice(2)).not.toContain(calls[0]);
    expect(calls.slice(2)).not.toContain(calls[1]);
    expect(await bed.leftovers()).toEqual([]);
  },
);
