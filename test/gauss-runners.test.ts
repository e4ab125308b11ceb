import { afterAll, beforeAll, expect, test } from "vitest";
import { threads } from "farfield";
import { gauss, planSumJob, sum, sumJob } from "farfield/fmm";
import { families } from "../packages/fmm/test/families.js";
import { gaussErrors, inDimension, spreadOf } from "../packages/fmm/test/gauss-reference.js";
import { expectSameBits } from "./support.js";

let pool;
beforeAll(async () => {
  pool = await threads({ count: 2 });
});
afterAll(() => pool.close());

test.each(Object.keys(families))(
  "the Gauss transform of %s meets eps on threads, with the inline bits",
  async (name) => {
    const index = Object.keys(families).indexOf(name);
    const input = inDimension(families[name](2000, 2), 1 + (index % 3));
    const delta = ([0.1, 1][index % 2] * spreadOf(input)) ** 2;
    const problem = { ...input, kernel: gauss({ delta }), method: "fmm", partitions: 3 };
    const found = await pool.run(sumJob(problem));
    expect(Math.max(...gaussErrors(input, delta, found))).toBeLessThan(1e-6);
    expectSameBits(found, sum(problem));
  },
);

test("an open plan of the Gauss transform applies again and again", async () => {
  const { charges, ...points } = inDimension(families["targets inside"](4000, 1), 2);
  const geometry = { ...points, kernel: gauss({ delta: 0.003 }), method: "fmm", partitions: 4 };
  const resident = await pool.open(planSumJob(geometry));
  for (const vector of [charges, charges.toReversed(), charges])
    expectSameBits(await resident.apply({ charges: vector }), sum({ ...geometry, charges: vector }));
  await resident.close();
});
