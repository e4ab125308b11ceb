/** The benchmarks that run beside the peers. */
import { writeFile } from "node:fs/promises";
import {
  chosenNames,
  type Benchmark,
  type BenchOptions,
  type Figure,
  type Findings,
} from "../harness/benchmark.js";
import { geometricMean } from "../harness/statistics.js";
import type { Table } from "../harness/table.js";
import { entryCells, race, worstError, type Entry } from "./race.js";

interface Case {
  readonly distribution: "cube" | "sphere" | "plummer";
  readonly eps: number;
  readonly wavenumber?: number;
}

interface Outcome extends Case {
  readonly entries: readonly Entry[];
}

const nineCases: readonly Case[] = (["cube", "sphere", "plummer"] as const).flatMap((distribution) =>
  [1e-3, 1e-6, 1e-10].map((eps) => ({ distribution, eps })),
);

/** What `--only` may call a case. */
const namesOf = ({ distribution, eps }: Case): string[] => [distribution, eps.toExponential()];

async function raceAll(cases: readonly Case[], count: number, options: BenchOptions): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const { distribution, eps, wavenumber } of cases) {
    outcomes.push({
      distribution,
      eps,
      entries: await race({ input: { distribution, count, wavenumber }, eps }, options),
    });
  }
  return outcomes;
}

function tabulate(outcomes: readonly Outcome[], count: number): Table {
  const rows = outcomes.flatMap(({ distribution, eps, entries }) =>
    entries.map((entry, i) => ({
      distribution,
      eps,
      program: entry.program,
      "over ours": i > 0 && entry.errors ? entry.seconds / entries[0].seconds : null,
      ...entryCells(entry, eps),
    })),
  );
  return {
    title: `${count.toLocaleString("en-US")} points, potential and gradient, one thread, a new process`,
    rows,
  };
}

function accuracy(outcomes: readonly Outcome[]): Figure {
  const value = Math.max(...outcomes.map(({ eps, entries }) => worstError(entries[0]) / eps));
  return { name: "our largest error over eps", value, atMost: 1 };
}

/** The faster peer's time over ours. Goals are judged only if some peer ran every case. */
function speedFigures(outcomes: readonly Outcome[], goals: { mean?: number; least: number }): Figure[] {
  const ratios = outcomes.map(
    ({ entries: [ours, ...peers] }) => Math.min(...peers.map((peer) => peer.seconds)) / ours.seconds,
  );
  if (!ratios.every(Number.isFinite)) return [];
  return [
    {
      name: "the faster peer's time over ours, geometric mean",
      value: geometricMean(ratios),
      atLeast: goals.mean,
    },
    { name: "the faster peer's time over ours, least", value: Math.min(...ratios), atLeast: goals.least },
  ];
}

async function compare(
  cases: readonly Case[],
  count: number,
  goals: Parameters<typeof speedFigures>[1],
  options: BenchOptions,
): Promise<Findings> {
  const names = chosenNames([...new Set(cases.flatMap(namesOf))], options);
  const chosen = cases.filter((one) => namesOf(one).some((name) => names.includes(name)));
  const outcomes = await raceAll(chosen, count, options);
  return {
    tables: [tabulate(outcomes, count)],
    figures: [...speedFigures(outcomes, goals), accuracy(outcomes)],
  };
}

export const headline: Benchmark = {
  name: "headline",
  summary: "the cube at 1e-6 alone, beside the peers",
  onRequest: true,
  run: (options) => compare([{ distribution: "cube", eps: 1e-6 }], options.count, { least: 1.5 }, options),
};

export const cases: Benchmark = {
  name: "cases",
  summary: "cube, sphere and Plummer at 1e-3, 1e-6 and 1e-10, beside the peers",
  run: (options) => compare(nineCases, options.count, { mean: 3, least: 1.5 }, options),
};

export const cold: Benchmark = {
  name: "cold",
  summary: "the same nine cases with a tenth of the points, where set-up counts most",
  run: (options) => compare(nineCases, Math.round(options.count / 10), { least: 1 }, options),
};

/** At these, the errors reached are those of ExaFMM-t's orders 4 and 7. */
const screenedCases = [3e-3, 1e-5].map((eps): Case => ({ distribution: "cube", eps, wavenumber: 5 }));

export const screened: Benchmark = {
  name: "yukawa",
  summary: "the Yukawa kernel on the cube at 3e-3 and 1e-5, beside the peers",
  peerTopic: "yukawa",
  run: (options) => compare(screenedCases, options.count, { least: 1.5 }, options),
};

export const tradeoff: Benchmark = {
  name: "tradeoff",
  summary: "time against error on the cube, at every decade, beside the peers; see --plot",
  async run(options) {
    const decades = Array.from({ length: 11 }, (_, i): Case => ({
      distribution: "cube",
      eps: Number(`1e-${i + 2}`),
    }));
    const outcomes = await raceAll(decades, options.count, options);
    const table = tabulate(outcomes, options.count);
    if (options.plot !== undefined) {
      const { plotTimeAgainstError } = await import("./plot.js");
      const points = outcomes
        .flatMap(({ entries }) => entries.filter((entry) => entry.errors))
        .map((entry) => ({ program: entry.program, seconds: entry.seconds, error: worstError(entry) }));
      const title = `${options.count.toLocaleString("en-US")} points in a cube, potential and gradient, one thread`;
      await writeFile(options.plot, await plotTimeAgainstError(points, title));
    }
    return { tables: [table], figures: [accuracy(outcomes)] };
  },
};
