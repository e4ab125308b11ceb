// Every kind of Bessel function, anywhere in the complex plane, is a I_ν(w) + b K_ν(w) for some w in the right
// half-plane. The negative real axis belongs to the upper side.
import { add, cisPi, divide, multiply, ONE, sqrt, times, ZERO, type Complex } from "../complex.js";
import { ladderOfI, ladderOfK } from "./ladder.js";
import { narrow, wideExp, widen, wideProduct, wideSum, type Wide } from "./wide.js";

/** J, Y, the Hankel functions J ± iY, and the modified functions I and K. */
export type BesselKind = "J" | "Y" | "H1" | "H2" | "I" | "K";

export interface Request {
  readonly kind: BesselKind;
  /** The first cylindrical order. It may be negative only if `count` is 1. */
  readonly order: number;
  readonly count: number;
  /** Multiply by √(π/2z). */
  readonly spherical: boolean;
  /** Multiply I by exp(-|Re z|), and K by exp(z). */
  readonly scaled: boolean;
  /** Divide entry k of J and I by scale^k, and multiply that of the other kinds by it. */
  readonly scale: number;
}

export const isModified = (kind: BesselKind): boolean => kind === "I" || kind === "K";

/** It is finite at the origin. */
export const isRegular = (kind: BesselKind): boolean => kind === "J" || kind === "I";

/** A regular function is 1 at the origin if its order is the lowest, and otherwise 0. */
export function isOneAtOrigin({ order, spherical }: Pick<Request, "order" | "spherical">): boolean {
  return order === (spherical ? 0.5 : 0);
}

/** The a and b for z in the upper half-plane, where w is -iz, or ±z for the modified kinds. */
function coefficients(kind: BesselKind, order: number, isLeft: boolean): [Complex, Complex] {
  if (kind === "I") return [isLeft ? cisPi(order) : ONE, ZERO];
  if (kind === "K") return isLeft ? [{ re: 0, im: -Math.PI }, cisPi(-order)] : [ZERO, ONE];
  const j = cisPi(order / 2);
  const h = times({ re: -j.im, im: -j.re }, 2 / Math.PI);
  if (kind === "J") return [j, ZERO];
  if (kind === "H1") return [ZERO, h];
  if (kind === "H2") return [times(j, 2), times(h, -1)];
  return [multiply(j, { re: 0, im: 1 }), multiply(h, { re: 0, im: -1 })];
}

/** The a and b of the orders ν to ν + 3, after which they repeat. They multiply I and K of the order |ν|. */
function cycleOfCoefficients({ kind, order, count }: Request, isLeft: boolean): [Complex, Complex][] {
  return Array.from({ length: Math.min(4, count) }, (_, k) => {
    const [a, b] = coefficients(kind, (order % 4) + k, isLeft);
    return [a, order < 0 ? add(b, times(a, (-2 / Math.PI) * cisPi(order).im)) : b];
  });
}

function inUpperHalf(request: Request, z: Complex): Float64Array {
  const { kind, order, count, spherical, scaled, scale } = request;
  const isLeft = z.re < 0;
  const w = isModified(kind) ? times(z, isLeft ? -1 : 1) : { re: z.im, im: -z.re };
  const cycle = cycleOfCoefficients(request, isLeft);
  const rungs = ladderOfK(Math.abs(order), count, w);
  const needsI = cycle[0][0] !== ZERO;
  const regulars = needsI ? ladderOfI(Math.abs(order), rungs, w) : undefined;

  const shift = !scaled ? ZERO : kind === "K" ? z : { re: -w.re, im: 0 };
  const common = widen(spherical ? divide(times(ONE, Math.sqrt(Math.PI / 2)), sqrt(z)) : ONE);
  const rising = wideProduct(common, wideExp(add(shift, w)));
  const falling = wideProduct(common, wideExp(add(shift, times(w, -1))));
  const factors = cycle.map(([a, b]) => [wideProduct(rising, widen(a)), wideProduct(falling, widen(b))]);

  const values = new Float64Array(2 * count);
  const step = widen({ re: scale, im: 0 });
  let power: Wide = widen(ONE);
  for (let k = 0; k < count; k++) {
    const [a, b] = factors[k % 4];
    const singular = wideProduct(b, rungs[k]);
    const value = regulars ? wideSum(wideProduct(a, regulars[k]), singular) : singular;
    const { re, im } = narrow(wideProduct(value, power));
    values[2 * k] = re;
    values[2 * k + 1] = im;
    power = isRegular(kind)
      ? widen(divide(power, step), power.exponent - step.exponent)
      : widen(multiply(power, step), power.exponent + step.exponent);
  }
  return values;
}

/** The values at consecutive orders, interleaved, for a finite z other than 0. */
export function complexSequence(request: Request, z: Complex): Float64Array {
  if (z.im >= 0) return inUpperHalf(request, z);
  const mirrored = request.kind === "H1" ? "H2" : request.kind === "H2" ? "H1" : request.kind;
  const values = inUpperHalf({ ...request, kind: mirrored }, { re: z.re, im: -z.im });
  for (let k = 1; k < values.length; k += 2) values[k] = -values[k];
  return values;
}

/** One value, for a finite z. It may be 0 only where the function is finite. */
export function complexValue(request: Omit<Request, "count" | "scale">, z: Complex): Complex {
  if (z.re === 0 && z.im === 0) return { re: isOneAtOrigin(request) ? 1 : 0, im: 0 };
  const { kind, order, spherical, scaled } = request;
  const [re, im] = complexSequence({ kind, order, count: 1, spherical, scaled, scale: 1 }, z);
  return { re, im };
}
