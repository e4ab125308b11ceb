import { runPass } from "./butterflies.js";

/** A pass costs in proportion to its radix. Beyond this one, Bluestein's convolution is cheaper. */
export const MAX_RADIX = 127;

export interface LineTransform {
  /** Complex tables of any number of blocks × n × `inner`. They may be the same array, unless there are `turns`. */
  readonly from: Float64Array;
  readonly to: Float64Array;
  readonly inner: number;
  /** exp(-2πi k / n) for k < n. No prime factor of n may exceed MAX_RADIX. */
  readonly roots: Float64Array;
  /**
   * Either empty, or ω^i for i < `inner`, where ω = exp(-2πi / (n inner)). Then there is one block, entry [k][i] of its
   * transform is multiplied by ω^(ki), and `to` gets the transpose: the first half of a transform of length n `inner`.
   */
  readonly turns: Float64Array;
  /** Use the conjugates of `roots` and `turns`. */
  readonly inverse: boolean;
  readonly scale: number;
}

function radixOf(n: number): number {
  if (n % 4 === 0) return 4;
  let radix = 2;
  while (n % radix !== 0) radix++;
  return radix;
}

/** Returns whichever of the two arrays ends with the transform of the first. */
function transformBlock(from: Float64Array, to: Float64Array, { roots, inner }: LineTransform): Float64Array {
  for (let count = roots.length / 2, done = 1; count > 1; [from, to] = [to, from]) {
    const radix = radixOf(count);
    count = (count / radix) | 0;
    runPass({ radix, count, run: 2 * inner * done, roots, step: 2 * done }, from, to);
    done *= radix;
  }
  return from;
}

function turnAndTranspose(
  from: Float64Array,
  to: Float64Array,
  { roots, turns, inner }: LineTransform,
): Float64Array {
  const n = roots.length / 2;
  for (let k = 0, at = 0; k < n; k++) {
    for (let i = 0; i < inner; i++, at += 2) {
      const coarse = 2 * Math.floor((k * i) / inner);
      const fine = 2 * ((k * i) % inner);
      const re = roots[coarse] * turns[fine] - roots[coarse + 1] * turns[fine + 1];
      const im = roots[coarse] * turns[fine + 1] + roots[coarse + 1] * turns[fine];
      to[2 * (i * n + k)] = from[at] * re - from[at + 1] * im;
      to[2 * (i * n + k) + 1] = from[at] * im + from[at + 1] * re;
    }
  }
  return to;
}

function copyScaled(from: Float64Array, to: Float64Array, scale: number, conjugate: boolean): void {
  for (let i = 0; i < from.length; i += 2) {
    to[i] = scale * from[i];
    to[i + 1] = scale * (conjugate ? 0 - from[i + 1] : from[i + 1]);
  }
}

/** to[b][k][i] = scale Σ_j from[b][j][i] exp(-2πi jk / n). */
export function transformLines(args: LineTransform): void {
  const { from, to, roots, inner, turns, inverse, scale } = args;
  const size = roots.length * inner;
  const first = new Float64Array(size);
  const second = new Float64Array(size);
  for (let at = 0; at < from.length; at += size) {
    copyScaled(from.subarray(at, at + size), first, 1, inverse);
    let result = transformBlock(first, second, args);
    if (turns.length > 0) result = turnAndTranspose(result, result === first ? second : first, args);
    copyScaled(result, to.subarray(at, at + size), scale, inverse);
  }
}
