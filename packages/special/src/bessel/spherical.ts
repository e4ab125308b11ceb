// Each spherical function of order n is √(π/2x) times the cylindrical one of order n + 1/2.
import { checkInteger } from "@farfield/core/internal";
import type { Complex } from "../complex.js";
import { checkComplex, checkReal, LARGEST_LADDER, LARGEST_ORDER } from "./arguments.js";
import { complexValue, isRegular, type BesselKind } from "./complex-plane.js";
import { besselI, besselJ, besselK, besselY, isScaled, parity, type ModifiedOptions } from "./cylindrical.js";

const cylindrical = { J: besselJ, Y: besselY, I: besselI, K: besselK };

function ofComplex(kind: BesselKind, n: number, argument: unknown, scaled = false): Complex {
  checkInteger("order", n, 0, LARGEST_LADDER);
  const z = checkComplex(argument, isRegular(kind));
  return complexValue({ kind, order: n + 0.5, spherical: true, scaled }, z);
}

function ofReal(kind: keyof typeof cylindrical, n: number, x: number, scaled = false): number {
  checkInteger("order", n, 0, LARGEST_ORDER - 1);
  checkReal(x, kind !== "K");
  const size = Math.abs(x);
  const sign = parity(kind === "Y" ? n + 1 : n, x);
  if (size === 0 && isRegular(kind)) return n === 0 ? 1 : 0;
  // For a tiny x the cylindrical function underflows well before the spherical one.
  if (isRegular(kind) && size < 1e-8 && n < 50) {
    let leading = scaled ? Math.exp(-size) : 1;
    for (let k = 1; k <= n; k++) leading *= size / (2 * k + 1);
    return sign * leading;
  }
  const value = cylindrical[kind](n + 0.5, size, { scaled });
  return sign * (Number.isFinite(value) ? value * (Math.sqrt(Math.PI / 2) / Math.sqrt(size)) : value);
}

/** j_n(x) for a whole n >= 0: j_0 = sin x / x. */
export function sphericalBesselJ(order: number, x: number): number;
export function sphericalBesselJ(order: number, x: Complex): Complex;
export function sphericalBesselJ(order: number, x: number | Complex): number | Complex {
  return typeof x === "number" ? ofReal("J", order, x) : ofComplex("J", order, x);
}

/** y_n(x) for a whole n >= 0: y_0 = -cos x / x. */
export function sphericalBesselY(order: number, x: number): number;
export function sphericalBesselY(order: number, x: Complex): Complex;
export function sphericalBesselY(order: number, x: number | Complex): number | Complex {
  return typeof x === "number" ? ofReal("Y", order, x) : ofComplex("Y", order, x);
}

/** j_n + i y_n: h_0 = -i exp(ix) / x. */
export function sphericalHankel1(order: number, x: number | Complex): Complex {
  if (typeof x !== "number") return ofComplex("H1", order, x);
  return { re: ofReal("J", order, x), im: ofReal("Y", order, x) };
}

/** j_n - i y_n: h_0 = i exp(-ix) / x. */
export function sphericalHankel2(order: number, x: number | Complex): Complex {
  if (typeof x !== "number") return ofComplex("H2", order, x);
  return { re: ofReal("J", order, x), im: -ofReal("Y", order, x) };
}

/** i_n(x) for a whole n >= 0: i_0 = sinh x / x. */
export function sphericalBesselI(order: number, x: number, options?: ModifiedOptions): number;
export function sphericalBesselI(order: number, x: Complex, options?: ModifiedOptions): Complex;
export function sphericalBesselI(
  order: number,
  x: number | Complex,
  options?: ModifiedOptions,
): number | Complex {
  const scaled = isScaled(options);
  return typeof x === "number" ? ofReal("I", order, x, scaled) : ofComplex("I", order, x, scaled);
}

/** k_n(x) for a whole n >= 0: k_0 = (π/2) exp(-x) / x. */
export function sphericalBesselK(order: number, x: number, options?: ModifiedOptions): number;
export function sphericalBesselK(order: number, x: Complex, options?: ModifiedOptions): Complex;
export function sphericalBesselK(
  order: number,
  x: number | Complex,
  options?: ModifiedOptions,
): number | Complex {
  const scaled = isScaled(options);
  return typeof x === "number" ? ofReal("K", order, x, scaled) : ofComplex("K", order, x, scaled);
}
