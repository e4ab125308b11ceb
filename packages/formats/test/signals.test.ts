import { seededRandom } from "@farfield/core/internal";
import { describe, expect, it } from "vitest";
import { bandEncoder, readBands, readSignal, signalEncoder } from "../src/signals/index.js";
import { expectRefusal, fixture, npy, save } from "./support.js";

async function read(content, name = "signal.csv") {
  const signal = await readSignal(save(name, content));
  return { ...signal, values: [...signal.values] };
}

/** An encoder may reuse its buffer for the next piece. */
const joined = (pieces) => Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece)));

describe("a table of samples", () => {
  it.each([
    ["1.5\n-2\n3\n", { shape: [3], columns: undefined }],
    ["\r\necg\r\n1.5\r\n-2\r\n3\r\n\r\n\r\n", { shape: [3], columns: ["ecg"] }],
    ["# value\n1.5\n-2\n3\n", { shape: [3], columns: ["value"] }],
    ["sep=,\n1.5\n-2\n3\n", { shape: [3], columns: undefined }],
    ["1.5 -2 3\n", { shape: [1, 3] }],
    ["a;b;c\n1,5;-2;3\n", { shape: [1, 3], columns: ["a", "b", "c"] }],
  ])("%j is read with no note", async (text, expected) => {
    expect(await read(text)).toMatchObject({ ...expected, values: [1.5, -2, 3], notes: [] });
  });

  it.each([
    ["time,lead\ns,mV\n0,1.5\n1,2.5\n", ["time", "lead"], "skipped line 2"],
    ["ecg\n[-]\n1.5\n2.5\n", ["ecg"], "skipped line 2"],
    ["date,level\n2020-01-01,1.5\n2020-01-02,2.5\n", ["level"], 'left out column "date"'],
    ["left,right\n1.5,\n2.5,\n", ["left"], 'left out column "right", which has no number'],
    ["left,mid,right\n1.5,,1\n2.5,,2\n", ["left", "right"], 'left out column "mid"'],
    ["1,5\n-2,25\n", undefined, "if its commas are decimal marks"],
    ['x\n""\n1.5\n2.5\n', ["x"], "line 2: skipped as empty"],
    ["x\r\n\r\n1.5\r\n2.5\r\n", ["x"], "line 2: skipped as empty"],
    ['x\n1.5\n""\n2.5\n', ["x"], "line 3: skipped as empty"],
    ["1.5\n# a\n# b\n\n2.5\n", undefined, "line 4: skipped as empty"],
    [`${"1.5\n".repeat(300)}\n2.5\n`, undefined, "line 301: skipped as empty"],
  ])("%# is read with a note", async (text, columns, note) => {
    expect(await read(text)).toMatchObject({ columns, notes: [expect.stringContaining(note)] });
  });

  it.each([
    ["1\n2\n3\nNaN\n4\n", /line 4: the sample \(column 1\) is "NaN"/],
    ["a,b\n1.5,2\n,3\n", /line 3: the sample \(column 1\) is empty/],
    ["1.5.\n2\n3\n", /line 1: "1.5." may be a damaged sample/],
    ["NA\n2\n3\n", /line 1: "NA" may be a damaged sample/],
    ["ecg\n", /has no row of numbers/],
  ])("%j is refused", (text, message) => expectRefusal(read(text), message));
});

describe("an array of samples", () => {
  it("comes row by row, whatever its order and type", async () => {
    const file = npy("'<i2'", "(2, 3)", Int16Array.of(1, 4, 2, 5, 3, 6), "True");
    expect(await read(file, "a.npy")).toMatchObject({ shape: [2, 3], values: [1, 2, 3, 4, 5, 6] });
  });

  it.each([
    [npy("'<f8'", "(6,)", Float64Array.of(1, 2, 3, NaN, 4, 5)), /element \[3\] holds NaN/],
    [npy("'<f8'", "(0,)"), /has no numbers/],
    [fixture("complex-fortran.npy"), /is complex/],
    [fixture("csr.npz"), /choose one with --array/],
  ])("%# is refused", (content, message) => expectRefusal(read(content, "a.npy"), message));
});

it.each(["csv", "tsv", "txt", "npy", "npz"])("a signal comes back from .%s", async (extension) => {
  const values = Float64Array.of(0.1, -1e-300, 1 / 3, 4, 5.5, 6);
  for (const shape of [[6], [3, 2]]) {
    const name = `out.${extension}`;
    const content = joined(signalEncoder(name)({ shape, values }));
    expect(await read(content, name)).toMatchObject({ shape, values: [...values], notes: [] });
  }
});

it("bands come back with all that describes them, whether or not they compress", async () => {
  const file = {
    bands: { a1: new Float64Array(20_000), d1: new Float64Array(20_000).map(seededRandom(1)) },
    bandShapes: { a1: [10_000, 2], d1: [10_000, 2] },
    wavelet: "haar",
    mode: "zero",
    shape: [19_999, 2],
    axes: [0],
    columns: ["", "µV 𝜓"],
  };
  const content = joined(bandEncoder("bands.npz")(file));
  expect(content.length).toBeLessThan(165_000);
  expect(await readBands(save("bands.npz", content))).toEqual(file);
});
