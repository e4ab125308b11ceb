import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { commandHere } from "./in-process.js";
import { commandIn, errorOf, readCsv, root, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandHere(folder);
const spawned = commandIn(folder);
const put = (name, content) => writeFileSync(join(folder, name), content);
const bytes = (name) => readFileSync(join(folder, name));
const numbers = (name) => readCsv(join(folder, name)).rows.flat();

/** A Matrix Market file from its kind and its lines, which bars separate. */
const market = (kind, lines) => `%%MatrixMarket matrix ${kind}\n${lines.replaceAll("|", "\n")}\n`;
const dense = (rows) =>
  market(
    "array real general",
    `${rows.length} ${rows.length}|${rows.flatMap((_, j) => rows.map((row) => row[j])).join("|")}`,
  );

describe("small systems", () => {
  test.each([
    [
      "pivoting",
      dense([
        [100, 0, 0, 0],
        [0, 100, 0, 0],
        [1, 2, 0, 1],
        [3, 4, 1, 0],
      ]),
      "100\n200\n9\n14",
      [1, 2, 3, 4],
      { kind: "lu", inertia: null, detPhase: [-1, 0] },
    ],
    [
      "swap",
      dense([
        [0, 1],
        [1, 0],
      ]),
      "2\n3",
      [3, 2],
      { inertia: { positive: 1, negative: 1, zero: 0 } },
    ],
    [
      "indefinite",
      dense([
        [1, 2],
        [2, 1],
      ]),
      "3,3",
      [1, 1],
      { kind: "ldl" },
    ],
    [
      "whole",
      dense([
        [4, 2],
        [2, 3],
      ]),
      "6\n5",
      [1, 1],
      { kind: "cholesky" },
    ],
    [
      "triangle",
      gzipSync(market("coordinate integer symmetric", "2 2 3|1 1 4|2 1 2|2 2 3")),
      "6\n5",
      [1, 1],
      { kind: "cholesky", entries: 4 },
    ],
    ["single", dense([[-4]]), "2", [-0.5], { size: 1, logAbsDet: expect.closeTo(Math.log(4), 14) }],
    [
      "zero-side",
      dense([
        [4, 2],
        [2, 3],
      ]),
      "0\n0",
      [0, 0],
      { residual: 0 },
    ],
    [
      "scaled",
      dense([
        [1e200, 1],
        [2, 1e-199],
      ]),
      "2\n1.2e-199",
      [1e-200, 1],
      { logAbsDet: expect.closeTo(Math.log(8), 10) },
    ],
    [
      "complex-side",
      dense([
        [4, 2],
        [2, 3],
      ]),
      "real,imag\n6,4\n5,2",
      [1, 1, 1, 0],
      { complex: false, rightHandSides: 1 },
    ],
    [
      "hermitian",
      market("coordinate complex hermitian", "2 2 3|1 1 2 0|2 1 0 1|2 2 1 0"),
      "1\n0",
      [1, 0, 0, -1],
      { symmetry: "hermitian", kind: "cholesky" },
    ],
    [
      "several",
      dense([
        [4, 2],
        [2, 3],
      ]),
      "6 4 2\n5 2 3",
      [1, 1, 0, 1, 0, 1],
      { rightHandSides: 3 },
    ],
  ])("%s", async (name, matrix, b, x, facts) => {
    put(`${name}.mtx`, matrix);
    put(`${name}-b.csv`, b);
    expect(await json(`solve ${name}.mtx --rhs ${name}-b.csv -o ${name}-x.csv`)).toMatchObject(facts);
    expect(errorOf(numbers(`${name}-x.csv`), x)).toBeLessThan(1e-15);
  });

  test("an empty matrix has an empty solution", async () => {
    put("empty.mtx", market("coordinate real general", "0 0 0"));
    expect(await json("solve empty.mtx -o empty.csv")).toMatchObject({ size: 0, residual: 0, logAbsDet: 0 });
    expect(bytes("empty.csv").toString()).toBe("x\n");
  });

  test("--transpose solves with Aᵀ, and the summary says what was done", async () => {
    put(
      "upper.mtx",
      dense([
        [1, 2],
        [0, 1],
      ]),
    );
    put("upper-b.txt", "1\n5\n");
    const { stdout, stderr } = await succeed(
      run("solve upper.mtx --transpose --rhs upper-b.txt --eps 1e-3 -o upper.csv"),
    );
    expect(numbers("upper.csv")).toEqual([1, 3]);
    expect(stdout).toMatch(
      /2 unknowns, 3 entries, real unsymmetric\n.*multifrontal LU.*\n.*\n.*backward error 0/,
    );
    expect(stderr).toBe("warning: --eps has no effect without --method hif\n");
  });

  test("tridiag(-1, 2, -1) has its closed forms, and the times add up", async () => {
    const lines = Array.from(
      { length: 100 },
      (_, i) => `${i + 1} ${i + 1} 2${i > 0 ? `|${i + 1} ${i} -1` : ""}`,
    );
    put("line.mtx", market("coordinate real symmetric", `100 100 199|${lines.join("|")}`));
    put("ones.txt", "1\n".repeat(100));
    const { logAbsDet, seconds, factorBytes, iterations } = await json(
      "solve line.mtx --rhs ones.txt -o line.csv",
    );
    expect(logAbsDet).toBeCloseTo(4.6151205168, 9);
    expect(numbers("line.csv").reduce((a, b) => a + b)).toBeCloseTo(85850, 6);
    expect(seconds.analyze + seconds.factor + seconds.solve).toBe(seconds.compute);
    expect(seconds.total).toBeGreaterThan(seconds.compute);
    expect(factorBytes).toBeGreaterThanOrEqual(8 * 199);
    expect(iterations).toBeLessThan(3);
  });
});

describe("generated grids", () => {
  let first;
  beforeAll(async () => {
    expect(await json("generate poisson3d -n 12 -o cube.mtx")).toMatchObject({
      size: 1728,
      coordinates: "cube.coordinates.npy",
    });
    first = await json("solve cube.mtx --partitions 4 --threads 1 -o cube.npy --save cube.factor");
  });

  test("the Laplacian has the determinant of its known eigenvalues", async () => {
    const line = Array.from({ length: 12 }, (_, k) => (26 * Math.sin((Math.PI * (k + 1)) / 26)) ** 2);
    const logs = line.flatMap((a) => line.flatMap((b) => line.map((c) => Math.log(a + b + c))));
    const geometric = await json("solve cube.mtx --coordinates cube.coordinates.npy");
    for (const facts of [first, geometric]) {
      expect(facts.logAbsDet).toBeCloseTo(
        logs.reduce((a, b) => a + b),
        8,
      );
      expect(facts.backwardError).toBeLessThan(1e-15);
    }
  });

  test("threads give the same solution and the same saved factor", async () => {
    const facts = await json(
      "solve cube.mtx --partitions 4 --threads 2 -o threads.npy --save threads.factor",
    );
    expect(facts.threads).toBe(2);
    expect(bytes("threads.npy").equals(bytes("cube.npy"))).toBe(true);
    expect(bytes("threads.factor").equals(bytes("cube.factor"))).toBe(true);
  });

  test("a saved factor gives the same bits in a new process, and is refused if it is damaged", async () => {
    const saved = bytes("cube.factor");
    expect(await spawned.json("solve cube.factor -o again.npy")).toMatchObject({
      logAbsDet: first.logAbsDet,
      inertia: first.inertia,
    });
    expect(bytes("again.npy").equals(bytes("cube.npy"))).toBe(true);
    put("short.factor", saved.subarray(0, -100));
    expect(await run("solve short.factor")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/short.factor: .*cut short/),
    });
    saved[saved.length >> 1] ^= 1;
    put("flipped.factor", saved);
    expect(await run("solve flipped.factor")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/flipped.factor: .*checksum/),
    });
  });

  test("the saved factor of a dense matrix is refused, since it holds no matrix to iterate with", async () => {
    put(
      "dense.factor",
      readFileSync(join(root, "packages/factorization/test/fixtures/version-1-skeletonization.factor")),
    );
    expect(await run("solve dense.factor")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/dense.factor: holds the factor of a dense matrix/),
    });
  });

  test("a Helmholtz matrix goes through .npz with its inertia, and its coordinates are the grid's", async () => {
    await json("generate helmholtz2d -n 40 -o waves.npz --coordinates points.csv");
    const { header, rows } = readCsv(join(folder, "points.csv"));
    expect([header, rows.length]).toEqual(["x,y", 1600]);
    expect(errorOf(rows[1], [2 / 41, 1 / 41])).toBeLessThan(1e-15);
    // k² is 6.57π², above the eigenvalues near 2π², 5π² and 5π².
    const { inertia } = await json("solve waves.npz --coordinates points.csv");
    expect(inertia).toEqual({ positive: 1597, negative: 3, zero: 0 });
  });
});

describe("refusals", () => {
  const files = {
    "a.mtx": dense([
      [4, 2],
      [2, 3],
    ]),
    "singular.mtx": dense([
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9],
    ]),
    "hollow.mtx": market("coordinate real general", "20000000 20000000 1|1 1 1"),
    "pattern.mtx": market("coordinate pattern general", "1 1 1|1 1"),
    "wide.mtx": market("coordinate real general", "2 3 1|1 1 1"),
    "doubled.mtx": market("coordinate real symmetric", "2 2 2|1 2 1|2 1 1"),
    "nan.csv": "1\nNaN\n",
    "four.csv": "1,2,3,4\n5,6,7,8\n",
    "old.csv": "precious\n",
  };

  test.each([
    ["solve singular.mtx -o old.csv --save new.factor", 1, /singular/],
    ["solve hollow.mtx", 1, /singular: it has 20,000,000 rows and only 1 entry/],
    ["solve pattern.mtx", 2, /pattern.mtx: holds only a pattern/],
    ["solve wide.mtx", 2, /wide.mtx: .*rectangular matrix, 2 × 3/],
    ["solve doubled.mtx", 2, /doubled.mtx: entries \(1, 2\) and \(2, 1\) are both given/],
    ["solve a.mtx --rhs nan.csv -o old.csv", 2, /nan.csv, line 2/],
    ["solve a.mtx --coordinates four.csv", 2, /four.csv: has 4 columns/],
    ["solve a.mtx --memory-limit 1B", 2, /factoring needs .* of memory, and --memory-limit is 1 byte/],
    ["solve absent.mtx -o x.xlsx", 2, /x.xlsx/],
    ["solve a.mtx --save a.mtx", 2, /--save .* not also an input/],
    ["solve a.mtx -o new.csv --save ./new.csv", 2, /not also another output/],
    ["solve absent.mtx --method hif --eps 0", 2, /--eps/],
    ["generate poisson3d -n 1e6 -o new.mtx", 2, /-n is the side of the grid/],
    ["generate poisson2d -o old.csv", 2, /\.mtx/],
  ])("farfield %s ends with status %i, and changes no file", async (line, expected, message) => {
    const own = mkdtempSync(join(folder, "case-"));
    for (const [name, text] of Object.entries(files)) writeFileSync(join(own, name), text);
    const { status, stdout, stderr } = await commandHere(own).run(line);
    expect({ status, stdout, stderr }).toEqual({
      status: expected,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
    expect(
      Object.fromEntries(readdirSync(own).map((name) => [name, readFileSync(join(own, name), "utf8")])),
    ).toEqual(files);
  });
});

const data = join(root, "..", "shared", "data", "mtx");

/** ‖b − Ax‖ / (‖A‖‖x‖ + ‖b‖) for b = A·1, from the file's text and with none of the product's code. */
function backwardErrorOf(text, x) {
  const [[size], ...lines] = text
    .trim()
    .split("\n")
    .filter((line) => line[0] !== "%")
    .map((line) => line.trim().split(/\s+/).map(Number));
  const mirrored = text.split("\n")[0].includes("symmetric")
    ? lines.filter(([i, j]) => i !== j).map(([i, j, ...value]) => [j, i, ...value])
    : [];
  const rows = Array.from({ length: size }, () => ({ b: [0, 0], product: [0, 0], sum: 0 }));
  for (const [i, j, re, im = 0] of [...lines, ...mirrored]) {
    const [row, [xRe, xIm = 0]] = [rows[i - 1], x[j - 1]];
    row.b = [row.b[0] + re, row.b[1] + im];
    row.product = [row.product[0] + re * xRe - im * xIm, row.product[1] + re * xIm + im * xRe];
    row.sum += Math.hypot(re, im);
  }
  const most = (items, measure) => Math.max(...items.map(measure));
  const residual = most(rows, ({ b, product }) => Math.hypot(b[0] - product[0], b[1] - product[1]));
  return (
    residual /
    (most(rows, ({ sum }) => sum) * most(x, (value) => Math.hypot(...value)) +
      most(rows, ({ b }) => Math.hypot(...b)))
  );
}

describe.skipIf(!existsSync(data))("the matrices in ../shared/data/mtx", () => {
  const inData = commandHere(data);
  const inertia = (positive, negative) => ({ positive, negative, zero: 0 });

  test.each([
    ["1138_bus", 4240.82118, inertia(1138, 0)],
    ["bcsstk13", 38330.0446, inertia(2003, 0)],
    ["hangGlider_2", 1105.48121, inertia(914, 733)],
    ["west0479", 307.617596, null],
    ["young1c", 4062.62975, null],
  ])("%s is solved to 1e-14, with its determinant and inertia", async (name, logAbsDet, expected) => {
    const text = readFileSync(join(data, `${name}.mtx`), "utf8");
    put(`${name}.mtx`, text);
    const facts = await json(`solve ${name}.mtx -o ${name}.csv`);
    expect([Number(facts.logAbsDet.toPrecision(9)), facts.inertia]).toEqual([logAbsDet, expected]);
    expect(facts.backwardError).toBeLessThan(1e-14);
    expect(backwardErrorOf(text, readCsv(join(folder, `${name}.csv`)).rows)).toBeLessThan(1e-14);
  });

  test.each([
    ["zenios.mtx", 1, /singular/],
    ["bcspwr10.mtx", 2, /only a pattern/],
    ["bcsstk13.mtx --memory-limit 1MB", 2, /needs [\d.]+ MB of memory, and --memory-limit is 1 MB/],
  ])("%s ends with status %i", async (line, status, message) => {
    expect(await inData.run(`solve ${line}`)).toMatchObject({
      status,
      stderr: expect.stringMatching(message),
    });
  });
});
