import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { factorizeJob } from "@farfield/factorization";
import { sparseFromRows } from "@farfield/linalg";
import { threads } from "@farfield/orchestrator";
import { afterAll, beforeAll, expect, test } from "vitest";
import { digestOf, factorProblem, kinds, savedDigestOf } from "./factors.js";
import { execute, root, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
let pool;
beforeAll(async () => {
  pool = await threads({ count: 3 });
});
afterAll(() => pool?.close());

test.each(kinds)("threads give the bits of one thread: %s", async (kind) => {
  const { matrix, options, b, local } = factorProblem(kind);
  const fractions = [];
  const remote = await pool.open(factorizeJob(matrix, options), {
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  expect(fractions.at(-1)).toBeCloseTo(1, 5);
  expect([remote.kind, remote.logDet, remote.inertia]).toEqual([kind, local.logDet, local.inertia]);
  expect(await savedDigestOf(remote)).toBe(digestOf(local.save()));

  const tasks = new Set();
  const solution = await remote.solveSystem({ b }, { onProgress: ({ task }) => tasks.add(task) });
  expect([...tasks]).toEqual(["factor.sweep"]);
  expect(solution.backwardError).toBeLessThan(1e-15);
  expect(digestOf([solution.x])).toBe(digestOf([local.solve(b)]));
  expect(digestOf(await remote.solveTransposed([b, b]))).toBe(digestOf(local.solveTransposed([b, b])));

  const fetched = await remote.fetch();
  await remote.close();
  await expect(remote.solve(b)).rejects.toMatchObject({ code: "CLOSED" });
  expect(digestOf([fetched.solve(b)])).toBe(digestOf([solution.x]));
});

test("a plain run gives the determinant, and a failure keeps its code", async () => {
  const indefinite = sparseFromRows([
    [1, 2],
    [2, 1],
  ]);
  await expect(pool.run(factorizeJob(indefinite, { kind: "cholesky" }))).rejects.toMatchObject({
    code: "NOT_POSITIVE_DEFINITE",
  });
  await expect(
    pool.open(
      factorizeJob(
        sparseFromRows([
          [1, 2],
          [2, 4],
        ]),
      ),
    ),
  ).rejects.toMatchObject({
    code: "SINGULAR_MATRIX",
  });
  expect((await pool.run(factorizeJob(indefinite))).logDet).toBeCloseTo(Math.log(3), 14);
});

test("a saved factor gives the same bits in a new process", async () => {
  const { b, local } = factorProblem("ldl");
  const [factorPath, rightPath] = ["a.factor", "b"].map((name) => join(folder, name));
  await writeFile(factorPath, local.save());
  await writeFile(rightPath, JSON.stringify([...b]));
  const program = `
    import { readFileSync } from "node:fs";
    import { loadFactor } from "farfield/factorization";
    const [factor, b] = process.argv.slice(1).map((path) => readFileSync(path));
    console.log(JSON.stringify([...loadFactor(factor).solve(JSON.parse(b))]));`;
  const { stdout } = await succeed(
    execute(process.execPath, ["--input-type=module", "-e", program, factorPath, rightPath]),
  );
  expect(JSON.parse(stdout)).toEqual([...local.solve(b)]);
});

const bus = join(root, "..", "shared", "data", "mtx", "1138_bus.mtx");

test.skipIf(!existsSync(bus))("one analysis of 1138_bus serves 200 factors, in flat memory", async () => {
  const program = `
    import { openInput, readMatrix } from "@farfield/formats/matrices";
    import { analyze, factorize } from "farfield/factorization";
    import { sparseFromTriplets, sparseMultiply } from "farfield/linalg";
    const input = await openInput(process.argv[1]);
    const { pattern, ...entries } = await readMatrix(input);
    input.close();
    const matrix = sparseFromTriplets(entries);
    const analysis = analyze(matrix);
    const b = sparseMultiply(matrix, new Float64Array(matrix.rows).fill(1));
    const held = [];
    let error = 0;
    for (let t = 1; t <= 200; t++) {
      const factor = factorize({ ...matrix, values: matrix.values.map((value) => t * value) }, { analysis });
      error = Math.max(error, ...factor.solve(b).map((x) => Math.abs(t * x - 1)));
      if (t !== 20 && t !== 200) continue;
      await new Promise((resolve) => setImmediate(resolve));
      gc(), gc();
      held.push(process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
    }
    console.log(JSON.stringify({ error, growth: held[1] - held[0], factorBytes: analysis.factorBytes }));`;
  const flags = ["--expose-gc", "--input-type=module", "-e", program, bus];
  const { error, growth, factorBytes } = JSON.parse((await succeed(execute(process.execPath, flags))).stdout);
  expect(error).toBeLessThan(1e-9);
  expect(growth).toBeLessThan(60 * factorBytes);
});
