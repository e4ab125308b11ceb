/** What periodic images cost. */
import type { Benchmark } from "../harness/benchmark.js";
import { probe } from "../harness/process.js";
import { alternate } from "../harness/statistics.js";

const cells = {
  "free space": undefined,
  "periodic cube": [1, 1, 1],
  "triclinic cell": [1, 0, 0, 0.3, 1, 0, 0.2, 0.2, 1],
};

export const periodic: Benchmark = {
  name: "periodic",
  summary: "a cube of points in free space, in a periodic cube and in a triclinic cell",
  async run({ count, repeats }) {
    const request = { input: { distribution: "cube", count }, eps: 1e-6 } as const;
    const runs = await alternate(
      Object.values(cells).map((cell) => () => probe("neutralSum", { ...request, cell })),
      repeats,
    );
    const rows = Object.keys(cells).map((space, i) => ({
      space,
      seconds: runs[i].seconds,
      "over free space": runs[i].seconds / runs[0].seconds,
      "peak MB": runs[i].peakBytes / 1e6,
    }));
    return {
      tables: [{ title: `${count} points at 1e-6, one thread, a new process`, rows }],
      figures: [{ name: "a periodic cube over free space", value: rows[1]["over free space"], atMost: 1.3 }],
    };
  },
};
