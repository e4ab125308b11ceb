/**
 * Every field in the plane comes from a function f that is analytic away from the sources y:
 *
 * | | f(z) | strengths | fields |
 * | - | - | - | - |
 * | logarithm | Σ −q log(z − y) + p/(z − y) | q, then p as x y | u = Re f, then ∇u, then xx xy yy |
 * | Cauchy | Σ q/(z − y) + p/(z − y)² | q, then p | f, then f′, then f″ |
 *
 * A complex number is its real part followed by its imaginary part.
 */
export interface PlaneKind {
  readonly isCauchy: boolean;
  /** Each point has this many runs of strengths, and of fields. */
  readonly vectors: number;
}

/** Points whose squared distance is not a normal double, those within 1.5e-154, count as coincident. */
export const LEAST_SQUARE = 2 ** -1022;

export const chargeWidth = ({ isCauchy }: PlaneKind): number => (isCauchy ? 2 : 1);

/** Adds f, f′ and f″, which `jet` holds, to the `width` fields from `at` on. */
export function addFields(
  { isCauchy }: PlaneKind,
  jet: Float64Array,
  fields: Float64Array,
  at: number,
  width: number,
): void {
  if (isCauchy) {
    for (let k = 0; k < width; k++) fields[at + k] += jet[k];
    return;
  }
  fields[at] += jet[0];
  if (width === 1) return;
  fields[at + 1] += jet[2];
  fields[at + 2] -= jet[3];
  if (width === 3) return;
  fields[at + 3] += jet[4];
  fields[at + 4] -= jet[5];
  fields[at + 5] -= jet[4];
}

/** Multiplies the complex number at `at` by re + i im. */
export function multiplyAt(values: Float64Array, at: number, re: number, im: number): void {
  const real = values[at] * re - values[at + 1] * im;
  values[at + 1] = values[at] * im + values[at + 1] * re;
  values[at] = real;
}

/** Adds (a + ib)(c + id) to the complex number at `numbers[at]`. */
export function addProductAt(
  numbers: Float64Array,
  at: number,
  a: number,
  b: number,
  c: number,
  d: number,
): void {
  numbers[at] += a * c - b * d;
  numbers[at + 1] += a * d + b * c;
}
