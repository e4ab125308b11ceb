import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { Resvg } from "@resvg/resvg-js";
import { beforeAll, describe, expect, test } from "vitest";
import { curveOf, lineOf } from "../apps/orchestrator/src/plot/sheet.js";
import { commandHere } from "./in-process.js";
import { bin, execute, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandHere(folder);
const write = (name, rows) => writeFileSync(join(folder, name), rows.join("\n"));
const range = (length) => [...Array(length).keys()];

async function draw(line) {
  await succeed(run(`${line} --plot out.svg`));
  const svg = readFileSync(join(folder, "out.svg"), "utf8");
  expect(svg).not.toMatch(/[^\w+/](NaN|Infinity|undefined)[^\w+/]/);
  expect(svg.length).toBeLessThan(500_000);
  return svg;
}

/** The images in a picture, each as rows of places in its palette. 0 is the background. */
function imagesOf(svg) {
  return [...svg.matchAll(/base64,([^"]+)/g)].map(([, text]) => {
    const png = Buffer.from(text, "base64");
    const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
    const rows = inflateSync(png.subarray(png.lastIndexOf("IDAT") + 4, -16));
    return range(height).map((y) => [...rows.subarray(y * (width + 1) + 1, (y + 1) * (width + 1))]);
  });
}

/** At fractions of the sides from the top left. */
const inkAt = (image, x, y) => image[Math.floor(y * image.length)][Math.floor(x * image[0].length)];

beforeAll(async () => {
  write("pair.csv", ["0,0,1", "1,1,-1"]);
  await json("generate cube -n 6000 -o cube.npy");
  await json("generate poisson2d -n 15 -o a.mtx");
});

describe("sum", () => {
  test("the potential is drawn on the particles and over a slice, with y upward", async () => {
    // With u = −Σ q log r, the potential is higher at and around the positive charge, at the lower left.
    const [dots] = imagesOf(await draw("sum pair.csv --dim 2"));
    expect([inkAt(dots, 0.03, 0.97), inkAt(dots, 0.97, 0.03), inkAt(dots, 0.03, 0.03)]).toEqual([96, 1, 0]);
    const [slice] = imagesOf(await draw("sum pair.csv --dim 2 --picture slice"));
    expect([inkAt(slice, 1 / 7, 6 / 7), inkAt(slice, 6 / 7, 1 / 7)]).toEqual([96, 1]);
    expect(Math.abs(inkAt(slice, 0.1, 0.1) - 48.5)).toBeLessThan(2);
  });

  test.each([
    ["0,0,0,1,1", "--kernel helmholtz --wavenumber 2", "Re u"],
    ["0,0,0,1,2,3\n1,0,1,0,0,1", "--kernel stokes", "|u|"],
    ["0,1\n1,2", "--kernel gauss --delta 1 --dim 1 --picture slice", "u"],
    ["0,0.5,1", "--dim 2 --cell 1,1 --walls xy=dirichlet --picture slice", "u"],
  ])("of %j with %s shows %s", async (row, flags, name) => {
    write("few.csv", [row]);
    expect(await draw(`sum few.csv ${flags}`)).toContain(`>${name}</text>`);
  });

  test("the partitions are those of the run, whose results stay the same", async () => {
    const line = "sum cube.npy --eps 1e-3 --partitions 4";
    const svg = await draw(`${line} --picture partitions -o with.npy`);
    const { settings } = await json(`${line} -o without.npy`);
    expect(settings).toMatchObject({ method: "fmm", partitions: 4 });
    expect(svg).toContain(">4 partitions<");
    expect(new Set(imagesOf(svg)[0].flat()).size).toBeGreaterThanOrEqual(5);
    expect(readFileSync(join(folder, "with.npy")).equals(readFileSync(join(folder, "without.npy")))).toBe(
      true,
    );
    const direct = await run("sum pair.csv --dim 2 --plot out.svg --picture partitions");
    expect(direct).toMatchObject({ status: 0, stderr: expect.stringContaining("has no tree") });
  });
});

describe("solve", () => {
  test("the dissection keeps every entry, and its fill holds what elimination makes", async () => {
    const [given, ordered] = imagesOf(await draw("solve a.mtx --coordinates a.coordinates.npy"));
    const isNeighbour = (i, j) =>
      Math.abs((i % 15) - (j % 15)) + Math.abs(Math.floor(i / 15) - Math.floor(j / 15)) <= 1;
    expect(given).toEqual(range(225).map((i) => range(225).map((j) => (isNeighbour(i, j) ? 2 : 0))));
    const entriesOf = (image) => image.flat().filter((ink) => ink === 2).length;
    expect(entriesOf(ordered)).toBe(entriesOf(given));
    for (const k of range(225)) {
      const below = range(225).filter((i) => i > k && ordered[i][k] > 0);
      expect(below.every((i) => below.every((j) => ordered[i][j] > 0))).toBe(true);
    }
    expect(ordered.flat().filter((ink) => ink > 0).length).toBeLessThan(225 ** 2 / 4);
  });

  test("rows that were exchanged put the pivots on the diagonal, in a saved factor too", async () => {
    write("cycle.mtx", ["%%MatrixMarket matrix coordinate real general", "3 3 3", "1 2 1", "2 3 2", "3 1 3"]);
    await json("solve cycle.mtx --save cycle.factor");
    const [given, ordered] = imagesOf(await draw("solve cycle.factor"));
    expect(given.map((row) => row.indexOf(2))).toEqual([1, 2, 0]);
    expect(ordered.map((row) => row.indexOf(2))).toEqual([0, 1, 2]);
  });

  test("the convergence has a point for the start and for each iteration", async () => {
    const line = "solve a.mtx --method hif --eps 0.1";
    const facts = await json(line);
    expect(facts).not.toHaveProperty("residuals");
    const [, points] = /class="mark-symbol[^>]*>(.*?)<\/g>/.exec(await draw(line));
    expect(points.match(/<path/g)).toHaveLength(facts.iterations + 1);
  });
});

describe("wavelet", () => {
  test("each band of an image is in its own corner of the mosaic", async () => {
    write(
      "stripes.csv",
      range(16).map(() => range(16).map((j) => j % 2)),
    );
    const [mosaic] = imagesOf(
      await draw("wavelet transform stripes.csv --wavelet haar --levels 2 -o bands.npz"),
    );
    expect([inkAt(mosaic, 0.75, 0.25), inkAt(mosaic, 0.25, 0.75), inkAt(mosaic, 0.75, 0.75)]).toEqual([
      96, 1, 1,
    ]);
    const [image] = imagesOf(await draw("wavelet inverse bands.npz"));
    expect(image[5].slice(0, 4)).toEqual([1, 96, 1, 96]);
  });

  test.each(["transform", "denoise"])("%s keeps a column's name as text", async (action) => {
    const name = "</text><script>alert(1)</script>&\u0001";
    write("named.csv", [`"${name}",constructor`, ...range(32).map((i) => `${i % 5},${i % 3}`)]);
    const svg = await draw(`wavelet ${action} named.csv`);
    expect(svg).toContain(">&lt;/text&gt;&lt;script&gt;alert(1)&lt;/script&gt;&amp;\uFFFD<");
    expect(svg).not.toContain("<script");
    // It parses strict XML.
    expect(new Resvg(svg, { font: { loadSystemFonts: false } }).width).toBeGreaterThan(500);
  });

  test("a column's name is no formula in the table of a denoised signal", async () => {
    write("formula.csv", ["=1+1,@a", ...range(32).map((i) => `${i % 5},${i % 3}`)]);
    await json("wavelet denoise formula.csv -o clean.csv");
    expect(readFileSync(join(folder, "clean.csv"), "utf8")).toMatch(/^'=1\+1,'@a\n/);
  });

  test("a long curve keeps a lone spike, in few points", () => {
    const values = new Float64Array(1e5);
    values[54_321] = -7;
    const curve = curveOf(lineOf(values));
    expect(curve.length).toBe(1200);
    expect(curve.filter(({ y }) => y !== 0)).toEqual([{ x: expect.closeTo(54_321, -3), y: -7 }]);
  });
});

test("a shape's name stays text in the title of its pattern", async () => {
  write(
    "<b>&.txt",
    range(16).map((k) => [Math.cos, Math.sin].map((part) => part((Math.PI * k) / 8))),
  );
  expect(await draw("scatter <b>&.txt --smooth --wavenumber 1 --eps 1e-2")).toContain(
    ">&lt;b&gt;&amp;.txt: soft",
  );
});

test("a picture may be a PNG", async () => {
  await json("solve a.mtx --picture matrix --plot a.PNG");
  expect(readFileSync(join(folder, "a.PNG")).toString("latin1", 1, 4)).toBe("PNG");
});

test.each([
  ["sum pair.csv --dim 2 --plot a.pdf", ".svg or .png"],
  ["sum pair.csv --dim 2 --picture slice", "needs --plot"],
  ["sum pair.csv --dim 2 --plot a.svg --picture matrix", "potential, slice, partitions"],
  ["solve a.mtx --plot a.svg --picture convergence", "does not iterate"],
  ["solve a.mtx --method hif --plot a.svg --picture dissection", '"convergence" or "matrix"'],
  ["wavelet denoise pair.csv --plot missing/a.svg", "missing"],
])("%s is refused before any work", async (line, words) => {
  expect(await run(`${line} -o x.csv`)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  expect(existsSync(join(folder, "x.csv"))).toBe(false);
});

test("without --plot, nothing that draws is loaded", async () => {
  const options = { cwd: folder, env: { NODE_DEBUG: "esm" } };
  const { stderr } = await succeed(
    execute(process.execPath, [bin, "sum", "pair.csv", "--dim", "2"], options),
  );
  expect(stderr).toContain("commander");
  expect(stderr).not.toMatch(/node_modules\/(vega|@resvg)/);
});
