import { reduceLinearOde, reduceOde } from "@farfield/multiscale";
import type { Benchmark, Figure } from "../harness/benchmark.js";
import { alternate, timed } from "../harness/statistics.js";
import type { Cell } from "../harness/table.js";

const RATE = 128 * Math.PI;

/** Both equations have the solution x = 1 / (2 - sin(RATE t) / 4), whose mean is below. */
const wave = (t: number): number => (RATE / 4) * Math.cos(RATE * t);
const MEAN = 1 / Math.sqrt(4 - 1 / 16);

function linearMean(levels: number): number {
  const A = (t: number): number[] => [wave(t) / (2 - Math.sin(RATE * t) / 4), 0, 1, -1];
  return reduceLinearOde({ A, levels }).solve([0.5, 0]).averages[0];
}

function nonlinearMean(method: "table" | "series" | "hybrid"): (levels: number) => number {
  const F = (t: number, x: number): number => wave(t) * x * x;
  const depth = method === "hybrid" ? { tableLevels: 8 } : {};
  const order = method === "table" ? {} : { order: 1 };
  return (levels) =>
    reduceOde({ F, box: [0.2, 0.9], levels, method, ...depth, ...order }).solve(0.5).averages[0];
}

/** A table has 33 states, so it gets fewer cells. */
const cases = [
  { name: "linear, 2 unknowns", fewerLevels: 0, mean: linearMean },
  ...(["table", "series", "hybrid"] as const).map((method) => ({
    name: `nonlinear, ${method}`,
    fewerLevels: 6,
    mean: nonlinearMean(method),
  })),
];

export const reduction: Benchmark = {
  name: "reduction",
  summary: "the time to reduce an ODE with 16 times the fine cells",
  async run({ count, repeats }) {
    const rows: Record<string, Cell>[] = [];
    const figures: Figure[] = [];
    for (const { name, fewerLevels, mean } of cases) {
      const most = Math.max(13, Math.round(Math.log2(count)) - fewerLevels);
      const depths = [most - 4, most];
      // Compiling would otherwise count against the small run, and flatter the ratio.
      for (let round = 0; round < 3; round++) mean(depths[0]);
      const runs = await alternate(
        depths.map((levels) => () => timed(() => mean(levels))),
        repeats,
      );
      runs.forEach(({ seconds, result }, i) => {
        rows.push({ equation: name, "fine cells": 2 ** depths[i], seconds, error: Math.abs(result - MEAN) });
      });
      figures.push({ name: `growth in time, ${name}`, value: runs[1].seconds / runs[0].seconds, atMost: 21 });
    }
    return { tables: [{ title: "Reduction of 64 oscillations to one cell", rows }], figures };
  },
};
