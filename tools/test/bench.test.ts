import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { benchmarks } from "../src/bench/benchmarks.js";
import { summarizeProfile } from "../src/bench/harness/cpu-profile.js";
import { plotTimeAgainstError } from "../src/bench/sums/plot.js";
import { runProgram } from "../src/bench/harness/process.js";
import { alternate, geometricMean, geometricSizes } from "../src/bench/harness/statistics.js";
import { formatTable } from "../src/bench/harness/table.js";

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const peer = (manner) => [
  "--peer",
  `${manner}="${process.execPath}" "${pathOf("support/direct-peer.js")}" ${manner}`,
];

async function bench(...args) {
  const options = ["--count", "1000", "--repeats", "1", "--json"];
  const { stdout } = await runProgram(process.execPath, [
    pathOf("../dist/bench/main.js"),
    ...options,
    ...args,
  ]);
  return JSON.parse(stdout).results[0];
}

describe("npm run bench", () => {
  it("measures the peers' errors itself, and compares their times with ours", async () => {
    const { tables, figures } = await bench("headline", ...peer("exact"), ...peer("crude"), ...peer("skip"));
    const [ours, exact, crude, skip] = tables[0].rows;
    expect(ours).toMatchObject({ program: "Farfield", "within eps": true });
    expect(ours["peak MB"]).toBeGreaterThan(10);
    expect(exact).toMatchObject({ seconds: 5, settings: "cube 1e-6", "within eps": true });
    expect(exact["gradient error"]).toBeLessThan(1e-13);
    expect(crude["within eps"]).toBe(false);
    expect(crude["potential error"]).toBeCloseTo(0.01, 10);
    expect(crude["gradient error"]).toBeCloseTo(0.01, 10);
    expect(skip).toMatchObject({ seconds: null, settings: "skipped: too hard" });
    expect(figures[0].value).toBeCloseTo(5 / ours.seconds, 6);
  });

  it.each([
    [["headline", ...peer("mute")], 'expected a JSON object with "seconds"'],
    [["headline", ...peer("short")], "short wrote 31992 bytes; expected 32000"],
    [["headline", "--peer", "nameless"], "expected NAME=COMMAND"],
    [["headline", "--peer", "sums:a=true"], 'topic is "sums"'],
    [["sparse", "--only", "64"], '--only is "64"'],
    [["speed"], 'name is "speed"'],
    [["--repeats", "0"], "--repeats is 0"],
  ])("explains what is wrong (%#)", async (args, message) => {
    await expect(bench(...args)).rejects.toMatchObject({ stderr: expect.stringContaining(message) });
  });

  it("enters a peer only in the benchmarks of its topic", async () => {
    const reply = `sparse:slow=printf '{"seconds":50,"settings":"%s %s %s","measures":{"entries":1000}}'`;
    const { tables, figures } = await bench("sparse", "--only", "63", "--peer", reply, ...peer("mute"));
    const [ours, slow, ...others] = tables[0].rows;
    expect(others).toEqual([]);
    expect(ours["backward error"]).toBeLessThan(1e-14);
    expect(slow).toMatchObject({ program: "slow", settings: "sparse 3 6" });
    expect(figures.map(({ value }) => value)).toEqual([50 / ours.seconds, ours.entries / 1000]);
  });

  it("sets each Bessel function's time beside a peer's", async () => {
    const keys = ["J", "Y", "H1"].flatMap((name) =>
      Array.from({ length: 15 }, (_, group) => `${name} ${group}`),
    );
    const reply = JSON.stringify({ seconds: 45, measures: Object.fromEntries(keys.map((key) => [key, 1])) });
    const { tables, figures } = await bench("bessel", "--peer", `bessel:slow=echo '${reply}' #`);
    const timesOf = (name) =>
      tables[0].rows.filter(({ program }) => program === name).flatMap((row) => Object.values(row).slice(3));
    expect(timesOf("slow")).toEqual(keys.map(() => 1e8));
    expect(figures[1].value).toBe(Math.max(...timesOf("Farfield")) / 1e8);
  });

  it("refuses a wavelet peer whose result is not ours", async () => {
    const wrong = `wavelets:wrong=echo '{"seconds":1,"measures":{"first":1,"checksum":1}}' #`;
    await expect(bench("wavelets", "--peer", wrong)).rejects.toMatchObject({
      stderr: expect.stringContaining("wrong gave the checksum 1; expected"),
    });
  });

  it("meters every operator of a sum", async () => {
    const { rows } = (await bench("phases", "--count", "20000")).tables[1];
    expect(rows.map(({ phase }) => phase)).toHaveLength(4);
    for (const row of rows) expect(row["GFLOP/s"]).toBeGreaterThan(0);
  });

  const quick = ["threads"];
  const all = benchmarks.filter(({ onRequest }) => !onRequest).map(({ name }) => name);
  it.each(process.env.FARFIELD_TEST === "full" ? all : quick)("runs %s", async (name) => {
    const { tables, figures } = await bench(name);
    expect(tables[0].rows.length).toBeGreaterThan(0);
    // On a busy machine the FMM may not cross the direct sum at any size tried.
    if (name !== "crossing") for (const { value } of figures) expect(value).toBeGreaterThanOrEqual(0);
  });
});

describe("its parts", () => {
  it("alternates the contenders and keeps each one's median run", async () => {
    const times = [3, 10, 1, 30, 2, 20];
    const next = () => ({ seconds: times.shift() });
    expect(await alternate([next, next], 3)).toEqual([{ seconds: 2 }, { seconds: 20 }]);
  });

  it("spaces and averages geometrically", () => {
    expect(geometricSizes(10, 1000, 3)).toEqual([10, 100, 1000]);
    expect(geometricMean([2, 8])).toBeCloseTo(4, 12);
  });

  it("prints a table in Markdown", () => {
    const rows = [
      { name: "a", n: 1e6, error: 1.23e-7 },
      { name: "b", n: 2.345, ok: false },
    ];
    expect(formatTable({ title: "Title", rows }).split("\n")).toEqual([
      "Title",
      "",
      "| name |         n |  error | ok  |",
      "| ---- | --------: | -----: | --- |",
      "| a    | 1,000,000 | 1.2e-7 | -   |",
      "| b    |      2.35 |      - | NO  |",
      "",
    ]);
  });

  it("sums a profile, counting recursion once and native code as its caller", () => {
    const node = (id, functionName, url, hitCount, children) => ({
      id,
      callFrame: { functionName, url },
      hitCount,
      children,
    });
    const nodes = [
      node(1, "(root)", "", 0, [2]),
      node(2, "walk", "file:///x/tree.js", 1, [3]),
      node(3, "", "file:///x/tree.js", 1, [4, 6]),
      node(4, "walk", "file:///x/tree.js", 2, [5]),
      node(5, "loop", "", 4, []),
      node(6, "visit", "file:///x/box.js", 2, []),
    ];
    expect(summarizeProfile({ nodes })).toEqual([
      { name: "walk (tree.js)", self: 0.8, total: 1 },
      { name: "visit (box.js)", self: 0.2, total: 0.2 },
    ]);
  });

  it("draws a line for each program", async () => {
    const points = ["Farfield", "Other"].flatMap((program, i) =>
      [1e-3, 1e-9].map((error) => ({ program, error, seconds: i - Math.log10(error) })),
    );
    const svg = await plotTimeAgainstError(points, "A title");
    expect(svg.match(/class="mark-line role-mark/g)).toHaveLength(2);
    expect(svg).toContain(">Other</text>");
  });
});
