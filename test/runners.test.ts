import { seededRandom } from "@farfield/core/internal";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { FarfieldError, threads } from "farfield";
import { cauchy, laplace, lineSum, lineSumJob, planSum, planSumJob, sum, sumJob } from "farfield/fmm";
import { planeFamilies, withComplexCharges } from "../packages/fmm/test/plane-families.js";
import { planeErrors, planeReference } from "../packages/fmm/test/plane-reference.js";
import { errorOf, expectSameBits, fieldAt, isFull } from "./support.js";

const random = seededRandom(3);
const numbers = (count) => Float64Array.from({ length: count }, () => random() - 0.5);

const count = 20_000;
const sources = numbers(3 * count).map((x) => x ** 3);
const charges = numbers(count);
const dipoles = numbers(3 * count);
const targets = numbers(3 * 7000);

describe.each([1, 3])("on %i threads", (threadCount) => {
  let pool;
  beforeAll(async () => {
    pool = await threads({ count: threadCount });
  });
  afterAll(() => pool.close());

  test.each([
    ["by default", { sources, charges }],
    ["in 13 partitions", { sources, charges, partitions: 13, eps: 1e-3 }],
    [
      "in the plane",
      { dim: 2, sources, charges: numbers(1.5 * count), dipoles, partitions: 5, derivatives: 2 },
    ],
    [
      "of Cauchy's kernel",
      { kernel: cauchy(), sources, charges: dipoles, targets, partitions: 3, eps: 1e-12 },
    ],
    ["in a periodic cube", { sources, charges, partitions: 5, eps: 1e-3, boundary: { cell: [1, 1, 1] } }],
    [
      "between two walls",
      {
        sources,
        charges,
        partitions: 3,
        eps: 1e-3,
        boundary: { cell: [1, 1, 1], origin: [-0.5, 0, 0], sides: ["dirichlet", "free", "free"] },
      },
    ],
    [
      "with dipoles, targets and Hessians",
      { sources, charges, dipoles, targets, derivatives: 2, partitions: 4 },
    ],
  ])("a fast sum %s has the bits of an inline one", async (_, problem) => {
    const found = await pool.run(sumJob({ ...problem, method: "fmm" }));
    expect(found.settings.method).toBe("fmm");
    expectSameBits(found, sum({ ...problem, method: "fmm" }));
  });

  test.runIf(isFull && threadCount > 1)("sums in the plane meet eps on every family", async () => {
    for (const [f, family] of Object.values(planeFamilies).entries()) {
      const real = { kernel: laplace(), dim: 2, ...family(1800, 3) };
      for (const input of [real, { ...withComplexCharges(real), kernel: cauchy() }]) {
        const eps = Number(`1e-${12 - (f % 12)}`);
        const found = await pool.run(sumJob({ ...input, eps, method: "fmm", partitions: 4 }));
        expect(Math.max(...planeErrors(found, planeReference(input)))).toBeLessThanOrEqual(eps);
      }
    }
  });

  test.each(["log", "cauchy", { multiquadric: 0.1 }, { sinc: 50 }])(
    "a sum of %j on a line has the bits of an inline one",
    async (kernel) => {
      const problem = {
        kernel,
        sources: sources.slice(0, 1000),
        charges: charges.slice(0, 1000),
        partitions: 3,
      };
      expect(await pool.run(lineSumJob(problem))).toEqual(lineSum(problem));
    },
  );

  test("an open plan gives u, 2u, u for q, 2q, q, with the bits of an inline plan", async () => {
    const geometry = { sources, targets, eps: 1e-4, method: "fmm", partitions: 5 };
    const resident = await pool.open(planSumJob(geometry));
    const first = await resident.apply({ charges });
    const doubled = await resident.apply({ charges: charges.map((q) => 2 * q) });
    expectSameBits(first, planSum(geometry).apply({ charges }));
    expect(
      errorOf(
        doubled.potential,
        first.potential.map((u) => 2 * u),
      ),
    ).toBeLessThan(1e-14);
    expectSameBits(await resident.apply({ charges }), first);
    await resident.close();
    await expect(resident.apply({ charges })).rejects.toMatchObject({ code: "CLOSED" });
  });

  test.each([0, 1, 2, 8])("%i points, with more partitions than that, give the direct sum", async (size) => {
    const problem = { sources: numbers(3 * size), charges: numbers(size), eps: 1e-12, partitions: 9 };
    const particles = Array.from(problem.charges, (q, i) => [
      ...problem.sources.subarray(3 * i, 3 * i + 3),
      q,
    ]);
    const exact = particles.map((point) => fieldAt(point, particles));
    for (const method of ["auto", "fmm"]) {
      const { potential, gradient } = await pool.run(sumJob({ ...problem, method }));
      expect(
        errorOf(
          potential,
          exact.map(([u]) => u),
        ),
      ).toBeLessThan(1e-12);
      expect(
        errorOf(
          gradient,
          exact.flatMap((field) => field.slice(1)),
        ),
      ).toBeLessThan(1e-12);
    }
  });

  test("a target on a source does not feel it", async () => {
    const pair = [0, 0, 0, 1, 0, 0];
    const job = sumJob({ kernel: laplace(), sources: pair, charges: [1, 1], targets: [...pair], eps: 1e-10 });
    const value = expect.closeTo(0.0795774715, 9);
    expect([...(await pool.run(job)).potential]).toEqual([value, value]);
  });

  test.each([
    [/sources\[7\]/, { sources: numbers(30).fill(NaN, 7, 8), charges: numbers(10) }],
    [/charges/, { sources: numbers(30), charges: numbers(9) }],
    [/eps/, { sources: numbers(30), charges: numbers(10), eps: 0 }],
  ])("an error names %s, and the workers go on", async (name, problem) => {
    const attempt = async () => pool.run(sumJob(problem));
    const error = await attempt().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(FarfieldError);
    expect(error.message).toMatch(name);
    const next = { sources: numbers(30), charges: numbers(10) };
    expectSameBits(await pool.run(sumJob(next)), sum(next));
  });

  test("a smaller eps on the same points and workers uses no stale operators", async () => {
    const exact = sum({ sources, charges, targets, method: "direct", eps: 1e-12 });
    for (const eps of [1e-3, 1e-9, 1e-5]) {
      const { potential } = await pool.run(sumJob({ sources, charges, targets, eps, method: "fmm" }));
      expect(errorOf(potential, exact.potential)).toBeLessThan(eps);
    }
  });

  test("progress rises to 1, and a cancelled run leaves the workers ready", async () => {
    const problem = { sources, charges, eps: 1e-3, method: "fmm", partitions: 8 };
    const controller = new AbortController();
    const cancelled = pool.run(sumJob(problem), {
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    await expect(cancelled).rejects.toMatchObject({ code: "CANCELLED" });

    const fractions = [];
    expectSameBits(
      await pool.run(sumJob(problem), { onProgress: ({ fraction }) => fractions.push(fraction) }),
      sum(problem),
    );
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeCloseTo(1, 6);
  });
});
