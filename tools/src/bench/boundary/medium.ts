import { scatterByMedium } from "@farfield/boundary";
import type { Benchmark } from "../harness/benchmark.js";
import { alternate, timed } from "../harness/statistics.js";

const index = (x: number, y: number): number => 1 + 0.5 * Math.exp(-16 * (x * x + y * y));
const box = [
  [-1, 1],
  [-1, 1],
] as const;

export const medium: Benchmark = {
  name: "medium",
  summary: "time and iterations of scattering by a Gaussian lens, up to 64 wavelengths across",
  async run({ count, repeats }) {
    const runs = [8, 32, 64].map((full) => () => {
      const wavelengths = full * Math.sqrt(count / 1e6);
      const { seconds, result } = timed(() =>
        scatterByMedium({ index, box, wavenumber: Math.PI * wavelengths }),
      );
      return { wavelengths, unknowns: result.unknowns, iterations: result.iterations, seconds };
    });
    const title = "n = 1 + ½ exp(−16 r²) on [−1, 1]², at 1e-6";
    return { tables: [{ title, rows: await alternate(runs, repeats) }], figures: [] };
  },
};
