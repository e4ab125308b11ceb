// Loops over plain vectors, with no checks. Complex ones interleave their real and imaginary parts.
import { adviseHugePages } from "@farfield/simd";

/** Zeros for `count` complex numbers. */
export function complexZeros(count: number): Float64Array {
  return adviseHugePages(new Float64Array(2 * count));
}

/** Real numbers as complex ones. */
export function toComplexVector(real: Float64Array): Float64Array {
  const interleaved = complexZeros(real.length);
  for (let i = 0; i < real.length; i++) interleaved[2 * i] = real[i];
  return interleaved;
}

/** The index of the first NaN or infinity, or -1. */
export function firstNotFinite(x: Float64Array): number {
  for (let i = 0; i < x.length; i++) if (!Number.isFinite(x[i])) return i;
  return -1;
}

/** Σ xᵢyᵢ. For complex vectors that is the real part of xᴴy. */
export function dot(x: Float64Array, y: Float64Array): number {
  // Two sums, so that each addition need not wait for the last.
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < x.length; i += 2) {
    even += x[i] * y[i];
    odd += x[i + 1] * y[i + 1];
  }
  if (i < x.length) even += x[i] * y[i];
  return even + odd;
}

/** The imaginary part of xᴴy. */
export function imaginaryDot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i += 2) sum += x[i] * y[i + 1] - x[i + 1] * y[i];
  return sum;
}

/** The largest modulus, or NaN if there is one. */
export function maxNorm(x: Float64Array, complex = false): number {
  let largest = 0;
  if (complex) for (let i = 0; i < x.length; i += 2) largest = Math.max(largest, modulus(x[i], x[i + 1]));
  else for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  return largest;
}

/** Whether a sum of squares has lost nothing to overflow or underflow. */
function isSafe(squares: number): boolean {
  return squares > 1e-280 && squares < Infinity;
}

/** |a + ib|. `Math.hypot` alone is several times slower. */
export function modulus(a: number, b: number): number {
  const squares = a * a + b * b;
  return isSafe(squares) ? Math.sqrt(squares) : Math.hypot(a, b);
}

/** The l2 norm of a real or complex vector, at any scale. */
export function norm2(x: Float64Array): number {
  const squares = dot(x, x);
  if (isSafe(squares)) return Math.sqrt(squares);
  const largest = maxNorm(x);
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  let scaled = 0;
  for (let i = 0; i < x.length; i++) scaled += (x[i] / largest) ** 2;
  return largest * Math.sqrt(scaled);
}

/** y ← y + ax. */
export function addScaled(y: Float64Array, a: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += a * x[i];
}

/** y ← y + (a + ib)x, for complex vectors. */
export function addComplexScaled(y: Float64Array, a: number, b: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i += 2) {
    y[i] += a * x[i] - b * x[i + 1];
    y[i + 1] += a * x[i + 1] + b * x[i];
  }
}

/** y ← ax + by. */
export function combine(y: Float64Array, a: number, x: Float64Array, b: number): void {
  for (let i = 0; i < y.length; i++) y[i] = a * x[i] + b * y[i];
}

/** y ← x / divisor, where the divisor may be too small to have a reciprocal. */
export function divideInto(y: Float64Array, x: Float64Array, divisor: number): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] = x[i] / divisor;
  return y;
}

/** toᵢ ← toᵢ · factorsᵢ. */
export function multiplyBy(to: Float64Array, factors: Float64Array): Float64Array {
  for (let i = 0; i < to.length; i++) to[i] *= factors[i];
  return to;
}

/** to ← factor · to. */
export function scaleBy(to: Float64Array, factor: number): Float64Array {
  for (let i = 0; i < to.length; i++) to[i] *= factor;
  return to;
}

export function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

/** xᵢ ← xᵢyᵢ, for complex vectors. */
export function multiplyByComplex(x: Float64Array, y: Float64Array): Float64Array {
  for (let at = 0; at < x.length; at += 2) {
    const re = x[at] * y[at] - x[at + 1] * y[at + 1];
    x[at + 1] = x[at] * y[at + 1] + x[at + 1] * y[at];
    x[at] = re;
  }
  return x;
}
