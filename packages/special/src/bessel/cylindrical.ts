import { checkFlag, checkNumber, checkOptions } from "@farfield/core/internal";
import { cisPi, type Complex } from "../complex.js";
import { checkComplex, checkReal, LARGEST_LADDER, LARGEST_ORDER } from "./arguments.js";
import { complexValue, isRegular, type BesselKind } from "./complex-plane.js";
import { realHankel, realI, realJ, realK } from "./real.js";

export interface ModifiedOptions {
  /** Return exp(-|Re x|) I or exp(x) K, which stay in range for large x. Default: false. */
  readonly scaled?: boolean;
}

export function isScaled(options: ModifiedOptions | undefined): boolean {
  if (options === undefined) return false;
  checkOptions("options", options, ["scaled"]);
  return checkFlag("scaled", options.scaled);
}

function ofComplex(kind: BesselKind, order: number, argument: unknown, scaled = false): Complex {
  checkNumber("order", order, -LARGEST_LADDER, LARGEST_LADDER);
  const z = checkComplex(argument, isRegular(kind) && (order >= 0 || Number.isInteger(order)));
  return complexValue({ kind, order, spherical: false, scaled }, z);
}

function checkArguments(order: number, x: number, hasParity: boolean): void {
  checkNumber("order", order, -LARGEST_ORDER, LARGEST_ORDER);
  checkReal(x, hasParity && Number.isInteger(order));
}

/** A factor that is exactly zero also removes an infinite value. */
const weighted = (factor: number, value: number): number => (factor === 0 ? 0 : factor * value);

/** (-1)^order if x is negative. */
export const parity = (order: number, x: number): number => (x < 0 && order % 2 !== 0 ? -1 : 1);

/** J + iY for any order and x >= 0, with its limits at the ends. */
function hankel(order: number, x: number): Complex {
  if (order < 0) {
    const { re: j, im: y } = hankel(-order, x);
    const { re: cos, im: sin } = cisPi(-order);
    return { re: weighted(cos, j) - weighted(sin, y), im: weighted(sin, j) + weighted(cos, y) };
  }
  if (x === 0) return { re: order === 0 ? 1 : 0, im: -Infinity };
  return x === Infinity ? { re: 0, im: 0 } : realHankel(order, x);
}

/**
 * J_ν(x), of any real order. For a real x the time is bounded whatever the order and argument, and x may be
 * negative only if the order is whole. A complex x takes time in proportion to the order.
 */
export function besselJ(order: number, x: number): number;
export function besselJ(order: number, x: Complex): Complex;
export function besselJ(order: number, x: number | Complex): number | Complex {
  if (typeof x !== "number") return ofComplex("J", order, x);
  checkArguments(order, x, true);
  if (order >= 0 && x > 0 && x < Infinity) return realJ(order, x);
  return parity(order, x) * hankel(order, Math.abs(x)).re;
}

/** Y_ν(x), of any real order, for a complex x or a real x >= 0. The cost is that of {@link besselJ}. */
export function besselY(order: number, x: number): number;
export function besselY(order: number, x: Complex): Complex;
export function besselY(order: number, x: number | Complex): number | Complex {
  if (typeof x !== "number") return ofComplex("Y", order, x);
  checkArguments(order, x, false);
  return hankel(order, x).im;
}

/** J + iY: the outgoing wave for the time factor exp(-iωt). It costs no more than Y alone. */
export function hankel1(order: number, x: number | Complex): Complex {
  if (typeof x !== "number") return ofComplex("H1", order, x);
  checkArguments(order, x, false);
  return hankel(order, x);
}

/** J - iY. */
export function hankel2(order: number, x: number | Complex): Complex {
  if (typeof x !== "number") return ofComplex("H2", order, x);
  const { re, im } = hankel1(order, x);
  return { re, im: -im };
}

/** I_ν(x), the modified function that grows with x. Its domain and cost are those of {@link besselJ}. */
export function besselI(order: number, x: number, options?: ModifiedOptions): number;
export function besselI(order: number, x: Complex, options?: ModifiedOptions): Complex;
export function besselI(order: number, x: number | Complex, options?: ModifiedOptions): number | Complex {
  const scaled = isScaled(options);
  if (typeof x !== "number") return ofComplex("I", order, x, scaled);
  checkArguments(order, x, true);
  const size = Math.abs(x);
  if (size === Infinity) return scaled ? 0 : parity(order, x) * Infinity;
  const shift = scaled ? size : 0;
  const value = size === 0 ? Number(order === 0) : realI(Math.abs(order), size, shift);
  if (order >= 0 || Number.isInteger(order)) return parity(order, x) * value;
  const singular = size === 0 ? Infinity : realK(-order, size, -shift);
  return value + (2 / Math.PI) * cisPi(-order).im * singular;
}

/** K_ν(x), the modified function that decays with x. Its domain and cost are those of {@link besselY}. */
export function besselK(order: number, x: number, options?: ModifiedOptions): number;
export function besselK(order: number, x: Complex, options?: ModifiedOptions): Complex;
export function besselK(order: number, x: number | Complex, options?: ModifiedOptions): number | Complex {
  const scaled = isScaled(options);
  if (typeof x !== "number") return ofComplex("K", order, x, scaled);
  checkArguments(order, x, false);
  if (x === 0) return Infinity;
  return x === Infinity ? 0 : realK(Math.abs(order), x, scaled ? x : 0);
}
