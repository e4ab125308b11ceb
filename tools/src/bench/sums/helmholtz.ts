/** Helmholtz sums on a circle and on a sphere, against peers (see sum-peer.ts) and at ten times the points. */
import { chosenCases, type BenchOptions, type Benchmark, type Findings } from "../harness/benchmark.js";
import { alternate } from "../harness/statistics.js";
import { runRaces } from "./equal-error.js";
import type { Input } from "./input.js";
import { entryCells, runOurs, toEntry } from "./race.js";

/** At `count` points the shapes are this many wavelengths across. */
const shapes = {
  2: { name: "circle", distribution: "cylinder", diameter: 0.1, count: 1e5, wavelengths: 100 },
  3: { name: "sphere", distribution: "sphere", diameter: 1, count: 1e5, wavelengths: 10 },
} as const;

type Dimension = keyof typeof shapes;

/** Any count has the same number of points to a wavelength. */
function inputOf(dim: Dimension, count: number): Input & { readonly name: string } {
  const shape = shapes[dim];
  const wavelengths = shape.wavelengths * (count / shape.count) ** (1 / (dim - 1));
  const name = `${count} points on a ${shape.name}, ${Number(wavelengths.toPrecision(3))} wavelengths`;
  return {
    name,
    distribution: shape.distribution,
    dim,
    count,
    wavenumber: (2 * Math.PI * wavelengths) / shape.diameter,
    isWave: true,
  };
}

async function againstPeers(dim: Dimension, options: BenchOptions): Promise<Findings> {
  const { name, ...input } = inputOf(dim, Math.ceil(options.count / 10));
  const { rows, figures } = await runRaces(
    [{ name: shapes[dim].name, input, digits: 6, atLeast: 2 }],
    options,
  );
  return { tables: [{ title: `${name}, one thread, a new process`, rows }], figures };
}

async function tenfold(dim: Dimension, { count, repeats }: BenchOptions): Promise<Findings> {
  const eps = 1e-6;
  const requests = [Math.ceil(count / 10), count].map((points) => ({ input: inputOf(dim, points), eps }));
  const runs = await alternate(
    requests.map((request) => () => runOurs(request)),
    repeats,
  );
  const rows = requests.map((request, k) => ({
    case: request.input.name,
    ...entryCells(toEntry("Farfield", request, runs[k]), eps),
  }));
  return {
    tables: [{ title: "Ten times the points, as many to a wavelength, at 1e-6", rows }],
    figures: [{ name: "growth in time", value: runs[1].seconds / runs[0].seconds, atMost: 16 }],
  };
}

function benchmarkIn(dim: Dimension): Benchmark {
  return {
    name: `helmholtz${dim}d`,
    summary: `waves from a ${shapes[dim].name}, at the errors that the peers reach and at ten times the points`,
    peerTopic: `helmholtz${dim}d`,
    async run(options) {
      const parts = [];
      for (const part of chosenCases({ peers: againstPeers, tenfold }, options))
        parts.push(await part(dim, options));
      return {
        tables: parts.flatMap(({ tables }) => tables),
        figures: parts.flatMap(({ figures }) => figures),
      };
    },
  };
}

export const helmholtzBenchmarks: readonly Benchmark[] = [benchmarkIn(2), benchmarkIn(3)];
