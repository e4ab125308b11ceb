import { oscillatoryOperator } from "@farfield/wavelets";
import type { Benchmark } from "../harness/benchmark.js";
import { alternate, timed } from "../harness/statistics.js";

function measure(size: number, eps: number): Record<string, number> & { seconds: number } {
  const points = Float64Array.from({ length: 2 * size }, (_, at) => {
    const angle = (2 * Math.PI * (at >> 1)) / size;
    return at % 2 === 0 ? 1.5 * Math.cos(angle) : Math.sin(angle);
  });
  const { seconds, result } = timed(() => oscillatoryOperator({ points, wavenumber: size / 6, eps }));
  const products = Array.from({ length: 5 }, () => timed(() => result.apply(points)).seconds);
  return {
    points: size,
    eps,
    "entries a row": result.entryCount / size,
    seconds,
    "product, ms": 1000 * Math.min(...products),
  };
}

export const oscillatory: Benchmark = {
  name: "oscillatory",
  summary: "entries and times of the sparse form of exp(iνr) on an ellipse",
  async run({ count, repeats }) {
    const sizes = [1024, 4096].map((size) => Math.max(Math.ceil((size * count) / 1e6), 16));
    const runs = [1e-3, 1e-6].flatMap((eps) => sizes.map((size) => () => measure(size, eps)));
    const title = "The ellipse (1.5 cos t, sin t), with at least 4 points to a wavelength";
    return { tables: [{ title, rows: await alternate(runs, repeats) }], figures: [] };
  },
};
