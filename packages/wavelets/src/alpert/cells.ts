/**
 * The binary tree of cells behind Alpert's basis, with the orthogonal matrix of each (Alpert, Beylkin, Coifman and
 * Rokhlin 1990, sections 2.2 and 4.1). The root is cell 1, and the children of c are 2c and 2c + 1.
 */
import {
  block,
  formQ,
  householderQr,
  keepTriangle,
  placeOf,
  product,
  zeros,
  type Dense,
} from "@farfield/linalg/internal";

export interface Cells {
  /** The number of vanishing moments, and of scaling functions in a cell. */
  readonly k: number;
  /** Ascending. */
  readonly points: Float64Array;
  /** The caller's index of each of those points. */
  readonly order: Int32Array;
  /** The number of leaves, which is also the first leaf. */
  readonly leaves: number;
  /** Cell `leaves + i` holds the points from `leafStarts[i]` up to `leafStarts[i + 1]`. */
  readonly leafStarts: Int32Array;
  /**
   * The columns of a cell's matrix are its k scaling functions and then its wavelets. The rows are a leaf's points,
   * or the scaling functions of the two children.
   */
  readonly rotations: readonly Dense[];
  /** The place of each cell's first wavelet among the coefficients. The root's scaling functions come last. */
  readonly waveletStarts: Int32Array;
}

/** The interval that is mapped to [-1, 1] for a cell's moments, and the k × 2k moments of its scaling functions. */
interface Summary {
  readonly low: number;
  readonly high: number;
  readonly moments: Dense;
}

/** Deals n points evenly to a power of two of leaves. Each gets k to 2k, unless there are fewer than k in all. */
export function splitIntoLeaves(n: number, k: number): Int32Array {
  let leaves = 1;
  while (n > 2 * k * leaves) leaves *= 2;
  return Int32Array.from({ length: leaves + 1 }, (_, i) => Math.floor((i * n) / leaves));
}

/** Where x lies when [low, high] is mapped to [-1, 1]. The halves keep the widest intervals from overflowing. */
function rescale(x: number, low: number, high: number): number {
  const halfWidth = high / 2 - low / 2;
  return halfWidth === 0 ? 0 : 2 * ((x / 2 - low / 2) / halfWidth) - 1;
}

/** Eq. 21, with Chebyshev polynomials for the powers: they span the same spaces, and stay well conditioned. */
function leafMoments(points: Float64Array, scales: Float64Array, count: number): Dense {
  const m = points.length;
  const moments = zeros(m, count, false);
  const { data } = moments;
  for (let i = 0; i < m; i++) {
    const x = rescale(points[i], points[0], points[m - 1]);
    data[i] = scales[i];
    data[i + m] = scales[i] * x;
    for (let q = 2; q < count; q++) data[i + q * m] = 2 * x * data[i + (q - 1) * m] - data[i + (q - 2) * m];
  }
  return moments;
}

/** The shift of eq. 16. Column q holds the Chebyshev coefficients of T_q(y), where y goes from `from` to `to`. */
function fillShift({ data, rows: n }: Dense, from: number, to: number): void {
  const slope = (to - from) / 2;
  const middle = (to + from) / 2;
  data.fill(0);
  data[0] = 1;
  data[n] = middle;
  data[n + 1] = slope;
  for (let q = 2; q < n; q++) {
    for (let p = 0; p < q; p++) {
      const last = data[p + (q - 1) * n];
      data[p + q * n] += 2 * middle * last - data[p + (q - 2) * n];
      data[p + 1 + q * n] += slope * last;
      data[Math.abs(p - 1) + q * n] += slope * last;
    }
  }
}

/** Eq. 22. `shift` is room for a 2k × 2k matrix. */
function parentMoments(children: readonly Summary[], shift: Dense): Dense {
  const k = shift.rows / 2;
  const [{ low }, { high }] = children;
  const moments = zeros(2 * k, 2 * k, false);
  children.forEach((child, side) => {
    fillShift(shift, rescale(child.low, low, high), rescale(child.high, low, high));
    product(block(moments, side * k, 0, k, 2 * k), child.moments, shift);
  });
  return moments;
}

/**
 * Eq. 20: returns Q of M = QR, and leaves R in M. Reflections keep Q orthogonal even where clustered points make M
 * singular to working precision. The signs are those of Gram-Schmidt.
 */
function orthogonalize(moments: Dense): Dense {
  const m = moments.rows;
  householderQr(moments);
  const q = formQ(block(moments, 0, 0, m, m));
  keepTriangle(moments, { triangle: "upper" });
  for (let j = 0; j < m; j++) {
    if (moments.data[placeOf(moments, j, j)] >= 0) continue;
    for (let i = 0; i < m; i++) q.data[i + j * m] *= -1;
    for (let column = j; column < moments.columns; column++) moments.data[j + column * m] *= -1;
  }
  return q;
}

/** Steps 1 to 3, in O(nk²). The wavelets are orthogonal to `scales` times each polynomial of degree below k ≤ n. */
export function buildCells(points: Float64Array, order: Int32Array, scales: Float64Array, k: number): Cells {
  const leafStarts = splitIntoLeaves(points.length, k);
  const leaves = leafStarts.length - 1;
  const rotations = new Array<Dense>(2 * leaves);
  const shift = zeros(2 * k, 2 * k, false);

  function finish(cell: number, low: number, high: number, moments: Dense): Summary {
    rotations[cell] = orthogonalize(moments);
    return { low, high, moments: block(moments, 0, 0, k, 2 * k) };
  }
  function build(cell: number): Summary {
    if (cell < leaves) {
      const children = [build(2 * cell), build(2 * cell + 1)];
      return finish(cell, children[0].low, children[1].high, parentMoments(children, shift));
    }
    const [start, end] = [leafStarts[cell - leaves], leafStarts[cell - leaves + 1]];
    const moments = leafMoments(points.subarray(start, end), scales.subarray(start, end), 2 * k);
    return finish(cell, points[start], points[end - 1], moments);
  }
  build(1);

  const waveletStarts = new Int32Array(2 * leaves);
  for (let first = leaves, start = 0; first >= 1; first >>= 1) {
    for (let cell = first; cell < 2 * first; cell++) {
      waveletStarts[cell] = start;
      start += rotations[cell].rows - k;
    }
  }
  return { k, points, order, leaves, leafStarts, rotations, waveletStarts };
}
