/** How time and memory grow with the input. All sums are at 1e-6, with the gradient, on one thread. */
import type { Benchmark } from "../harness/benchmark.js";
import { probe } from "../harness/process.js";
import { alternate, geometricSizes } from "../harness/statistics.js";
import type { Cell } from "../harness/table.js";
import type { Input } from "./input.js";
import { entryCells, runOurs, toEntry, type Entry } from "./race.js";

const eps = 1e-6;

function cube(count: number): Input {
  return { distribution: "cube", count: Math.round(count) };
}

async function runAll(inputs: readonly Input[], repeats: number): Promise<Entry[]> {
  const runs = await alternate(
    inputs.map((input) => () => runOurs({ input, eps })),
    repeats,
  );
  return runs.map((run, i) => toEntry("Farfield", { input: inputs[i], eps }, run));
}

function rowsOf(inputs: readonly Input[], entries: readonly Entry[]): Record<string, Cell>[] {
  return inputs.map(({ distribution, count, outlier }, i) => ({
    input: outlier === undefined ? distribution : `${distribution}, one point at ${outlier.toExponential()}`,
    points: count,
    ...entryCells(entries[i], eps),
  }));
}

/** The share that a run takes of the memory allowed it: 100 MB and 250 bytes a point. */
function budgetUsed({ count }: Input, { peakBytes = NaN }: Entry): number {
  return peakBytes / (100e6 + 250 * count);
}

const budgetName = "peak memory over 100 MB plus 250 bytes a point";

export const sizes: Benchmark = {
  name: "sizes",
  summary: "time per point at 20 sizes, from a tenth of the count to four times it",
  async run({ count, repeats }) {
    const inputs = geometricSizes(count / 10, 4 * count, 20).map(cube);
    const runs = await alternate(
      inputs.map((input) => () => probe("twoSums", { input, eps })),
      repeats,
    );
    const first = runs.map((run, i) => (1e6 * (run.loadSeconds + run.firstSeconds)) / inputs[i].count);
    const second = runs.map((run, i) => (1e6 * run.seconds) / inputs[i].count);
    const rows = runs.map(({ settings }, i) => ({
      points: inputs[i].count,
      "in a new process": first[i],
      "second call": second[i],
      order: settings.order,
      leaf: settings.leafSize,
    }));
    const spread = (times: number[]): number => Math.max(...times) / Math.min(...times);
    return {
      tables: [{ title: "Microseconds a point, cube at 1e-6", rows }],
      figures: [
        { name: "most time per point over least, in a new process", value: spread(first), atMost: 1.5 },
        { name: "most time per point over least, second call", value: spread(second), atMost: 1.5 },
      ],
    };
  },
};

export const crossing: Benchmark = {
  name: "crossing",
  summary: "the size at which the FMM overtakes the direct sum",
  async run() {
    const rows = [];
    for (const points of [1000, 1500, 2000, 2500, 3000, 4000, 5000, 7000, 10_000]) {
      const { fmm, direct, chosen } = await probe("bothMethods", { input: cube(points), eps });
      rows.push({ points, fmm: 1000 * fmm, direct: 1000 * direct, chosen });
    }
    const value = rows.at(rows.findLastIndex((row) => row.fmm >= row.direct) + 1)?.points ?? Infinity;
    return {
      tables: [{ title: "Milliseconds, cube at 1e-6, warm", rows }],
      figures: [{ name: "points from which the FMM is faster", value, atMost: 5000 }],
    };
  },
};

export const tenfold: Benchmark = {
  name: "tenfold",
  summary: "time and memory for ten times the points",
  async run({ count, repeats }) {
    const inputs = [cube(count), cube(10 * count)];
    const [small, large] = await runAll(inputs, repeats);
    const memoryRatio = (large.peakBytes ?? NaN) / (small.peakBytes ?? NaN);
    return {
      tables: [{ title: "Ten times the points, at 1e-6", rows: rowsOf(inputs, [small, large]) }],
      figures: [
        { name: "growth in time", value: large.seconds / small.seconds, atMost: 13 },
        { name: "growth in memory", value: memoryRatio, atMost: 10 },
      ],
    };
  },
};

export const outlier: Benchmark = {
  name: "outlier",
  summary: "the cost of one point at 1e12",
  async run({ count, repeats }) {
    const inputs = [cube(count), { ...cube(count), outlier: 1e12 }];
    const entries = await runAll(inputs, repeats);
    return {
      tables: [{ title: "One far outlier, at 1e-6", rows: rowsOf(inputs, entries) }],
      figures: [
        { name: "time with it over time without", value: entries[1].seconds / entries[0].seconds, atMost: 2 },
      ],
    };
  },
};

export const memory: Benchmark = {
  name: "memory",
  summary: "peak memory of the whole process, with its input and results",
  async run({ count }) {
    const inputs = (["cube", "sphere", "plummer"] as const).flatMap((distribution) =>
      [0.1, 0.3, 1, 4].map((factor) => ({ distribution, count: Math.round(factor * count) })),
    );
    const entries = await runAll(inputs, 1);
    const used = inputs.map((input, i) => budgetUsed(input, entries[i]));
    const rows = rowsOf(inputs, entries).map((row, i) => ({ ...row, "of the budget": used[i] }));
    return {
      tables: [{ title: "Peak memory at 1e-6", rows }],
      figures: [{ name: `${budgetName}, largest`, value: Math.max(...used), atMost: 1 }],
    };
  },
};

export const huge: Benchmark = {
  name: "huge",
  summary: "one sum of fifty times the points",
  onRequest: true,
  async run({ count }) {
    const inputs = [cube(50 * count)];
    const entries = await runAll(inputs, 1);
    return {
      tables: [{ title: "Fifty times the points, at 1e-6", rows: rowsOf(inputs, entries) }],
      figures: [{ name: budgetName, value: budgetUsed(inputs[0], entries[0]), atMost: 1 }],
    };
  },
};
