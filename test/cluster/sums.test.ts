// The real sum, on the real `farfield worker`.
import { runInline, seededRandom } from "@farfield/core/internal";
import {
  cauchy,
  coulomb,
  gauss,
  laplace,
  lineSum,
  lineSumJob,
  planSum,
  planSumJob,
  sum,
  sumJob,
} from "@farfield/fmm";
import { distributions } from "@farfield/fmm/internal";
import { cluster, threads } from "@farfield/orchestrator";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { faultProne, soak } from "../../tools/src/soak/soak.js";
import { hashedSum } from "../../tools/src/soak/sum.js";
import { storeKinds, Testbed } from "../../tools/src/soak/testbed.js";
import { phasesOf, runTrial } from "../../tools/src/soak/trial.js";
import { expectSameBits, isFull } from "../support.js";
import { RECONNECTIONS, closing } from "./support.js";

const spec = { kind: "plummer", count: 20_000, partitions: 6, seed: 1 } as const;

const settings = storeKinds.map((store, i) => ({ store, counts: isFull ? [1, 2, 5] : [i === 0 ? 1 : 2] }));
test.each(settings)(
  "$counts workers with the store as $store give the bits of one thread and of two",
  async (setting) => {
    const bed = await closing(Testbed.start({ store: setting.store, workers: 0 }));
    const right = runInline(hashedSum(spec));
    expect(await (await closing(threads({ count: 2 }))).run(hashedSum(spec))).toBe(right);
    for (const count of setting.counts) {
      await bed.addWorkers(count - bed.workers.length);
      const pool = await closing(cluster({ ...bed.address, minWorkers: count }));
      expect(await pool.run(hashedSum(spec))).toBe(right);
      for (const worker of bed.workers) await worker.printed(/"task":"fmm.downward"/);
    }
    expect(await bed.leftovers()).toEqual([]);
  },
);

describe("a pool of two workers", () => {
  let bed, pool;
  beforeAll(async () => {
    bed = await Testbed.start();
    pool = await cluster({ ...bed.address, minWorkers: 2 });
  });
  afterAll(async () => {
    await pool?.close();
    await bed?.close();
  });

  test.each(["log", "cauchy", { multiquadric: 0.1 }, { sinc: 50 }])(
    "a sum of %j on a line has the bits of an inline one",
    async (kernel) => {
      const { points, charges } = distributions.cube(1000, 2);
      const problem = {
        kernel,
        sources: points.slice(0, 1000),
        targets: points.slice(2500),
        charges,
        partitions: 3,
      };
      expect(await pool.run(lineSumJob(problem))).toEqual(lineSum(problem));
    },
  );

  test.each([[[1, 1, 1]], [[1, 1.2, 1]]])(
    "a sum in the periodic cell %j has the bits of an inline one",
    async (cell) => {
      const { points, charges } = distributions.cube(3000, 2);
      const problem = {
        sources: points,
        charges,
        boundary: { cell },
        eps: 1e-3,
        partitions: 3,
        derivatives: 2,
      };
      expectSameBits(await pool.run(sumJob(problem)), sum(problem));
    },
  );

  test("a sum between walls in the plane has the bits of an inline one", async () => {
    const { points, charges } = distributions.cube(1000, 2);
    const sources = points.subarray(0, 2000);
    const boundary = { cell: [4, 4], origin: [-2, -2], sides: ["periodic", ["dirichlet", "neumann"]] };
    const problem = { dim: 2, sources, charges, boundary, eps: 1e-3, method: "fmm", partitions: 3 };
    expectSameBits(await pool.run(sumJob(problem)), sum(problem));
  });

  test.each([coulomb(), laplace(), cauchy()])(
    "a $name sum in the plane has the bits of an inline one",
    async (kernel) => {
      const { points } = distributions.cube(2000, 2);
      const charges = points.subarray(kernel.name === "cauchy" ? 0 : 3000);
      const problem = {
        kernel,
        dim: 2,
        sources: points,
        charges,
        dipoles: points,
        method: "fmm",
        partitions: 3,
      };
      expectSameBits(await pool.run(sumJob(problem)), sum(problem));
    },
  );

  test("a Gauss transform has the bits of an inline one", async () => {
    const { points, charges } = distributions.plummer(6000, 2);
    const sources = points.subarray(0, 12_000);
    const problem = { kernel: gauss({ delta: 0.1 }), dim: 2, sources, charges, method: "fmm", partitions: 4 };
    expectSameBits(await pool.run(sumJob(problem)), sum(problem));
  });

  const many = isFull ? 1000 : 20;
  test(`${many} sums of two points are right, on the same connections`, async () => {
    const connections = await bed.servers[0].statistic("total_connections_received");
    for (let q = 1; q <= many; q++) {
      const sources = [0, 0, 0, 1, 0, 0];
      const { potential } = await pool.run(
        sumJob({ kernel: laplace(), sources, targets: sources, charges: [q, 1] }),
      );
      expect([potential[0], potential[1] / q]).toEqual([
        expect.closeTo(0.0795774715, 9),
        expect.closeTo(0.0795774715, 9),
      ]);
    }
    expect(await bed.servers[0].statistic("total_connections_received")).toBeLessThan(
      connections + RECONNECTIONS,
    );
  });

  test("bad input is an error that names it, and the workers go on", async () => {
    const { points: sources, charges } = distributions.cube(5000, 1);
    const options = { kernel: coulomb(), sources, charges, method: "fmm", partitions: 2 } as const;
    const run = async () => pool.run(sumJob({ ...options, charges: charges.with(7, NaN) }));
    await expect(run()).rejects.toMatchObject({
      code: "INVALID_ARGUMENT",
      message: expect.stringContaining("charges[7]"),
    });
    expectSameBits(await pool.run(sumJob(options)), sum(options));
  });

  test("a plan with separate targets stays on its workers", async () => {
    const { points: sources, charges } = distributions.cube(10_000, 1);
    const targets = distributions.sphere(3000, 2).points;
    const options = {
      kernel: coulomb(),
      sources,
      targets,
      derivatives: 2,
      method: "fmm",
      partitions: 4,
    } as const;
    const [resident, local] = [await closing(pool.open(planSumJob(options))), planSum(options)];
    const tasks = new Set();
    for (const strengths of [{ charges }, { charges, dipoles: sources }]) {
      expectSameBits(
        await resident.apply(strengths, { onProgress: ({ task }) => tasks.add(task) }),
        local.apply(strengths),
      );
    }
    expect([...tasks]).toEqual(
      ["deal", "load", "upward", "merge", "downward", "collect"].map((name) => `fmm.${name}`),
    );
  });
});

test("cluster() refuses bad options", async () => {
  const redis = (await closing(Testbed.start({ workers: 0 }))).address.redis;
  await expect(cluster({} as never)).rejects.toThrow("redis is not a Redis URL");
  await expect(cluster({ redis, stroe: "x" } as never)).rejects.toThrow('"stroe"');
  await expect(cluster({ redis, store: [] })).rejects.toThrow("store is empty");
  await expect(cluster({ redis, store: `${redis},${redis}` })).rejects.toThrow("twice");
  await expect(cluster({ redis, timeoutSeconds: 0 })).rejects.toThrow("timeoutSeconds is 0");
  await expect(cluster({ redis, minWorkers: 0 })).rejects.toThrow("minWorkers is 0");
});

const phases = phasesOf(spec);
const faultNames = [
  "a worker killed",
  "all workers killed",
  "a worker frozen",
  "connections cut",
  "Redis restarted",
  "chunks damaged",
] as const;

/** In the full sweep every phase, and otherwise one, which differs from fault to fault. */
const phasesFor = (index) => (isFull ? phases : [phases[(2 * index) % phases.length]]);

describe.each(faultNames.map((name, index) => ({ name, index })))("$name", ({ name, index }) => {
  let bed;
  beforeAll(async () => {
    bed = await Testbed.start({ ...faultProne, store: storeKinds[index % 3] });
  });
  afterAll(() => bed?.close());

  test.each(phasesFor(index))("in %s, the result is right", async (at) => {
    const verdict = await runTrial(bed, { sum: spec, faults: [{ name, at }] }, seededRandom(index));
    expect(verdict).toMatchObject({ isRight: true, struck: 1 });
    await bed.untilClean();
  });
});

describe("the orchestrator killed", () => {
  let bed;
  beforeAll(async () => {
    bed = await Testbed.start();
  });
  afterAll(() => bed?.close());

  test.each(isFull ? phases : ["fmm.downward"])(
    "in %s, a resumed run is right and redoes nothing",
    async (killAt) => {
      const verdict = await runTrial(bed, { sum: spec, killAt, faults: [] }, seededRandom(1));
      expect(verdict).toMatchObject({ isRight: true, redone: 0, warnings: [] });
      expect(verdict.inherited).toBeGreaterThan(phases.indexOf(killAt));
      await bed.untilClean();
    },
  );
});

test.runIf(isFull)("a short soak has no wrong result and no hang", { timeout: 600_000 }, async () => {
  const runs = 10;
  const problems = [];
  for await (const { problem } of soak(runs, 7)) problems.push(problem);
  expect(problems).toEqual(new Array(runs).fill(undefined));
});
