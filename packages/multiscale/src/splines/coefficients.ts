/**
 * The t_n of a kernel's projection T(x, y) = Σ t_{k-l} β(x/h - k) β(y/h - l) on splines. Cramer (1996, 2.100) takes them
 * from a series in the kernel's derivatives. The same series in central differences needs only its values.
 */
import { memoize } from "@farfield/core/internal";
import { bSpline } from "@farfield/wavelets";
import { byAxis, type Pair, type Splines } from "./cloud.js";

/** K at a displacement. It is finite everywhere: at 0, a singular kernel gives 0. */
export type PlaneKernel = (x: number, y: number) => number;

/** Values for the offsets n with |n| ≤ `reach` along each axis, row after row. */
export interface OffsetTable {
  readonly reach: Pair;
  readonly values: Float64Array;
}

/** The first terms of the product of two power series. */
function times(a: readonly number[], b: readonly number[]): number[] {
  return a.map((_, k) => a.slice(0, k + 1).reduce((sum, term, i) => sum + term * (b[k - i] ?? 0), 0));
}

/** 1/b² in powers of s = 2 - 2 cos ξ, where b(ξ) = Σ β(k) cos kξ is what sampling a spline does to a wave. */
const deconvolutionSeries = memoize(8, (order: number) => {
  const spline = bSpline(order - 1);
  const b = new Array<number>(order).fill(0);
  // cos kξ as a polynomial in s, by Chebyshev's recurrence.
  let [previous, cosine] = [b.map((_, k) => [1, -0.5][k] ?? 0), b.map((_, k): number => (k === 0 ? 1 : 0))];
  for (let k = 0; k < order / 2; k++) {
    cosine.forEach((term, i) => (b[i] += (k === 0 ? 1 : 2) * spline(k) * term));
    [previous, cosine] = [cosine, times(cosine, [2, -1]).map((term, i) => term - previous[i])];
  }
  const square = times(b, b);
  const series = [1];
  for (let k = 1; k < order; k++)
    series.push(-series.reduce((sum, term, i) => sum + term * square[k - i], 0));
  return series;
});

/**
 * Σ c_k (-δ²)^k of the values, along the axis with this stride. It is wrong within k places of the axis' ends. In Horner's
 * form the rounding errors are differenced too, and so are rough, and the splines smooth them away.
 */
function applySeries(series: readonly number[], values: Float64Array, stride: number): Float64Array {
  let [sum, next] = [new Float64Array(values.length), new Float64Array(values.length)];
  for (const term of series.toReversed()) {
    for (let p = stride; p < values.length - stride; p++) {
      next[p] = term * values[p] + (sum[p] - sum[p - stride] + (sum[p] - sum[p + stride]));
    }
    [sum, next] = [next, sum];
  }
  return sum;
}

export function projectKernel(kernel: PlaneKernel, { spacing, orders }: Splines, reach: Pair): OffsetTable {
  const margin = byAxis((axis) => (orders[axis] === 1 ? 0 : orders[axis]));
  const [columns, rows] = byAxis((axis) => 2 * (reach[axis] + margin[axis]) + 1);
  let samples: Float64Array = new Float64Array(columns * rows);
  for (let j = 0; j < rows; j++) {
    const y = (j - (rows - 1) / 2) * spacing[1];
    for (let i = 0; i < columns; i++)
      samples[j * columns + i] = kernel((i - (columns - 1) / 2) * spacing[0], y);
  }
  samples = applySeries(deconvolutionSeries(orders[0]), samples, 1);
  if (orders[1] > 1) samples = applySeries(deconvolutionSeries(orders[1]), samples, columns);

  const [width, height] = byAxis((axis) => 2 * reach[axis] + 1);
  const values = new Float64Array(width * height);
  for (let j = 0; j < height; j++) {
    const start = (j + margin[1]) * columns + margin[0];
    values.set(samples.subarray(start, start + width), j * width);
  }
  return { reach, values };
}

export function indexOf({ reach }: OffsetTable, i: number, j: number): number {
  return (j + reach[1]) * (2 * reach[0] + 1) + i + reach[0];
}
