/** The skeleton method on a line, against direct sums that are timed on a sample of the targets. */
import { seededRandom } from "@farfield/core/internal";
import { directSum, planLineSum } from "@farfield/fmm";
import { directLineSum, relativeError } from "@farfield/fmm/internal";
import type { Benchmark } from "../harness/benchmark.js";
import { alternate, timed } from "../harness/statistics.js";

const SCALAR_TARGETS = 40;
const VECTOR_TARGETS = 400;

export const line: Benchmark = {
  name: "line",
  summary: "log |x − y| on a line at 1e-10, set-up included, against the direct sum",
  async run({ count, repeats }) {
    const random = seededRandom(1);
    const sources = Float64Array.from({ length: count }, () => random());
    const charges = sources.map(() => 2 * random() - 1);
    const inPlane = new Float64Array(2 * count).map((_, k) => (k % 2 ? 0 : sources[k / 2]));

    function fast(): { seconds: number; result: Float64Array; applySeconds?: number } {
      const plan = timed(() => planLineSum({ kernel: "log", sources, eps: 1e-10 }));
      const { seconds, result } = timed(() => plan.result.apply(charges));
      return { seconds: plan.seconds + seconds, result, applySeconds: seconds };
    }
    function sampled(sum: () => Float64Array): ReturnType<typeof fast> {
      const { seconds, result } = timed(sum);
      return { seconds: (seconds * count) / result.length, result };
    }
    const vectorised = { dim: 2, sources: inPlane, charges, derivatives: 0 } as const;
    const [ours, scalar, vector] = await alternate(
      [
        fast,
        () => sampled(() => directLineSum("log", sources, charges, sources.subarray(0, SCALAR_TARGETS))),
        () =>
          sampled(
            () => directSum({ ...vectorised, targets: inPlane.subarray(0, 2 * VECTOR_TARGETS) }).potential,
          ),
      ],
      repeats,
    );
    const error = relativeError(
      ours.result,
      vector.result.map((u) => -u),
      1,
    );
    const rows = [
      { sum: "set-up and one product", seconds: ours.seconds },
      { sum: "each further product", seconds: ours.applySeconds ?? 0 },
      { sum: `direct, from ${scalar.result.length} targets`, seconds: scalar.seconds },
      {
        sum: `direct with the plane's vector loops, from ${vector.result.length} targets`,
        seconds: vector.seconds,
      },
    ];
    return {
      tables: [{ title: `${count} random points on a line, one thread`, rows }],
      figures: [
        {
          name: "times faster than the direct sum on a line",
          value: scalar.seconds / ours.seconds,
          atLeast: 100,
        },
        {
          name: "times faster than the vectorised direct sum",
          value: vector.seconds / ours.seconds,
          atLeast: 100,
        },
        { name: "error on a line", value: error, atMost: 1e-10 },
      ],
    };
  },
};
