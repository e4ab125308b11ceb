// The kernel-independent method on threads, and on real workers.
import { fileURLToPath, pathToFileURL } from "node:url";
import { customKernel, directSum, planSumJob, sum, sumJob } from "@farfield/fmm";
import { relativeError } from "@farfield/fmm/internal";
import { cluster, threads } from "@farfield/orchestrator";
import { expect, test } from "vitest";
import { anyKernels, inputOf } from "../packages/fmm/test/any-kernels.js";
import { families } from "../packages/fmm/test/families.js";
import { Testbed } from "../tools/src/soak/testbed.js";
import { closing } from "./cluster/support.js";
import { expectSameBits, isFull } from "./support.js";

const kernelModule = fileURLToPath(new URL("fixtures/kernels.js", import.meta.url));
const own = await import(pathToFileURL(kernelModule).href);
const builtIn = Object.entries(anyKernels).filter(([name]) => /^(yukawa|stokes|plummer)/.test(name));
const kernels = [...builtIn.map(([, one]) => one), { kernel: own.default, dim: 2 }, { kernel: own.cored }];

function optionsOf(one, family) {
  return { ...inputOf(one, family, one.dim ? 1500 : 5000, 1), kernel: one.kernel };
}

async function expectAsInline(pool, one, family) {
  const options = optionsOf(one, family);
  const fast = { ...options, eps: one.dim ? 1e-6 : 1e-2, method: "fmm", partitions: 3 };
  const result = await pool.run(sumJob(fast));
  expectSameBits(result, sum(fast));
  const exact = directSum({
    ...options,
    targets: (options.targets ?? options.sources).slice(0, 200 * options.dim),
  }).potential;
  const error = relativeError(result.potential, exact, one.width ?? 1);
  expect(error, `${one.kernel.name} for ${family}`).toBeLessThanOrEqual(fast.eps);
}

const failure = (code, message) => ({ code, message: expect.stringMatching(message) });

test("threads give every kernel's sums with the bits of the calling thread", async () => {
  const pool = await closing(threads({ count: 2, kernelModule }));
  const names = Object.keys(families);
  for (const [k, one] of kernels.entries()) {
    for (const family of isFull ? names.filter((_, f) => f % 8 === k) : ["cube"])
      await expectAsInline(pool, one, family);
  }
});

test("a pool refuses a function, and a module that it lacks, and goes on", async () => {
  await (await threads({ count: 1, kernelModule })).close();
  const pool = await closing(threads({ count: 1 }));
  const points = { sources: [0, 0, 1, 0] };
  const kernel = customKernel({ name: "mine", dim: 2, evaluate: () => 1 });
  const refusal = failure("INVALID_ARGUMENT", /mine is a function.*kernelModule/);
  await expect(pool.run(sumJob({ ...points, charges: [1, 1], kernel }))).rejects.toMatchObject(refusal);
  await expect(pool.open(planSumJob({ ...points, kernel }))).rejects.toMatchObject(refusal);
  await expect(pool.run(sumJob({ ...points, charges: [1, 1], kernel: own.default }))).rejects.toMatchObject(
    failure("MISSING_MODULE", /has no kernel module/),
  );
  expect((await pool.run(sumJob({ sources: [0, 0, 0, 2, 0, 0], charges: [1, 1] }))).potential[0]).toBeCloseTo(
    0.5,
  );
});

test("a module that is missing or has no kernel is refused at start-up", async () => {
  const empty = fileURLToPath(new URL("../exports/fmm.js", import.meta.url));
  await expect(threads({ kernelModule: "absent.js" })).rejects.toMatchObject(
    failure("INVALID_FILE", /absent.js could not be loaded/),
  );
  await expect(threads({ kernelModule: empty })).rejects.toMatchObject(
    failure("INVALID_FILE", /exports no kernel/),
  );
});

test("workers give them too", async () => {
  const bed = await closing(Testbed.start({ workers: 0 }));
  const workers = await bed.addWorkers(isFull ? 2 : 1, ["--kernel-module", kernelModule]);
  const pool = await closing(cluster({ ...bed.address, kernelModule, minWorkers: workers.length }));
  for (const one of kernels) await expectAsInline(pool, one, "cube");
  await workers[0].printed(/"task":"fmm.downward"/);
});

test.runIf(isFull)(
  "a worker with another version of the kernel is left out, and others finish the run",
  async () => {
    const bed = await closing(Testbed.start({ workers: 0 }));
    await bed.addWorkers(1, ["--kernel-module", kernelModule], { ...process.env, KERNEL_POWER: "0.6" });
    const warnings = [];
    let relief;
    function onWarning(warning) {
      warnings.push(warning);
      relief ??= bed.addWorkers(1, ["--kernel-module", kernelModule]);
    }
    const pool = await closing(cluster({ ...bed.address, kernelModule, onWarning }));
    const options = { ...optionsOf({ kernel: own.default, dim: 2 }, "cube"), method: "fmm", partitions: 3 };
    expectSameBits(await pool.run(sumJob(options)), sum(options));
    expect(warnings[0]).toMatch(/is left out.*another version.*kernel power/);
    await relief;
  },
);
