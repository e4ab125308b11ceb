import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { seededRandom } from "@farfield/core/internal";
import { readBands, readSignal } from "@farfield/formats/signals";
import { denoise, wavedec } from "@farfield/wavelets";
import { describe, expect, test } from "vitest";
import { encodeNpz } from "../packages/formats/src/npy/archive.js";
import { npy } from "../packages/formats/test/support.js";
import { commandHere } from "./in-process.js";
import { commandIn, errorOf, readCsv, root, succeed, temporaryFolder } from "./support.js";

const folder = temporaryFolder();
const { run, json } = commandHere(folder);
const at = (name) => join(folder, name);
const put = (name, content) => writeFileSync(at(name), content);
const random = seededRandom(1);
const noise = (length) => new Float64Array(length).map(() => 2 * random() - 1);

/** An archive as `numpy.savez` would write it, of arrays with one axis. */
function putArrays(name, arrays) {
  const members = Object.entries(arrays).map(([key, values]) => {
    return { name: key, shape: [values.length], type: "f8", data: Float64Array.from(values) };
  });
  put(name, Buffer.concat([...encodeNpz(members)]));
}

async function expectSignal(name, shape, values) {
  const signal = await readSignal(at(name));
  expect(signal.shape).toEqual(shape);
  expect(errorOf(signal.values, values)).toBeLessThan(1e-13);
}

const samples = noise(101);
put("x.txt", samples.join("\n"));
put("five.csv", "1\n2\n3\n4\n5\n");

describe("transform and inverse", () => {
  test("take 1…5 to (3, 7, 10)/√2 and back, in a process of their own", async () => {
    const spawned = commandIn(folder);
    const { stdout } = await succeed(
      spawned.run("wavelet transform five.csv --wavelet haar --levels 1 -o five.npz"),
    );
    expect(stdout).toContain("haar, symmetric, 1 level");
    const { bands } = await readBands(at("five.npz"));
    expect(
      errorOf(
        bands.a1.map((a) => a * Math.SQRT2),
        [3, 7, 10],
      ),
    ).toBeLessThan(1e-15);
    await succeed(spawned.run("wavelet inverse five.npz -o five.npy"));
    await expectSignal("five.npy", [5], [1, 2, 3, 4, 5]);
  });

  test("write a3, d3, d2 and d1, with db4 and symmetric ends by default", async () => {
    expect(await json("wavelet transform x.txt --levels 3 -o x.npz")).toMatchObject({
      wavelet: "db4",
      mode: "symmetric",
      levels: 3,
      bands: { a3: [18], d3: [18], d2: [30], d1: [54] },
      seconds: { total: expect.any(Number), compute: expect.any(Number) },
    });
    expect((await readBands(at("x.npz"))).bands).toEqual(wavedec(samples, { levels: 3 }).bands);
  });

  test.each([
    [[129, 255], "--wavelet sym5 --mode periodization", [0, 1]],
    [[9, 10, 11], "--wavelet bior2.2 --mode antireflect --levels 2", [0, 1, 2]],
    [[21, 18, 3], "--axes 0,1", [0, 1]],
    [[5, 33], "--axes -1 --undecimated --levels 4", [1]],
    [[1, 40], "--mode zero", [1]],
    [[1], "--mode smooth", [0]],
  ])("restore an array of %j: %s", async (shape, flags, axes) => {
    const values = noise(shape.reduce((a, b) => a * b));
    put("array.npy", npy("'<f8'", `(${shape},)`, values));
    expect(await json(`wavelet transform array.npy ${flags} -o array.npz`)).toMatchObject({ shape, axes });
    expect(await run("wavelet inverse array.npz -o back.npy -q")).toEqual({
      status: 0,
      stdout: "",
      stderr: "",
    });
    await expectSignal("back.npy", shape, values);
  });

  test("take named columns as separate signals, and keep their names", async () => {
    put("pair.csv", `left,right\n${Array.from(samples, (x) => `${x},${2 * x}`).join("\n")}`);
    expect((await json("wavelet transform pair.csv --levels 1 -o pair.npz")).bands).toEqual({
      a1: [54, 2],
      d1: [54, 2],
    });
    await json("wavelet inverse pair.npz -o pair-back.csv");
    const { header, rows } = readCsv(at("pair-back.csv"));
    expect(header).toBe("left,right");
    expect(
      errorOf(
        rows.flat(),
        [...samples].flatMap((x) => [x, 2 * x]),
      ),
    ).toBeLessThan(1e-13);
    await json("wavelet transform pair.csv --columns left -o left.npz");
    expect((await readBands(at("left.npz"))).bands).toEqual(wavedec(samples).bands);
  });

  test("warn that two bare columns are taken as one array", async () => {
    put("bare.txt", "1.5 2\n".repeat(20));
    expect((await run("wavelet transform bare.txt")).stderr).toContain("add --axes 0");
  });

  test("invert bands from another program, and say what they assume", async () => {
    putArrays("theirs.npz", wavedec(samples, { wavelet: "coif1", levels: 2 }).bands);
    const { stderr } = await succeed(run("wavelet inverse theirs.npz --wavelet coif1 -o even.npy"));
    expect(stderr).toMatch(/taking --mode symmetric[^]*taking --shape 102/);
    await json("wavelet inverse theirs.npz --wavelet coif1 --shape 101 -o odd.npy");
    await expectSignal("odd.npy", [101], samples);
  });

  test("open a file of format version 1", async () => {
    copyFileSync(join(root, "test", "fixtures", "wavelet-bands-1.npz"), at("old.npz"));
    await json("wavelet inverse old.npz -o old.csv");
    const { header, rows } = readCsv(at("old.csv"));
    expect(header).toBe("n,square");
    expect(
      errorOf(
        rows.flat(),
        [1, 2, 3, 4, 5, 6, 7].flatMap((n) => [n, n * n]),
      ),
    ).toBeLessThan(1e-13);
  });
});

describe("denoise", () => {
  const clean = new Float64Array(2000).map((_, k) => Math.sin(k / 100) + (k > 900 ? 2 : 0));
  const noisy = noise(2000).map((x, k) => clean[k] + 0.3 * x);
  put("noisy.csv", `Time (s),volts\n${Array.from(noisy, (x, k) => `${k / 7},${x}`).join("\n")}`);

  test("cleans the signal, and copies the times", async () => {
    const { sigmas } = await json("wavelet denoise noisy.csv -o clean.csv");
    expect(sigmas).toEqual([expect.closeTo(0.18, 1)]);
    const { header, rows } = readCsv(at("clean.csv"));
    expect(header).toBe("Time (s),volts");
    expect(rows.map(([time]) => time)).toEqual(Array.from(clean, (_, k) => k / 7));
    expect(
      errorOf(
        rows.map(([, volts]) => volts),
        clean,
      ),
    ).toBeLessThan(errorOf(noisy, clean) / 2);
  });

  test.each([
    ["--rule hard --threshold 0.5 --mode reflect", { rule: "hard", threshold: 0.5, mode: "reflect" }],
    ["--threshold sure --sigma 0.2 --levels 3", { threshold: "sure", sigma: 0.2, levels: 3 }],
    ["--undecimated --wavelet haar", { undecimated: true, wavelet: "haar" }],
  ])("passes on %s", async (flags, options) => {
    putArrays("two.npz", { clean, noisy });
    await json(`wavelet denoise two.npz --array noisy ${flags} -o denoised.npz`);
    await expectSignal("denoised.npz", [2000], denoise(noisy, options).signal);
  });
});

describe("bad input", () => {
  put("gap.npy", npy("'<f8'", "(6,)", Float64Array.of(1, 2, 3, NaN, 4, 5)));
  put("cube.npy", npy("'<f8'", "(2, 2, 2)", noise(8)));
  putArrays("future.npz", { version: [2], a1: [1], d1: [1] });
  putArrays("lacking.npz", { a2: [1], d1: [1, 2] });
  putArrays("other.npz", { data: [1, 2] });
  copyFileSync(join(root, "test", "fixtures", "wavelet-bands-1.npz"), at("db2.npz"));

  test.each([
    ["transform x.txt --wavelet db99", "haar, db1 to db38, sym2 to sym20, coif1 to coif17"],
    ["transform x.txt --mode sym", '"symmetric"'],
    ["transform x.txt --levels 7", "at most 6 for an axis of length 101"],
    ["transform x.txt --undecimated --mode zero", "the undecimated transform is periodic"],
    ["transform x.txt --columns 2", "a number from 1 to 1"],
    ["transform x.txt --array data", "is not an .npz file"],
    ["transform gap.npy", "element [3] holds NaN"],
    ["transform absent.csv", "absent.csv"],
    ["transform x.txt -o none.csv", "a name that ends in .npz"],
    ["denoise x.txt --threshold most", '"bayes"'],
    ["denoise x.txt --sigma -1", "sigma is -1"],
    ["denoise cube.npy -o none.csv", ".npy or .npz for an array of 3 axes"],
    ["inverse x.txt", "is not an .npz file"],
    ["inverse other.npz", 'expected bands such as "a2"'],
    ["inverse future.npz", "format version 2"],
    ["inverse lacking.npz --wavelet haar", "d2"],
    ["inverse db2.npz --wavelet db3", '"db2", as the file says'],
  ])("%s exits with 2 and writes nothing", async (line, message) => {
    const { status, stderr } = await run(`wavelet ${line}${line.includes(" -o ") ? "" : " -o none.npz"}`);
    expect(stderr).toContain(message);
    expect([status, existsSync(at("none.npz")), existsSync(at("none.csv"))]).toEqual([2, false, false]);
  });

  test("an output may not replace the input", async () => {
    expect((await run("wavelet denoise five.csv -o five.csv")).status).toBe(2);
    expect(readFileSync(at("five.csv"), "utf8")).toBe("1\n2\n3\n4\n5\n");
  });
});
