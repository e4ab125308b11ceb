/** The reduction step of a linear system, and the steps across its reduced cells. coefficients.ts has the layout. */
import { invertSmall, multiplySmall } from "../../algebra/small.js";
import type { CellEquations, Resolution } from "../cells.js";
import type { CoefficientReader } from "./coefficients.js";
import { errorWeights } from "./error-weights.js";

/** Where no tolerance is asked, a step that would leave under three digits is singular. */
const LOOSEST = 1e-3;

/** out ← the m × (m + 1) matrix at `at`, applied to x with `forcing` appended. */
export function applyAffine(
  out: Float64Array,
  map: Float64Array,
  at: number,
  x: Float64Array,
  forcing = 1,
): void {
  const m = out.length;
  for (let i = 0; i < m; i++) {
    const row = at + i * (m + 1);
    let sum = forcing * map[row + m];
    for (let j = 0; j < m; j++) sum += map[row + j] * x[j];
    out[i] = sum;
  }
}

export class LinearCells implements CellEquations {
  readonly size: number;
  readonly mostCells = 2 ** 20;
  readonly add: CoefficientReader["add"];
  /** If set, a step at node n leaves its map from the average to the half-difference in the n-th place here. */
  details: Float64Array | undefined;
  readonly #m: number;
  readonly #weights: Float64Array;
  readonly #mostCancellation: number;
  readonly #pivot: Float64Array;
  readonly #terms: Float64Array;
  readonly #inverse: Float64Array;
  readonly #gap: Float64Array;
  readonly #detail: Float64Array;

  constructor(reader: CoefficientReader, { interval, eps }: Resolution) {
    const { m } = reader;
    this.size = 2 * m * (m + 1);
    this.add = reader.add;
    this.#m = m;
    this.#weights = errorWeights(reader, interval);
    this.#mostCancellation = Math.min(eps ?? LOOSEST, LOOSEST) / Number.EPSILON;
    [this.#pivot, this.#terms, this.#inverse] = [0, 1, 2].map(() => new Float64Array(m * m));
    [this.#gap, this.#detail] = [0, 1].map(() => new Float64Array(m * (m + 1)));
  }

  /**
   * With halves x̄ ∓ e, the shared edge gives F e = gap · x̄. The parent's f is then the mean of theirs, and its g the
   * mean of the values at its two edges (Brewster and Beylkin 1995, 3.29 to 3.31).
   */
  merge(parent: Float64Array, left: Float64Array, right: Float64Array, width: number, node: number): boolean {
    const m = this.#m;
    const f = this.size / 2;
    const h = width / 4;
    const gap = this.#gap;
    const detail = this.#detail;
    for (let i = 0, at = 0; i < m; i++) {
      for (let j = 0; j <= m; j++, at++) {
        const fromLeft = left[at] + h * left[f + at];
        const fromRight = right[at] - h * right[f + at];
        gap[at] = fromLeft - fromRight;
        if (j === m) continue;
        this.#pivot[i * m + j] = fromLeft + fromRight;
        this.#terms[i * m + j] = Math.abs(left[at]) + Math.abs(right[at]);
      }
    }
    if (!this.#invertPivot()) return false;
    multiplySmall(detail, this.#inverse, gap, m, m, m + 1);
    if (this.details !== undefined && (node + 1) * f <= this.details.length)
      this.details.set(detail, node * f);

    for (let i = 0, at = 0; i < m; i++) {
      for (let j = 0; j <= m; j++, at++) {
        let sumOfG = right[at] + left[at] + h * (right[f + at] - left[f + at]);
        let sumOfF = right[f + at] + left[f + at];
        for (let k = 0, ik = i * (m + 1); k < m; k++, ik++) {
          const e = detail[k * (m + 1) + j];
          sumOfG += (right[ik] - left[ik] + h * (right[f + ik] + left[f + ik])) * e;
          sumOfF += (right[f + ik] - left[f + ik]) * e;
        }
        parent[at] = sumOfG / 2;
        parent[f + at] = sumOfF / 2;
      }
    }
    return true;
  }

  distance(a: Float64Array, b: Float64Array): number {
    let largest = 0;
    for (let i = 0; i < a.length; i++) largest = Math.max(largest, this.#weights[i] * Math.abs(a[i] - b[i]));
    return largest;
  }

  /** The affine map from the value at the left edge of a cell to the average over it, unless that is singular. */
  averageMap(cell: Float64Array, width: number): Float64Array | undefined {
    const m = this.#m;
    const edge = (i: number, j: number): number =>
      cell[i * (m + 1) + j] - (width / 2) * cell[(m + i) * (m + 1) + j];
    for (let i = 0; i < m; i++) {
      for (let j = 0; j < m; j++) {
        this.#pivot[i * m + j] = edge(i, j);
        this.#terms[i * m + j] = Math.abs(cell[i * (m + 1) + j]);
        this.#gap[i * (m + 1) + j] = i === j ? 1 : 0;
      }
      this.#gap[i * (m + 1) + m] = -edge(i, m);
    }
    if (!this.#invertPivot()) return undefined;
    const map = new Float64Array(m * (m + 1));
    multiplySmall(map, this.#inverse, this.#gap, m, m, m + 1);
    return map;
  }

  /**
   * Says whether the inverse is worth its tolerance. The diagonal of |F⁻¹| (I + |terms|) is how much of the terms of F
   * has cancelled. Unlike a condition number, it does not depend on the units of the unknowns.
   */
  #invertPivot(): boolean {
    const m = this.#m;
    const inverse = this.#inverse;
    invertSmall(inverse, this.#pivot, m);
    for (let i = 0; i < m; i++) {
      let cancellation = Math.abs(inverse[i * m + i]);
      for (let j = 0; j < m; j++) cancellation += Math.abs(inverse[i * m + j]) * this.#terms[j * m + i];
      if (!(cancellation <= this.#mostCancellation)) return false;
    }
    return true;
  }
}
