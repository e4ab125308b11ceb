/** How the time of spline summation grows, and how it compares with the multipole method on the same sum. */
import { seededRandom } from "@farfield/core/internal";
import { coulomb, lineSum, sum } from "@farfield/fmm";
import { relativeError } from "@farfield/fmm/internal";
import { splineSum } from "@farfield/multiscale";
import type { Benchmark } from "../harness/benchmark.js";
import { alternate, timed } from "../harness/statistics.js";

const eps = 1e-6;
const GROWTH = 16;

interface Input {
  readonly sources: Float64Array;
  readonly charges: Float64Array;
}

const cases = [
  {
    dim: 1,
    share: 1 / 4,
    kernel: (x: number): number => Math.log(Math.abs(x)),
    multipole: (input: Input): Float64Array => lineSum({ kernel: "log", ...input, eps }),
  },
  {
    dim: 2,
    share: 1 / 16,
    kernel: (x: number, y: number): number => -Math.log(x * x + y * y) / 2,
    multipole: (input: Input): Float64Array =>
      sum({ kernel: coulomb(), dim: 2, ...input, eps, derivatives: 0 }).potential,
  },
];

function uniform(dim: number, count: number): Input {
  const random = seededRandom(count);
  return {
    sources: new Float64Array(dim * count).map(random),
    charges: new Float64Array(count).map(() => random() - 0.5),
  };
}

export const splineSums: Benchmark = {
  name: "spline-sums",
  summary: "spline summation of uniform points at two sizes, 16 times apart, beside the multipole method",
  async run({ count, repeats }) {
    const rows = [];
    for (const { dim, share, kernel, multipole } of cases) {
      const fewer = Math.ceil((share * count) / GROWTH);
      const [small, large] = [fewer, GROWTH * fewer].map((points) => uniform(dim, points));
      const bySplines = (input: Input): Float64Array => splineSum({ kernel, dim, ...input, eps });
      // Time spent compiling would flatter the growth.
      for (let round = 0; round < 3; round++) for (const method of [bySplines, multipole]) method(small);
      const [first, second, rival] = await alternate(
        [
          () => timed(() => bySplines(small)),
          () => timed(() => bySplines(large)),
          () => timed(() => multipole(large)),
        ],
        repeats,
      );
      rows.push({
        dim,
        points: GROWTH * fewer,
        "a sixteenth, s": first.seconds,
        "all, s": second.seconds,
        growth: second.seconds / first.seconds,
        "multipole, s": rival.seconds,
        difference: relativeError(second.result, rival.result, 1),
      });
    }
    return {
      tables: [{ title: "The logarithmic kernel at 1e-6, with all set-up", rows }],
      figures: rows.map(({ dim, growth }) => ({
        name: `time for 16 times the points in ${dim}D`,
        value: growth,
        atMost: 21,
      })),
    };
  },
};
