/** Laplace's equation in a star with two holes, by GMRES and by the direct solver, over a tenfold range of sizes. */
import { chosenCases, type Benchmark, type Figure } from "../harness/benchmark.js";
import { probe, type Probed } from "../harness/process.js";
import type { BoundaryRequest } from "./laplace-probe.js";

const eps = 1e-9;

const cases: Record<string, Pick<BoundaryRequest, "method" | "nodes">> = {
  gmres: { method: "gmres", nodes: 1e6 },
  direct: { method: "direct", nodes: 262_144 },
};

type Run = Probed<"boundaryRun">;

const microseconds = (run: Run): number => (1e6 * (run.setUpSeconds + run.solveSeconds)) / run.unknowns;

function figuresOf(method: string, small: Run, large: Run): Figure[] {
  const name = `${method} at ${large.unknowns} unknowns`;
  const figures = [
    { name: `${name}: error`, value: large.error, atMost: 10 * eps },
    {
      name: `${name}: time per unknown over that at a tenth`,
      value: microseconds(large) / microseconds(small),
      atMost: 1.5,
    },
  ];
  if (method === "gmres") return figures;
  return [
    ...figures,
    { name: `${name}: peak GB`, value: large.peakBytes / 1e9, atMost: 2 },
    {
      name: `${name}: a further solve over the factoring`,
      value: large.solveSeconds / large.setUpSeconds,
      atMost: 0.05,
    },
  ];
}

export const boundary: Benchmark = {
  name: "boundary",
  summary:
    "Laplace's equation on curves: GMRES up to 1e6 unknowns, and the direct solver up to 262,144, at 1e-9",
  async run(options) {
    const rows: Record<string, string | number>[] = [];
    const figures: Figure[] = [];
    for (const { method, nodes } of chosenCases(cases, options)) {
      const largest = Math.ceil((nodes * options.count) / 1e6);
      const small = await probe("boundaryRun", { method, eps, nodes: Math.ceil(largest / 10) });
      const large = await probe("boundaryRun", { method, eps, nodes: largest });
      figures.push(...figuresOf(method, small, large));
      for (const run of [small, large]) {
        rows.push({
          method,
          unknowns: run.unknowns,
          "set-up, s": run.setUpSeconds,
          "solve, s": run.solveSeconds,
          "µs an unknown": microseconds(run),
          iterations: run.iterations,
          error: run.error,
          "factor MB": run.factorBytes / 1e6,
          "peak MB": run.peakBytes / 1e6,
        });
      }
    }
    return { tables: [{ title: "A Dirichlet problem in a star with two holes, at 1e-9", rows }], figures };
  },
};
