/** Σ T(x_m, x_n) q_n: spread the charges on the splines, convolve by FFT, and evaluate (Cramer 1996, 3.17 to 3.19). */
import { wrap } from "@farfield/core/internal";
import { multiplyByComplex, smoothLength, transformInPlace } from "@farfield/linalg/internal";
import { adviseHugePages } from "@farfield/simd";
import { boundsAlong, byAxis, type Pair, type PlacedCloud, type Term } from "./cloud.js";
import { indexOf } from "./coefficients.js";
import type { Projection } from "./projection.js";

/** The periodic convolution with t, on a complex grid whose real parts are used. */
interface Convolution {
  readonly lengths: Pair;
  readonly spectrum: Float64Array;
  readonly grid: Float64Array;
}

/** The patches of a level have few shapes, and share their convolutions. */
const convolutions = new WeakMap<Projection, Map<string, Convolution>>();

function makeConvolution(projection: Projection, lengths: Pair): Convolution {
  const [columns, rows] = lengths;
  const table = projection.coefficients(byAxis((axis) => lengths[axis] >> 1));
  const [spectrum, grid] = byAxis(() => adviseHugePages(new Float64Array(2 * columns * rows)));
  for (let j = 0; j < rows; j++) {
    const row = indexOf(table, 0, 2 * j > rows ? j - rows : j);
    for (let i = 0; i < columns; i++) {
      spectrum[2 * (j * columns + i)] = table.values[row + (2 * i > columns ? i - columns : i)];
    }
  }
  transformInPlace(spectrum, [rows, columns], false);
  return { lengths, spectrum, grid };
}

function convolutionFor(projection: Projection, lengths: Pair): Convolution {
  const byLengths = convolutions.get(projection) ?? new Map<string, Convolution>();
  const found = byLengths.get(lengths.join()) ?? makeConvolution(projection, lengths);
  convolutions.set(projection, byLengths.set(lengths.join(), found));
  return found;
}

function convolve({ lengths: [columns, rows], spectrum, grid }: Convolution): void {
  transformInPlace(grid, [rows, columns], false);
  transformInPlace(multiplyByComplex(grid, spectrum), [rows, columns], true);
}

/** A cloud, with the index in the grid of each point's first spline. */
interface Footprint {
  readonly ids: Int32Array;
  readonly firsts: Pair<Int32Array>;
  readonly weights: Pair<Float64Array>;
  readonly orders: Pair;
}

function spread({ ids, firsts, weights, orders }: Footprint, charges: Float64Array, to: Convolution): void {
  const { grid } = to;
  const [[columns, rows], [width, height], [alongX, alongY]] = [to.lengths, orders, weights];
  grid.fill(0);
  for (let p = 0; p < ids.length; p++) {
    for (let b = 0; b < height; b++) {
      const row = ((firsts[1][p] + b) % rows) * columns;
      const share = charges[ids[p]] * alongY[p * height + b];
      for (let a = 0, i = firsts[0][p]; a < width; a++, i = i + 1 === columns ? 0 : i + 1) {
        grid[2 * (row + i)] += share * alongX[p * width + a];
      }
    }
  }
}

function collect(
  { ids, firsts, weights, orders }: Footprint,
  from: Convolution,
  sign: number,
  to: Float64Array,
): void {
  const { grid } = from;
  const [[columns, rows], [width, height], [alongX, alongY]] = [from.lengths, orders, weights];
  for (let p = 0; p < ids.length; p++) {
    let sum = 0;
    for (let b = 0; b < height; b++) {
      const row = ((firsts[1][p] + b) % rows) * columns;
      let ofRow = 0;
      for (let a = 0, i = firsts[0][p]; a < width; a++, i = i + 1 === columns ? 0 : i + 1) {
        ofRow += grid[2 * (row + i)] * alongX[p * width + a];
      }
      sum += ofRow * alongY[p * height + b];
    }
    to[ids[p]] += sign * sum;
  }
}

/** A length at which no two of the points' splines meet around the period. */
function paddedLength({ spacing, orders }: Projection, clouds: readonly PlacedCloud[], axis: number): number {
  const [low, high] = boundsAlong(clouds, axis);
  const splines = Math.floor(high / spacing[axis]) - Math.floor(low / spacing[axis]) + orders[axis];
  return smoothLength(2 * splines - 1);
}

export interface GridSumOptions {
  /** -1 takes the sum away. */
  readonly sign?: 1 | -1;
  /** The cells in a period. Without them, the sum is free. */
  readonly cells?: Pair;
}

/** O(order^dim) for each point, and two FFTs. */
export function gridSum(
  projection: Projection,
  targets: PlacedCloud,
  sources: PlacedCloud,
  { sign = 1, cells }: GridSumOptions,
): Term {
  const lengths = cells ?? byAxis((axis) => paddedLength(projection, [targets, sources], axis));
  const convolution = convolutionFor(projection, lengths);
  const [to, from] = [targets, sources].map(({ ids, weights, cells: own }) => {
    const firsts = byAxis((axis) => ids.map((_, p) => wrap(own[axis][p], lengths[axis])));
    return { ids, weights, orders: projection.orders, firsts };
  });
  return (charges, potentials) => {
    spread(from, charges, convolution);
    convolve(convolution);
    collect(to, convolution, sign, potentials);
  };
}
