// Helmholtz sums, whose rows differ in length from level to level, on threads and on real workers.
import { seededRandom } from "@farfield/core/internal";
import { currentFields, currentFieldsJob, directSum, helmholtz, sum, sumJob } from "@farfield/fmm";
import { distributions, relativeError } from "@farfield/fmm/internal";
import { cluster, threads } from "@farfield/orchestrator";
import { expect, test } from "vitest";
import { Testbed } from "../tools/src/soak/testbed.js";
import { closing } from "./cluster/support.js";
import { expectSameBits } from "./support.js";

const COUNT = 4000;
const random = seededRandom(3);
const charges = Float64Array.from({ length: 2 * COUNT }, () => random() - 0.5);
/** Half of the points lie in a tight cluster. */
const pointsIn = (dim) =>
  Float64Array.from({ length: dim * COUNT }, (_, k) =>
    2 * k < dim * COUNT ? random() : 0.3 + 1e-4 * random(),
  );
const points = { 2: pointsIn(2), 3: pointsIn(3) };

async function expectAsInline(pool, dim, wavenumber, eps) {
  const problem = { kernel: helmholtz({ wavenumber }), dim, sources: points[dim], charges };
  const fast = { ...problem, eps, method: "fmm", partitions: 10 };
  const result = await pool.run(sumJob(fast));
  expectSameBits(result, sum(fast));
  const exact = directSum({ ...problem, targets: points[dim].subarray(0, 100 * dim) });
  expect(relativeError(result.potential, exact.potential, 2)).toBeLessThan(eps);
}

test("threads give the bits of the calling thread, and keep no operators of another wavenumber or eps", async () => {
  const pool = await closing(threads({ count: 2 }));
  await expectAsInline(pool, 2, 1, 1e-3);
  await expectAsInline(pool, 2, 2, 1e-3);
  await expectAsInline(pool, 2, 2, 1e-9);
  await expectAsInline(pool, 3, { re: 10, im: 1 }, 1e-3);
});

test("threads give those bits through signatures too, for the fields of currents", async () => {
  const pool = await closing(threads({ count: 2 }));
  const { points: sources } = distributions.cube(2 * COUNT, 1);
  const currents = Float64Array.from({ length: 12 * COUNT }, () => random() - 0.5);
  const options = { wavenumber: 25, sources, currents, eps: 1e-3, method: "fmm", partitions: 2 };
  expect(await pool.run(currentFieldsJob(options))).toEqual(currentFields(options));
});

test("so do workers", async () => {
  const bed = await closing(Testbed.start({ workers: 1 }));
  const pool = await closing(cluster(bed.address));
  await expectAsInline(pool, 2, { re: 300, im: 2 }, 1e-6);
});
