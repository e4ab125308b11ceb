import type { Numbers } from "@farfield/core";
import {
  checkFinite,
  checkInteger,
  checkOptions,
  invalidArgument,
  toFloat64,
  toValues,
} from "@farfield/core/internal";
import type { Basis } from "../operators/operator.js";
import { buildCells, type Cells } from "./cells.js";

export interface AlpertBasisOptions {
  /** The vanishing moments k, from 1 to 32. The default is 8. */
  readonly moments?: number;
  /** A positive p for each point. The wavelets are then orthogonal to √p times the polynomials. */
  readonly weights?: Numbers;
}

export interface AlpertBasis extends Basis {
  /** As asked for, or the number of points if that is less. */
  readonly moments: number;
}

export const MAX_MOMENTS = 32;

const cellsOfBases = new WeakMap<object, Cells>();

export function cellsOf(name: string, basis: AlpertBasis): Cells {
  const cells = cellsOfBases.get(basis);
  if (!cells) throw invalidArgument(name, basis, "a basis from alpertBasis");
  return cells;
}

function ascendingOrder(points: Float64Array): Int32Array {
  const order = Int32Array.from(points.keys()).sort((i, j) => points[i] - points[j] || i - j);
  for (let i = 1; i < order.length; i++) {
    if (points[order[i]] === points[order[i - 1]]) {
      const expected = `distinct points, but points[${order[i - 1]}] is the same`;
      throw invalidArgument(`points[${order[i]}]`, points[order[i]], expected);
    }
  }
  return order;
}

/** √p, in ascending order of the points. */
function scalesOf(weights: Numbers | undefined, order: Int32Array): Float64Array {
  if (weights === undefined) return new Float64Array(order.length).fill(1);
  const p = toValues("weights", weights, order.length);
  const bad = p.findIndex((weight) => weight <= 0);
  if (bad >= 0) throw invalidArgument(`weights[${bad}]`, p[bad], "a positive number");
  return Float64Array.from(order, (i) => Math.sqrt(p[i]));
}

/** Where a cell's inputs start in a work array: the scaling coefficients of cell c at ck, and then the samples. */
function inputStart({ k, leaves, leafStarts }: Cells, cell: number): number {
  return cell < leaves ? 2 * cell * k : 2 * leaves * k + leafStarts[cell - leaves];
}

function forward(cells: Cells, samples: Float64Array): Float64Array {
  const { k, order, leaves, rotations, waveletStarts } = cells;
  const n = order.length;
  const work = new Float64Array(2 * leaves * k + n);
  const coefficients = new Float64Array(n);
  for (let i = 0; i < n; i++) work[2 * leaves * k + i] = samples[order[i]];
  for (let cell = 2 * leaves - 1; cell >= 1; cell--) {
    const { data, rows: m } = rotations[cell];
    const start = inputStart(cells, cell);
    for (let j = 0; j < m; j++) {
      let sum = 0;
      for (let i = 0; i < m; i++) sum += data[i + j * m] * work[start + i];
      if (j < k) work[cell * k + j] = sum;
      else coefficients[waveletStarts[cell] + j - k] = sum;
    }
  }
  coefficients.set(work.subarray(k, 2 * k), n - k);
  return coefficients;
}

function inverse(cells: Cells, coefficients: Float64Array): Float64Array {
  const { k, order, leaves, rotations, waveletStarts } = cells;
  const n = order.length;
  const work = new Float64Array(2 * leaves * k + n);
  work.set(coefficients.subarray(n - k), k);
  for (let cell = 1; cell < 2 * leaves; cell++) {
    const { data, rows: m } = rotations[cell];
    const start = inputStart(cells, cell);
    for (let j = 0; j < m; j++) {
      const coefficient = j < k ? work[cell * k + j] : coefficients[waveletStarts[cell] + j - k];
      for (let i = 0; i < m; i++) work[start + i] += data[i + j * m] * coefficient;
    }
  }
  const samples = new Float64Array(n);
  for (let i = 0; i < n; i++) samples[order[i]] = work[2 * leaves * k + i];
  return samples;
}

/**
 * The orthonormal basis of Alpert, Beylkin, Coifman and Rokhlin (1990) on any n distinct points of a line, in any
 * order. All but its last k vectors are orthogonal to the polynomials of degree below k. Coefficients run from the
 * finest level to the coarsest, and from left to right in each. Building costs O(nk²), and a transform O(nk).
 */
export function alpertBasis(points: Numbers, options: AlpertBasisOptions = {}): AlpertBasis {
  checkOptions("options", options, ["moments", "weights"]);
  const x = toFloat64("points", points);
  const size = checkInteger("the length of points", x.length, 1);
  checkFinite("points", x);
  const moments = Math.min(checkInteger("moments", options.moments ?? 8, 1, MAX_MOMENTS), size);
  const order = ascendingOrder(x);
  const sorted = Float64Array.from(order, (i) => x[i]);
  const cells = buildCells(sorted, order, scalesOf(options.weights, order), moments);
  const basis: AlpertBasis = {
    size,
    moments,
    forward: (samples) => forward(cells, toValues("samples", samples, size)),
    inverse: (coefficients) => inverse(cells, toValues("coefficients", coefficients, size)),
  };
  cellsOfBases.set(basis, cells);
  return basis;
}
