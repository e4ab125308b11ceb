import { checkChoice, checkNumber } from "@farfield/core/internal";
import { LARGEST_ORDER } from "./arguments.js";
import { realHankel } from "./real.js";

/**
 * The least real order ν >= x from which J_ν(x), or -1/Y_ν(x), is at most `eps`. Both fall steadily past the
 * order x (Matviyenko, appendix B), so bisection finds it. For large x it is about x + c x^(1/3).
 */
export function besselCutoffOrder(x: number, eps: number, kind: "J" | "Y" = "J"): number {
  checkNumber("x", x, 0, LARGEST_ORDER);
  checkNumber("eps", eps, 1e-300, 1);
  checkChoice("kind", kind, ["J", "Y"]);
  if (x === 0) return 0;
  function isSmall(order: number): boolean {
    const { re, im } = realHankel(order, x);
    return (kind === "J" ? re : -1 / im) <= eps;
  }
  if (isSmall(x)) return x;
  let low = x;
  let high = x + 1 + Math.cbrt(x);
  while (!isSmall(high)) [low, high] = [high, high + 2 * (high - low)];
  while (high - low > 4 * Number.EPSILON * high) {
    const middle = (low + high) / 2;
    if (isSmall(middle)) high = middle;
    else low = middle;
  }
  return high;
}
