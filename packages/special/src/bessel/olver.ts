// Olver's expansion in Airy functions (1954), for the band about ν = x that Debye's expansions leave. Matviyenko
// crosses that band by Sommerfeld's integrals, which take several elementary functions at each of some 40 nodes.
import type { Complex } from "../complex.js";
import { AIRY_REACH, airyValues, olverSeries } from "../tables.js";

/** From this x on, three terms of each series reach rounding, and the band lies within the table of Airy functions. */
export const OLVER_FROM = 150;

/** 1 / (n (n - 1)), for as many terms of Taylor's series as a step of 1/4 needs at the end of the table. */
const divisors = Float64Array.from({ length: 18 }, (_, n) => 1 / (n * (n - 1)));

/** a f(y) + b f'(y), by Taylor's series of f'' = y f about a multiple of 1/2. Column 0 gives Ai, and column 2 Bi. */
function airyCombination(column: number, a: number, b: number, y: number): number {
  const node = Math.round(2 * (y + AIRY_REACH));
  const center = node / 2 - AIRY_REACH;
  const step = y - center;
  let oldest = 0;
  let older = airyValues[4 * node + column];
  let latest = airyValues[4 * node + column + 1];
  let value = older + latest * step;
  let slope = latest;
  for (let n = 2, power = step; n < divisors.length; n++) {
    const coefficient = (center * older + oldest) * divisors[n];
    slope += n * coefficient * power;
    power *= step;
    value += coefficient * power;
    oldest = older;
    older = latest;
    latest = coefficient;
  }
  return a * value + b * slope;
}

/** 3 (α - tanh α) / 8 τ^(3/2), for τ = tanh²(α/2): a ratio that is 1 at the turning point, in a form that does not cancel. */
function stretch(tau: number): number {
  let tail = 0;
  for (let k = 5, power = tau; Math.abs(power) > 1e-16; k += 2, power *= tau) tail += power / k;
  return 1 + 0.75 * (tail - tau / (1 + tau));
}

/**
 * J + iY near ν = x. With x = ν sech α, (2η)^(3/2) = 3 (α - tanh α) and κ³ = 2ν², it is
 *
 *     (8η / κ² tanh² α)^(1/4) [f(κη) Σ A_k(η) / κ^3k + f'(κη) Σ B_k(η) / κ^(3k+2)],     f = Ai - i Bi.
 */
export function olver(order: number, x: number): Complex {
  const tau = (order - x) / (order + x);
  const q = stretch(tau);
  const root = Math.cbrt(q);
  const eta = 2 * tau * root * root;
  const small = 1 / (2 * order * order);
  let a = 0;
  let b = 0;
  for (let at = olverSeries.length - 6; at >= 0; at -= 6) {
    a = a * eta + (olverSeries[at] + small * (olverSeries[at + 1] + small * olverSeries[at + 2]));
    b = b * eta + (olverSeries[at + 3] + small * (olverSeries[at + 4] + small * olverSeries[at + 5]));
  }
  // The error of κη is magnified 40 times, so it takes a root of its own.
  const stretchedKappa = Math.cbrt(2 * (order * q) ** 2);
  const y = 2 * tau * stretchedKappa;
  const kappa = stretchedKappa / (root * root);
  const amplitude = Math.sqrt((2 * root * (1 + tau)) / kappa);
  const ofValue = amplitude * (1 + small * a);
  const ofSlope = amplitude * small * kappa * b;
  return { re: airyCombination(0, ofValue, ofSlope, y), im: -airyCombination(2, ofValue, ofSlope, y) };
}
