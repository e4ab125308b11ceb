import { gaussLegendre } from "@farfield/quadrature";
import type { Benchmark } from "../harness/benchmark.js";
import { alternate, timed } from "../harness/statistics.js";

export const legendre: Benchmark = {
  name: "legendre",
  summary: "the time of a Gauss-Legendre rule with ten times the nodes",
  async run({ count, repeats }) {
    const sizes = [Math.ceil(count / 10), count];
    // Compiling would otherwise count against the small rule, and flatter the ratio.
    for (const n of sizes) gaussLegendre(n);
    const runs = await alternate(
      sizes.map((n) => () => timed(() => gaussLegendre(n))),
      repeats,
    );
    const rows = runs.map(({ seconds, result: { nodes, weights } }, i) => ({
      nodes: sizes[i],
      seconds,
      "ns a node": (1e9 * seconds) / sizes[i],
      "error in ∫ cos 1000x": Math.abs(
        weights.reduce((sum, w, j) => sum + w * Math.cos(1000 * nodes[j]), 0) - Math.sin(1000) / 500,
      ),
    }));
    return {
      tables: [{ title: "Gauss-Legendre rules", rows }],
      figures: [{ name: "growth in time", value: runs[1].seconds / runs[0].seconds, atMost: 15 }],
    };
  },
};
