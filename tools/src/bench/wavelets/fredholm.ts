/** The Fredholm solver on a large equation with a known solution. */
import type { Benchmark } from "../harness/benchmark.js";
import { probe } from "../harness/process.js";

const eps = 1e-4;

export const fredholm: Benchmark = {
  name: "fredholm",
  summary: "time, error and peak memory of the Fredholm solver, up to 131,072 unknowns at 1e-4",
  async run({ count }) {
    const largest = Math.ceil((131_072 * count) / 1e6);
    const runs = [];
    for (const size of [Math.ceil(largest / 16), Math.ceil(largest / 4), largest]) {
      runs.push({ size, ...(await probe("fredholmRun", { size, eps })) });
    }
    const rows = runs.map((run) => ({
      unknowns: run.size,
      "set-up, s": run.setUpSeconds,
      "solve, s": run.solveSeconds,
      "entries a row": run.entryCount / run.size,
      error: run.error,
      "peak MB": run.peakBytes / 1e6,
    }));
    const { size, error, peakBytes } = runs[runs.length - 1];
    return {
      tables: [{ title: "f - (1 + ½ sin 100x) ∫ log|x - t| f(t) dt = g, at 1e-4", rows }],
      figures: [
        { name: `peak GB at ${size} unknowns`, value: peakBytes / 1e9, atMost: 2 },
        { name: `relative error at ${size} unknowns`, value: error, atMost: eps },
      ],
    };
  },
};
