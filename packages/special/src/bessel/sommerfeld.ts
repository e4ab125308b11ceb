// Sommerfeld's integral, H = (1/πi) ∫ exp(x sinh w - ν w) dw from -∞ to ∞ + iπ, near the turning point ν = x
// (Matviyenko, section 4). The paper follows the curves of steepest descent. For large x only the neighbourhood
// of a saddle counts, so straight rays serve as well, and need no equation solved at each node.
import { add, cis, multiply, times, type Complex } from "../complex.js";
import * as dd from "../precision/double-double.js";
import { longCis, timesExp } from "../precision/elementary.js";
import { rayNodes, rayWeights } from "../tables.js";
import { growth, phase, rootOfDifference } from "./debye.js";

/** A ray ends where its integrand has fallen by this many powers of e. */
const DECAY = 36;

/** The degree of the exponent's Taylor series. It is enough for ν above 1e4, where rays are shorter than 0.35. */
const DEGREE = 13;

/** Directions in which both the square and the cube in the exponent decay. */
const OUTWARD = cis(Math.PI / 3);
const INWARD = cis(1.1 * Math.PI);
const RIGHT = cis(0);
const LEFT = times(RIGHT, -1);

/**
 * The integral of exp(A (cosh t - 1) + ν (sinh t - t)) from 0 along a direction. That is the integrand over its
 * value at a saddle w, for A = x sinh w, in a form that does not cancel.
 */
function ray(a: Complex, order: number, direction: Complex, length?: number): Complex {
  const series: Complex[] = [];
  for (let k = 2, power = direction; k <= DEGREE; k++) {
    power = times(multiply(power, direction), 1 / k);
    series.push(k % 2 === 0 ? multiply(power, a) : times(power, order));
  }
  length ??= Math.min(Math.sqrt(DECAY / Math.abs(series[0].re)), Math.cbrt(DECAY / Math.abs(series[1].re)));

  let re = 0;
  let im = 0;
  for (let j = 0; j < rayNodes.length; j++) {
    const r = length * rayNodes[j];
    let decay = 0;
    let angle = 0;
    for (let k = series.length - 1; k >= 0; k--) {
      decay = (decay + series[k].re) * r;
      angle = (angle + series[k].im) * r;
    }
    if (decay * r < -DECAY) break;
    const size = rayWeights[j] * Math.exp(decay * r);
    re += size * Math.cos(angle * r);
    im += size * Math.sin(angle * r);
  }
  return multiply({ re, im }, times(direction, length));
}

/** J + iY, for x above 1e4 and ν too near it for Debye's expansions. */
export function sommerfeld(order: number, x: number): Complex {
  const root = rootOfDifference(order, x);
  if (order <= x) {
    const a = { re: 0, im: root.hi };
    const integral = add(ray(a, order, OUTWARD), times(ray(a, order, INWARD), -1));
    return multiply(multiply(integral, longCis(phase(order, root))), { re: 0, im: -1 / Math.PI });
  }
  // The saddles are at ±α. The path runs along the real axis, over the peak at -α, and leaves the axis at α.
  const exponent = growth(order, x, root);
  const peak = { re: -root.hi, im: 0 };
  const axis = ray(peak, order, RIGHT, 2 * Math.asinh(root.hi / x)).re - ray(peak, order, LEFT).re;
  const rest = times(ray(times(peak, -1), order, OUTWARD), timesExp(1 / Math.PI, dd.negate(exponent)));
  return { re: rest.im, im: -timesExp(axis / Math.PI, exponent) - rest.re };
}
