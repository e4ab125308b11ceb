import { factorizeJob } from "@farfield/factorization";
import { threads } from "@farfield/orchestrator";
import { afterAll, beforeAll, expect, test } from "vitest";
import { digestOf, savedDigestOf } from "./factors.js";
import { hifNames, hifProblem } from "./hif-problems.js";
import { isFull } from "./support.js";

let pool;
beforeAll(async () => {
  pool = await threads({ count: 2 });
});
afterAll(() => pool?.close());

test.each(isFull ? hifNames : hifNames.slice(1))("threads give the bits of one thread: %s", async (name) => {
  const { matrix, options, b, local } = hifProblem(name);
  expect(local.details.levels).toBeGreaterThan(1);
  expect(local.details.skeletonized).toBeGreaterThan(200);

  const fractions = [];
  const remote = await pool.open(factorizeJob(matrix, options), {
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  expect(fractions.at(-1)).toBeCloseTo(1, 5);
  expect([remote.details, remote.logDet]).toEqual([local.details, local.logDet]);
  expect(await savedDigestOf(remote)).toBe(digestOf(local.save()));
  expect(digestOf([await remote.solve(b), await remote.apply(b)])).toBe(
    digestOf([local.solve(b), local.apply(b)]),
  );
  await remote.close();
});
