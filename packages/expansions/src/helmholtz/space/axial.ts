// Translation in O(p³): rotate the shift onto the z axis, shift along it, and rotate back (Gumerov and Duraiswami
// 2003). These are the matrices, as the loop `sphericalShifts` takes them. A shift is in sides of the larger box.
// All rotations share one matrix, which swaps x and z, so each vector lane can take a pair of boxes of its own.
import { memoize } from "@farfield/core/internal";
import { loops, outgoingFactors, regularFactors, SWAP_PADDING } from "@farfield/simd";
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import { couplings } from "./waves.js";

/** From a child's centre to its parent's. */
const OCTANT_DISTANCE = Math.sqrt(3) / 4;

/**
 * The swap of x and z in degree n. Column k is an eigenvector of the turns about x, so its entries obey a recurrence
 * of three terms, which is stable from the last row up (Trapani and Navaza 2006).
 */
function swapOfDegree(n: number, matrix: Float64Array): void {
  const roots = Float64Array.from({ length: n + 1 }, (_, m) => Math.sqrt((n - m) * (n + m + 1)));
  let last = 2 * 0.5 ** n;
  for (let k = n; k >= 0; k--) {
    for (let m = n, entry = last, below = 0; m >= k; m--) {
      const norm = (m === 0 ? Math.SQRT1_2 : 1) * (k === 0 ? Math.SQRT1_2 : 1);
      matrix[m * (n + 1) + k] = matrix[k * (n + 1) + m] = norm * entry;
      const above = m > 0 ? (2 * k * entry - roots[m] * below) / roots[m - 1] : 0;
      below = entry;
      entry = above;
    }
    last *= Math.sqrt((n + k) / (n - k + 1));
  }
}

/** The swaps of a degree start with those of the lower ones, so a table serves all up to a multiple of this. */
const DEGREES_IN_A_STEP = 32;

const swapsUpTo = memoize(4, (degree: number): Float64Array => {
  const start = (n: number): number => (n * (n + 1) * (2 * n + 1)) / 6;
  const swaps = new Float64Array(start(degree + 1) + SWAP_PADDING);
  for (let n = 0; n <= degree; n++) swapOfDegree(n, swaps.subarray(start(n)));
  return swaps;
});

/** A shift along z, between expansions of two degrees. */
export interface AxialShift {
  readonly fromDegree: number;
  readonly toDegree: number;
  readonly axial: Float64Array;
}

/**
 * The coefficients T_nj in F_n^m(ρ + t z) = Σ T_nj Φ_j^m(ρ), where F is Φ or Ψ, for one m after another. Only those
 * with n ≥ j are found, for which the recurrence is stable. The others follow by symmetry.
 */
class Reexpansion {
  /** T_nj is the complex number `j * height + n`. */
  readonly table: Float64Array;
  readonly height: number;
  readonly w: Float64Array;
  readonly #width: number;
  readonly #distance: number;
  readonly #isOutgoing: boolean;
  readonly #radial: Float64Array;

  constructor(kappa: Complex, distance: number, isOutgoing: boolean, degrees: readonly [number, number]) {
    this.height = degrees[0] + degrees[1] + 1;
    this.#width = Math.min(...degrees) + 1;
    this.#distance = distance;
    this.#isOutgoing = isOutgoing;
    this.#radial = (isOutgoing ? outgoingFactors : regularFactors)(
      this.height,
      complex.times(kappa, distance),
    );
    this.w = couplings(kappa, this.height);
    this.table = new Float64Array(2 * this.height * this.#width);
  }

  fill(m: number): void {
    const roots = new Float64Array(this.height);
    for (let n = m; n < this.height; n++) roots[n] = Math.sqrt((n + m) * (n - m));
    this.#firstColumn(m);
    for (let j = m; j + 1 < this.#width; j++) this.#nextColumn(j, roots);
  }

  /** Both sides near the axis, where all terms but Φ_m^m vanish faster. */
  #firstColumn(m: number): void {
    const { table, height } = this;
    const [radial, t] = [this.#radial, this.#distance];
    const step = this.#isOutgoing ? 1 / t : t;
    for (let n = m, weight = this.#isOutgoing ? step ** (2 * m + 1) : 1; n < height - m; n++) {
      table[2 * (m * height + n)] = weight * radial[2 * n];
      table[2 * (m * height + n) + 1] = weight * radial[2 * n + 1];
      weight *= step * Math.sqrt((n + 1 + m) / (n + 1 - m));
    }
  }

  /** Both sides differentiated along z. Of the rows n − 1 and n + 1, one comes with a coupling, and one plain. */
  #nextColumn(j: number, roots: Float64Array): void {
    const { table, height, w } = this;
    const side = this.#isOutgoing ? -1 : 1;
    const back = 2 * height * Math.min(j, 1);
    const scale = 1 / roots[j + 1];
    const backRe = roots[j] * w[2 * j];
    const backIm = roots[j] * w[2 * j + 1];
    for (let n = j + 1; n < height - j - 1; n++) {
      const at = 2 * (j * height + n);
      const link = side > 0 ? n + 1 : n;
      const plain = side * roots[2 * n + 1 - link];
      const re = -side * roots[link] * w[2 * link];
      const im = -side * roots[link] * w[2 * link + 1];
      const other = at + 2 * side;
      const sumRe = plain * table[at - 2 * side] + re * table[other] - im * table[other + 1];
      const sumIm = plain * table[at - 2 * side + 1] + re * table[other + 1] + im * table[other];
      table[at + 2 * height] = scale * (sumRe + backRe * table[at - back] - backIm * table[at - back + 1]);
      table[at + 2 * height + 1] =
        scale * (sumIm + backRe * table[at - back + 1] + backIm * table[at - back]);
    }
  }
}

/** Fills the matrix for one m. Its entry (to, from) is the complex number `start + to * down + from`. */
type Filler = (m: number, axial: Float64Array, start: number, down: number) => void;

function axialShift(fromDegree: number, toDegree: number, fill: Filler): AxialShift {
  const starts = [0];
  for (let m = 0; m <= Math.min(fromDegree, toDegree); m++)
    starts.push(starts[m] + (fromDegree + 1 - m) * (toDegree + 1 - m));
  const axial = new Float64Array(2 * (starts.pop() as number));
  starts.forEach((start, m) => fill(m, axial, start - m * (fromDegree + 2 - m), fromDegree + 1 - m));
  return { fromDegree, toDegree, axial };
}

/** Multipole to local, for the target's centre at `distance` from the source's. Here T_jn = (−1)^(n+j) T_nj. */
export function multipoleToLocal(kappa: Complex, distance: number, degree: number): AxialShift {
  const reexpansion = new Reexpansion(kappa, distance, true, [degree, degree]);
  const { table, height } = reexpansion;
  return axialShift(degree, degree, (m, axial, start, down) => {
    reexpansion.fill(m);
    for (let j = m; j <= degree; j++) {
      for (let n = j, sign = 1; n <= degree; n++, sign = -sign) {
        for (let part = 0; part < 2; part++) {
          const entry = table[2 * (j * height + n) + part];
          axial[2 * (start + j * down + n) + part] = entry;
          axial[2 * (start + n * down + j) + part] = sign * entry;
        }
      }
    }
  });
}

/**
 * A child's multipole to its parent's, or the parent's local to the child's, which is half the transpose. `kappa` is
 * the parent's, and the direction is from the parent to the child. Here T_jn = T_nj (−w_(j+1)) ⋯ (−w_n).
 */
export function betweenLevels(kappa: Complex, parent: number, child: number, isUpward: boolean): AxialShift {
  const reexpansion = new Reexpansion(kappa, OCTANT_DISTANCE, false, [parent, child]);
  const { table, height, w } = reexpansion;
  const units = Float64Array.from({ length: child + 1 }, (_, j) => 0.5 ** (isUpward ? j : j + 1));
  return axialShift(isUpward ? child : parent, isUpward ? parent : child, (m, axial, start, down) => {
    function put(ofParent: number, ofChild: number, re: number, im: number): void {
      if (ofParent > parent || ofChild > child) return;
      const at = 2 * (start + (isUpward ? ofParent * down + ofChild : ofChild * down + ofParent));
      axial[at] = units[ofChild] * re;
      axial[at + 1] = units[ofChild] * im;
    }
    reexpansion.fill(m);
    for (let j = m; j <= Math.min(parent, child); j++) {
      for (let n = j, productRe = 1, productIm = 0; n <= Math.max(parent, child); n++) {
        const re = table[2 * (j * height + n)];
        const im = table[2 * (j * height + n) + 1];
        put(n, j, re, im);
        put(j, n, re * productRe - im * productIm, re * productIm + im * productRe);
        const nextRe = productIm * w[2 * n + 3] - productRe * w[2 * n + 2];
        productIm = -productRe * w[2 * n + 3] - productIm * w[2 * n + 2];
        productRe = nextRe;
      }
    }
  });
}

/** Adds translations along many directions. `moves` has a place in `from`, one in `to` and a direction for each. */
export function shiftAlong(
  shift: AxialShift,
  directions: Float64Array,
  moves: Int32Array,
  from: Float64Array,
  to: Float64Array,
): void {
  const steps = Math.ceil(Math.max(shift.fromDegree, shift.toDegree) / DEGREES_IN_A_STEP);
  loops().sphericalShifts({
    ...shift,
    swaps: swapsUpTo(steps * DEGREES_IN_A_STEP),
    directions,
    moves,
    from,
    to,
  });
}
