import { checkNumber, invalidArgument } from "@farfield/core/internal";
import type { Complex } from "../complex.js";

/** Beyond this, doubles hardly tell an order from the next. */
export const LARGEST_ORDER = 1e15;

/** The bound on orders where the work grows with them: in sequences, and for complex arguments. */
export const LARGEST_LADDER = 1e7;

/** Returns a complex argument. Only a function that is finite at the origin may be asked for its value there. */
export function checkComplex(z: unknown, mayBeZero: boolean): Complex {
  if (typeof z !== "object" || z === null || !("re" in z && "im" in z)) {
    throw invalidArgument("x", z, "a number or { re, im }");
  }
  const re = checkNumber("x.re", z.re, -1e300, 1e300);
  const im = checkNumber("x.im", z.im, -1e300, 1e300);
  if (re === 0 && im === 0 && !mayBeZero) {
    throw invalidArgument("x", 0, "a complex number other than 0, where this function is infinite");
  }
  return { re, im };
}

/** Refuses NaN, and a negative number where the function is complex. */
export function checkReal(x: number, mayBeNegative: boolean): void {
  if (x >= 0 || (mayBeNegative && x < 0)) return;
  throw invalidArgument(
    "x",
    x,
    x < 0 ? "a number of at least 0, or { re, im } for a complex value" : "a number",
  );
}
