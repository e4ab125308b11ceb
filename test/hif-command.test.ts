import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gridExample } from "@farfield/factorization";
import { sparseMultiply } from "@farfield/linalg";
import { beforeAll, describe, expect, test } from "vitest";
import { finiteElements, mapEntries, squared } from "../packages/factorization/test/hif-problems.js";
import { commandHere } from "./in-process.js";
import { errorOf, isFull, readCsv, root, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandHere(folder);
const put = (name, lines) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
const numbers = (name) => readCsv(join(folder, name)).rows.flat();
const distanceFromOnes = (name) => Math.max(...numbers(name).map((value) => Math.abs(value - 1)));

function putMatrix(name, matrix) {
  const lines = [];
  mapEntries(matrix, (i, j, value) => lines.push(`${i + 1} ${j + 1} ${value}`));
  const size = `${matrix.rows} ${matrix.rows} ${lines.length}`;
  put(name, ["%%MatrixMarket matrix coordinate real general", size, ...lines]);
}

describe("solve --method hif", () => {
  const CUBE = "solve cube.mtx --method hif --threads 1 --coordinates cube.coordinates.npy";
  beforeAll(() => json("generate poisson3d -n 15 -o cube.mtx"));

  test("preconditions CG to the tolerance, and a saved factor gives the same x", async () => {
    const facts = await json(`${CUBE} --eps 0.01 -o x.csv --save cube.factor`);
    expect(facts).toMatchObject({ method: "hif", solver: "cg", details: { eps: 0.01 } });
    expect(facts.details.skeletonized).toBeGreaterThan(200);
    expect(facts.residual).toBeLessThan(2e-12);
    expect(distanceFromOnes("x.csv")).toBeLessThan(1e-10);

    expect((await json("solve cube.factor -o again.csv")).iterations).toBe(facts.iterations);
    expect(numbers("again.csv")).toEqual(numbers("x.csv"));
    const rough = await json("solve cube.factor --tolerance 1e-4");
    expect(rough.iterations).toBeLessThan(facts.iterations / 2);
    expect(rough.residual).toBeLessThan(1e-4);
  });

  test("names an eps to try when it misses the tolerance, and that one serves", async () => {
    const { status, stderr } = await run(`${CUBE} --eps 0.1 --max-iterations 5 -o never.csv`);
    expect([status, existsSync(join(folder, "never.csv"))]).toEqual([1, false]);
    const [, advice] = /after 5 iterations .* backward error .* try (--eps \S+),/.exec(stderr);
    expect((await json(`${CUBE} ${advice} --max-iterations 5`)).backwardError).toBeLessThan(1e-12);
  });

  test("meets a backward error that the recurrence's own tolerance would miss", async () => {
    // The error of the factor lies on a few separators, and x is small beside b.
    put(
      "rough.csv",
      Array.from({ length: 15 ** 3 }, (_, i) => (-1) ** i),
    );
    await json(`${CUBE} --eps 0.01 --save coarse.factor`);
    for (const tolerance of [1e-3, 3e-4, 1e-4, 3e-5, 1e-15]) {
      const facts = await json(`solve coarse.factor --rhs rough.csv --tolerance ${tolerance}`);
      expect(facts.backwardError).toBeLessThanOrEqual(tolerance);
    }
  });

  test.runIf(isFull)("says when compression loses definiteness, and goes on by GMRES", async () => {
    putMatrix("plate.mtx", squared(gridExample("poisson3d", 15).matrix));
    const line = `${CUBE.replace("cube.mtx", "plate.mtx")} --eps 0.1 --edges -o plate.csv`;
    const { stdout, stderr } = await succeed(run(line));
    expect(stderr).toMatch(/^warning: compression made the factor indefinite/);
    expect(stdout).toMatch(/hif LDL at eps 1e-1.*after \d+ GMRES iterations/s);
    expect(distanceFromOnes("plate.csv")).toBeLessThan(1e-8);
  });

  test("solves with the transpose of an unsymmetric matrix, for two right-hand sides", async () => {
    const { matrix } = gridExample("poisson2d", 47);
    const flow = mapEntries(matrix, (i, j, value) => value * (1 + 0.3 * Math.sign(i - j)));
    const wanted = [Math.sin, Math.cos].map((wave) => Array.from({ length: flow.rows }, (_, i) => wave(i)));
    const [first, second] = wanted.map((x) => sparseMultiply(flow, x, { transpose: true }));
    putMatrix("flow.mtx", flow);
    put(
      "b.csv",
      Array.from(first, (value, i) => `${value},${second[i]}`),
    );
    const facts = await json("solve flow.mtx --method hif --threads 1 --transpose --rhs b.csv -o flow.csv");
    expect(facts).toMatchObject({ kind: "lu", solver: "gmres", rightHandSides: 2 });
    expect(facts.details.skeletonized).toBeGreaterThan(20);
    const rows = wanted[0].flatMap((value, i) => [value, wanted[1][i]]);
    expect(errorOf(numbers("flow.csv"), rows)).toBeLessThan(1e-9);
  });

  test("does not take x = 0 for the solution when the rows add up to zero", async () => {
    const { matrix } = gridExample("poisson2d", 47);
    const degreeOf = (j) => matrix.columnStarts[j + 1] - matrix.columnStarts[j] - 1;
    putMatrix(
      "floating.mtx",
      mapEntries(matrix, (i, j) => 0.1 * (i === j ? degreeOf(j) : -1)),
    );
    expect(await run("solve floating.mtx --method hif --threads 1")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/singular: each of its rows adds up to zero/),
    });
    put("lopsided.mtx", ["%%MatrixMarket matrix array real general", "2 2", 1e20, 0, -1e20, 1]);
    await json("solve lopsided.mtx --method hif -o lopsided.csv");
    expect(distanceFromOnes("lopsided.csv")).toBeLessThan(1e-12);
  });

  test("takes a bare finite-element matrix", async () => {
    putMatrix("mesh.mtx", finiteElements(3000).matrix);
    const facts = await json("solve mesh.mtx --method hif --threads 1 --eps 0.01 -o mesh.csv");
    expect(facts.details.skeletonized).toBeGreaterThan(50);
    expect(distanceFromOnes("mesh.csv")).toBeLessThan(1e-9);
  });
});

const data = join(root, "..", "shared", "data", "mtx");

describe.skipIf(!existsSync(data))("the matrices in ../shared/data/mtx", () => {
  test.each([
    ["bcsstk13", 0.1, "cg", 40],
    ["west0479", 0.1, "gmres", 12],
    ["young1c", 0.1, "gmres", 15],
  ])("%s converges at eps %d", async (name, eps, solver, most) => {
    put(`${name}.mtx`, [readFileSync(join(data, `${name}.mtx`), "utf8")]);
    const facts = await json(`solve ${name}.mtx --method hif --threads 1 --eps ${eps}`);
    expect(facts.solver).toBe(solver);
    expect(facts.iterations).toBeLessThanOrEqual(most);
    expect(facts.residual).toBeLessThan(2e-12);
  });
});
