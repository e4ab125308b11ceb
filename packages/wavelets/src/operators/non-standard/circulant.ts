/** Circulant matrices, stored as their significant diagonals. */
import { wrap } from "@farfield/core/internal";
import { fft, ifft } from "@farfield/linalg";
import { multiplyByComplex } from "@farfield/linalg/internal";
import { loops, MAX_TAPS } from "@farfield/simd";

/** y_t = Σ_i weights_i x_{t + shifts_i}, where indices and shifts run from 0 to the period less 1. */
export interface Circulant {
  readonly period: number;
  readonly shifts: Int32Array;
  readonly weights: Float64Array;
}

/** With more diagonals than this, Fourier transforms are quicker than summing them. */
const MOST_SUMMED = 2048;

/** The circulant with this first column, less the entries of at most the threshold's magnitude. */
export function circulantOf(column: Float64Array, threshold: number): Circulant {
  const period = column.length;
  const kept: number[] = [];
  for (let l = 0; l < period; l++) if (Math.abs(column[l]) > threshold) kept.push(l);
  const shifts = Int32Array.from(kept, (l) => wrap(-l, period));
  return { period, shifts, weights: Float64Array.from(kept, (l) => column[l]) };
}

function firstColumn({ period, shifts, weights }: Circulant): Float64Array {
  const column = new Float64Array(period);
  shifts.forEach((shift, i) => (column[wrap(-shift, period)] += weights[i]));
  return column;
}

function addByFourier(circulant: Circulant, x: Float64Array, y: Float64Array): void {
  const symbol = fft(firstColumn(circulant), { real: true });
  const image = ifft(multiplyByComplex(fft(x, { real: true }), symbol));
  for (let t = 0; t < y.length; t++) y[t] += image[2 * t];
}

/** y += Cx, for separate vectors. */
export function addCirculantProduct(circulant: Circulant, x: Float64Array, y: Float64Array): void {
  if (circulant.weights.length > MOST_SUMMED) return addByFourier(circulant, x, y);
  for (let first = 0; first < circulant.weights.length; first += MAX_TAPS) {
    const shifts = circulant.shifts.subarray(first, first + MAX_TAPS);
    const weights = circulant.weights.subarray(first, first + MAX_TAPS);
    loops().sumShifts({ from: x, to: y, lines: 1, shifts, weights, accumulate: true });
  }
}
