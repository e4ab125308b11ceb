// How many terms a box needs, and whether its translations may be diagonal. Both follow from the size of Bessel
// functions, of which Debye's exponent gives enough.
import type { Complex } from "@farfield/special";
import { complex } from "@farfield/special/internal";
import type { Costs, Shape } from "../../operators.js";
import { LARGEST_ORDER, toleranceOf } from "../kernel.js";

/** In sides of a box: from its centre to a corner, and to the nearest point that is far from it. */
const [CORNER, NEAREST_FAR] = [Math.SQRT1_2, 1.5];
/** A dipole's gradient uses up two terms. */
const LEAST_DEGREE = 3;
/** That of a box 15,000 wavelengths across. Larger ones meet directly. */
const LARGEST_DEGREE = 2 ** 16;
/** Errors are relative to the field one box away, until that has decayed by e to this power. */
const MOST_DECAY = 10;
/** The rounding of a convolution, and what it may always be multiplied by. */
const [ROUNDING, HARMLESS_GROWTH] = [1e-15, 100];

/** About log |Jₙ(z)|, and −log |Hₙ(z)|, for z = k × length: Re(ρ + n log(w/(n + ρ))) with w = −iz and ρ² = n² + w². */
function exponent(n: number, k: Complex, length: number): number {
  const [x, y] = [k.re * length, k.im * length];
  const square = { re: n * n + y * y - x * x, im: 2 * x * y };
  const root = square.re === 0 && square.im === 0 ? square : complex.sqrt(square);
  return root.re + n * Math.log(Math.hypot(x, y) / Math.hypot(n + root.re, root.im));
}

/**
 * The last term that a box's series needs, so that Jₙ at its corner times Hₙ at `distance` sides from its centre is
 * within the tolerance. It is −1 if the wave dies out across a box.
 */
export function degreeFor(k: Complex, order: number, side: number, distance = NEAREST_FAR): number {
  const decay = k.im * side;
  const allowed = Math.log(toleranceOf(order)) - Math.min(decay, MOST_DECAY);
  if (-decay < allowed) return -1;
  const least = Math.max(LEAST_DEGREE, Math.ceil(complex.abs(k) * CORNER * side));
  if (least > LARGEST_DEGREE) return least;
  let [low, high] = [least, 2 * least + 2 * order + 20];
  while (low < high) {
    const n = (low + high) >> 1;
    if (exponent(n + 1, k, CORNER * side) - exponent(n + 1, k, distance * side) < allowed) high = n;
    else low = n + 1;
  }
  return low;
}

/**
 * A Fourier transform leaves the same rounding in every term, and the transfer to the nearest box multiplies that by
 * its last Hankel function. Below some wavelengths this breaks the diagonal form down (Rokhlin 1990), so it starts at
 * larger boxes as the tolerance falls.
 */
export function isDiagonal(k: Complex, order: number, side: number, degree: number): boolean {
  if (complex.abs(k) * side < 2) return false;
  const growth = 2 * k.im * CORNER * side - exponent(2 * degree, k, 2 * side);
  return growth < Math.log(Math.max(toleranceOf(order) / ROUNDING, HARMLESS_GROWTH));
}

/** The degree serves the worst pair of points. Far below a wavelength, each derivative costs a few terms. */
export function orderFor(eps: number, { strengthWidth, fieldWidth }: Shape): number {
  const derivatives = Number(strengthWidth > 2) + Number(fieldWidth > 2);
  return Math.min(Math.ceil(-3 * Math.log10(eps) - 1e-6) + derivatives, LARGEST_ORDER);
}

export const pairTolerance = (order: number): number => toleranceOf(order) / 30;

/** Measured with AVX2. */
export function costsAt(k: Complex, order: number, side: number): Costs {
  const degree = degreeFor(k, order, side);
  const terms = Math.max(2 * degree + 1, 0);
  const translations = isDiagonal(k, order, side, degree) ? 160 * terms : terms * (130 + 4.5 * terms);
  return {
    pair: 4.5 + 0.15 * order,
    point: terms > 0 ? 40 + 2.2 * terms : 0,
    box: degree > LARGEST_DEGREE ? Infinity : 3000 + translations,
    setUp: 3e6,
  };
}
