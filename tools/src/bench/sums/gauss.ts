/** The Gauss transform and the treecodes against the direct sum, which is timed on a sample of the targets. */
import { clusteringCode, directSum, gauss, sum, treecode, type Kernel, type SumResult } from "@farfield/fmm";
import { distributions, relativeError } from "@farfield/fmm/internal";
import { chosenCases, type Benchmark } from "../harness/benchmark.js";
import { alternate, timed } from "../harness/statistics.js";

/** The first targets, which lie anywhere. */
const SAMPLE = 200;

interface Input {
  readonly kernel?: Kernel;
  readonly dim: number;
  readonly sources: Float64Array;
  readonly charges: Float64Array;
}

function uniform(dim: number, count: number): Input {
  const { points, charges } = distributions.cube(count, 1);
  return { dim, sources: points.subarray(0, dim * count), charges };
}

/** The whole direct sum does each pair once for both its ends, so it is credited with half the sample's time a pair. */
async function race(
  input: Input,
  fast: () => Pick<SumResult, "potential" | "gradient">,
  repeats: number,
): Promise<{ seconds: number; "times the direct sum": number; error: number }> {
  const { dim, sources, charges } = input;
  const targets = sources.subarray(0, dim * SAMPLE);
  const [ours, direct] = await alternate(
    [() => timed(fast), () => timed(() => directSum({ ...input, targets }))],
    repeats,
  );
  const directSeconds = (direct.seconds * charges.length * dim) / targets.length / 2;
  const error = Math.max(
    relativeError(ours.result.potential, direct.result.potential, 1),
    relativeError(ours.result.gradient, direct.result.gradient, dim),
  );
  return { seconds: ours.seconds, "times the direct sum": directSeconds / ours.seconds, error };
}

/** In each dimension, the middle one is near the worst case for a million points. */
const deltas = {
  line: { dim: 1, list: [1e-16, 1e-10, 1] },
  plane: { dim: 2, list: [1e-10, 1e-6, 4e-6, 1e-4, 1e-2, 1e2] },
  space: { dim: 3, list: [1e-8, 1.5e-4, 1e-2, 1e2] },
};

export const gaussTransform: Benchmark = {
  name: "gauss",
  summary: "the Gauss transform from narrow to wide, against the direct sum",
  async run({ count, repeats, only }) {
    const rows = [];
    for (const { dim, list } of chosenCases(deltas, { only })) {
      for (const delta of list) {
        const input = { ...uniform(dim, count), kernel: gauss({ delta }) };
        const found = await race(input, () => sum({ ...input, eps: 1e-10 }), repeats);
        rows.push({ dim, delta: delta.toExponential(), ...found });
      }
    }
    const inPlane = rows.filter(({ dim }) => dim === 2).map((row) => row["times the direct sum"]);
    const figure = {
      name: "the plane's least speed-up over the direct sum",
      value: Math.min(...inPlane),
      atLeast: 100,
    };
    return {
      tables: [
        { title: `${count} uniform points at 1e-10 with gradients, one thread, set-up included`, rows },
      ],
      figures: inPlane.length > 0 ? [figure] : [],
    };
  },
};

export const treecodes: Benchmark = {
  name: "treecodes",
  summary: "the treecode and the clustering code beside the multipole method",
  async run({ count, repeats }) {
    const rows = [];
    for (const dim of [2, 3]) {
      const input = uniform(dim, Math.ceil(count / 10));
      const { sources, charges } = input;
      const methods = {
        "treecode, order 0": () => treecode({ ...input, order: 0 }).evaluate(sources),
        treecode: () => treecode(input).evaluate(sources),
        clusteringCode: () => clusteringCode({ dim, targets: sources }).evaluate({ sources, charges }),
        sum: () => sum(input),
      };
      for (const [method, fast] of Object.entries(methods))
        rows.push({ dim, method, ...(await race(input, fast, repeats)) });
    }
    const title = `${Math.ceil(count / 10)} uniform points at 1e-6 with gradients, one thread, set-up included`;
    return { tables: [{ title, rows }], figures: [] };
  },
};
