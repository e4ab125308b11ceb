// The Gauss rule of any three-term recurrence, in O(n²). The nodes are the eigenvalues of its matrix (Golub and
// Welsch 1969). Eigenvectors would give small weights only to an absolute accuracy, so the recurrence gives those.
import { dd, timesPowerOfTwo, type DoubleDouble } from "@farfield/special/internal";
import { emptyRule, type Interval, type Rule } from "../rule.js";

/** Orthonormal polynomials with x p_k = b_k p_(k-1) + a_k p_k + b_(k+1) p_(k+1). */
export interface Recurrence {
  /** The integral of the weight function. */
  readonly mass: number;
  /** a_k. */
  readonly diagonal: (k: number) => DoubleDouble;
  /** b_k², for k >= 1. */
  readonly squaredCoupling: (k: number) => DoubleDouble;
}

/** One implicit QR step with Wilkinson's shift, on the rows `first` to `last` of a symmetric tridiagonal matrix. */
function chaseBulge(a: Float64Array, b: Float64Array, first: number, last: number): void {
  const gap = (a[last - 1] - a[last]) / 2;
  const shift = a[last] - b[last] ** 2 / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, b[last]));
  let lead = a[first] - shift;
  let bulge = b[first + 1];
  for (let k = first; k < last; k++) {
    const length = Math.sqrt(lead * lead + bulge * bulge);
    const c = lead / length;
    const s = bulge / length;
    const mixed = s * (a[k + 1] - a[k]) + 2 * c * b[k + 1];
    a[k] += s * mixed;
    a[k + 1] -= s * mixed;
    if (k > first) b[k] = length;
    lead = b[k + 1] = c * mixed - b[k + 1];
    if (k + 1 === last) return;
    bulge = s * b[k + 2];
    b[k + 2] *= c;
  }
}

/** Ascending. b[k] joins the rows k - 1 and k, and b[0] is 0. Both arrays are spoilt. */
function eigenvalues(a: Float64Array, b: Float64Array): Float64Array {
  const negligible = Number.EPSILON * a.reduce((most, x, k) => Math.max(most, Math.abs(x) + b[k]), 0);
  for (let last = a.length - 1; last > 0; last--) {
    while (Math.abs(b[last]) > negligible) {
      let first = last - 1;
      while (Math.abs(b[first]) > negligible) first--;
      chaseBulge(a, b, first, last);
    }
  }
  return a.sort();
}

const RESCALE_BITS = 300;
const LARGE = 2 ** RESCALE_BITS;

/** Newton's step towards a zero of p_n, and the weight mass / Σ_(k<n) p_k(x)² that a node at x would have. */
function climb(
  { a, b, mass }: { a: readonly DoubleDouble[]; b: readonly DoubleDouble[]; mass: number },
  x: DoubleDouble,
): { step: number; weight: number } {
  let [below, value, squares] = [dd.from(0), dd.from(1), dd.from(0)];
  let [slopeBelow, slope, exponent] = [0, 0, 0];
  for (let k = 0; k < a.length; k++) {
    squares = dd.add(squares, dd.multiply(value, value));
    const shifted = dd.subtract(x, a[k]);
    const above = dd.divide(dd.subtract(dd.multiply(shifted, value), dd.multiply(b[k], below)), b[k + 1]);
    const slopeAbove = (value.hi + shifted.hi * slope - b[k].hi * slopeBelow) / b[k + 1].hi;
    below = value;
    value = above;
    slopeBelow = slope;
    slope = slopeAbove;
    if (Math.abs(value.hi) < LARGE) continue;
    below = dd.times(below, 1 / LARGE);
    value = dd.times(value, 1 / LARGE);
    squares = dd.times(squares, 1 / LARGE ** 2);
    slopeBelow /= LARGE;
    slope /= LARGE;
    exponent -= 2 * RESCALE_BITS;
  }
  return { step: value.hi / slope, weight: timesPowerOfTwo(mass / squares.hi, exponent) };
}

/** Two passes suffice unless a node is far nearer to an end than the eigenvalues' error. */
const MOST_PASSES = 6;

/** The nodes are moved from [-1, 1] to the interval before they are rounded, so those near an end at 0 keep their digits. */
export function gaussFromRecurrence(
  n: number,
  { mass, diagonal, squaredCoupling }: Recurrence,
  [low, high]: Interval = [-1, 1],
): Rule {
  const [middle, half] = [dd.sum(high / 2, low / 2), dd.sum(high / 2, -low / 2)];
  const place = (x: DoubleDouble): number => dd.add(middle, dd.multiply(half, x)).hi;
  const a = Array.from({ length: n }, (_, k) => diagonal(k));
  const b = Array.from({ length: n + 1 }, (_, k) => (k === 0 ? dd.from(0) : dd.sqrt(squaredCoupling(k))));
  const rounded = (values: readonly DoubleDouble[]): Float64Array =>
    Float64Array.from(values, ({ hi }) => hi);
  const guesses = eigenvalues(rounded(a), rounded(b));
  const isSymmetric = a.every(({ hi }) => hi === 0);
  const rule = emptyRule(n);
  for (let i = isSymmetric ? n >> 1 : 0; i < n; i++) {
    let x = dd.from(isSymmetric && 2 * i + 1 === n ? 0 : guesses[i]);
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const { step, weight } = climb({ a, b, mass }, x);
      x = dd.plus(x, -step);
      rule.weights[i] = weight;
      if (Math.abs(step) <= 1e-25 * Math.abs(x.hi)) break;
    }
    if (isSymmetric) {
      rule.nodes[n - 1 - i] = place(dd.negate(x));
      rule.weights[n - 1 - i] = rule.weights[i];
    }
    rule.nodes[i] = place(x);
  }
  return rule;
}
