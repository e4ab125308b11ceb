/** The time of applying operators in wavelet bases, as the grid grows. */
import { seededRandom } from "@farfield/core/internal";
import {
  convolution,
  derivative,
  fractionalDerivative,
  hilbertTransform,
  integerShift,
  nonStandardForm,
  pseudodifferential,
  singularOperator,
  type Operator,
} from "@farfield/wavelets";
import { buildColumns } from "@farfield/wavelets/internal";
import { chosenNames, type Benchmark, type Figure } from "../harness/benchmark.js";
import { alternate, timed } from "../harness/statistics.js";
import type { Cell } from "../harness/table.js";

const circle = (size: number): { wavelet: string; size: number; spacing: number } => ({
  wavelet: "db8",
  size,
  spacing: (2 * Math.PI) / size,
});

/** (2 + sin x) times a forward difference. */
function advection(size: number): Operator {
  const matrix = buildColumns(size, size, 0, (builder, j) => {
    const before = (j + size - 1) % size;
    builder.add(j, -2 - Math.sin((2 * Math.PI * j) / size));
    builder.add(before, 2 + Math.sin((2 * Math.PI * before) / size));
  });
  return nonStandardForm(matrix, { wavelet: "db2" });
}

const operators: Readonly<Record<string, (size: number) => Operator>> = {
  derivative: (size) => derivative({ ...circle(size), order: 2 }),
  shift: (size) => integerShift({ wavelet: "db8", size, shift: 37 }),
  hilbert: (size) => hilbertTransform(circle(size)),
  fractional: (size) => fractionalDerivative({ ...circle(size), order: 0.5 }),
  causal: (size) => fractionalDerivative({ ...circle(size), order: -0.5, boundary: "zero" }),
  hypersingular: (size) => singularOperator({ ...circle(size), power: 2 }),
  logarithm: (size) =>
    convolution({ ...circle(size), kernel: (x) => Math.log(Math.abs(2 * Math.sin(x / 2))) }),
  symbol: (size) => {
    const symbol = (x: number, xi: number): number => Math.sqrt(1 + (2 + Math.sin(x)) * xi * xi);
    return pseudodifferential({ ...circle(size), symbol, eps: 1e-6 });
  },
  banded: advection,
  standard: (size) => derivative({ wavelet: "db2", size }).toStandardForm({ threshold: 1e-2 }),
};

/** Each run applies the operator to this many points in all, so that the short grid is timed as long as the long one. */
function runner(operator: Operator, points: number): () => { seconds: number } {
  const random = seededRandom(1);
  const x = new Float64Array(operator.size).map(() => random() - 0.5);
  operator.apply(x);
  return () =>
    timed(() => {
      for (let done = 0; done < points; done += operator.size) operator.apply(x);
    });
}

export const waveletOperators: Benchmark = {
  name: "wavelet-operators",
  summary: `time per point at the power of 2 nearest to -n, and at a sixteenth of it (cases: ${Object.keys(operators).join(", ")})`,
  async run({ count, repeats, only }) {
    const long = 2 ** Math.max(8, Math.round(Math.log2(count)));
    const sizes = [long / 16, long];
    const rows: Record<string, Cell>[] = [];
    const figures: Figure[] = [];
    for (const name of chosenNames(Object.keys(operators), { only })) {
      const built = sizes.map((size) => timed(() => operators[name](size)));
      const runs = await alternate(
        built.map(({ result }) => runner(result, long)),
        3 * repeats,
      );
      built.forEach(({ result, seconds }, i) => {
        const perPoint = (1e9 * runs[i].seconds) / long;
        rows.push({
          operator: name,
          points: sizes[i],
          entries: result.entryCount,
          "set-up seconds": seconds,
          "ns a point": perPoint,
        });
      });
      figures.push({
        name: `growth of time per point, ${name}`,
        value: runs[1].seconds / runs[0].seconds,
        atMost: 1.5,
      });
    }
    return { tables: [{ title: "Operators in wavelet bases, one thread", rows }], figures };
  },
};
