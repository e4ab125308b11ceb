// The polynomials from which the loops make (i/4) H₀(kr) = K₀(w)/2π, where w = −ikr lies in the right half-plane.
import { join, memoize } from "@farfield/core/internal";
import type { HankelSeries } from "@farfield/simd";
import { besselSequence, type Complex } from "@farfield/special";
import { complex, EULER_GAMMA } from "@farfield/special/internal";
import { chebyshevPoints, powersThrough } from "../../chebyshev.js";

const DESCENDING_TERMS = 23;

const interleave = (numbers: readonly Complex[]): Float64Array =>
  Float64Array.from(numbers.flatMap(({ re, im }) => [re, im]));

/** K₀(ws) = Σ (ψ(n + 1) − log(w/2) − log s) (w²s²/4)ⁿ/n!², and s times its derivative in s. */
function ascending(w: Complex, tolerance: number): Float64Array {
  const { add, multiply, times } = complex;
  const step = times(multiply(w, w), 1 / 4);
  const parts: Complex[][] = [[], [], [], []];
  let term = { re: 1 / (2 * Math.PI), im: 0 };
  const constant = { re: -EULER_GAMMA - Math.log(complex.abs(w) / 2), im: -Math.atan2(w.im, w.re) };
  // The slope's terms are the larger, and K₀ may be as small as a tenth of the first term.
  for (let n = 0; 1000 * (n + 1) * complex.abs(term) > tolerance; n++) {
    const plain = multiply(term, constant);
    const terms = [plain, term, add(times(plain, 2 * n), times(term, -1)), times(term, 2 * n)];
    parts.forEach((part, k) => part.push(terms[k]));
    term = times(multiply(term, step), 1 / (n + 1) ** 2);
    constant.re += 1 / (n + 1);
  }
  return join(parts.map(interleave));
}

/** Interpolates √s exp(ws) K₀(ws), and −w times the same of K₁, in 2/s − 1. */
function descending(w: Complex, tolerance: number): Float64Array {
  const { multiply, times } = complex;
  const samples = Array.from(chebyshevPoints(DESCENDING_TERMS), (z) => {
    const s = 2 / (z + 1);
    const [a, b, c, d] = besselSequence("K", 2, times(w, s), { scaled: true });
    const values = [{ re: a, im: b }, multiply({ re: -c, im: -d }, w)];
    return interleave(values.map((value) => times(value, Math.sqrt(s) / (2 * Math.PI))));
  });
  const columns = [0, 1, 2, 3].map((k) => samples.map((sample) => sample[k]));
  const [re0, im0, re1, im1] = powersThrough(columns, tolerance / 50);
  const toComplex = (re: Float64Array, im: Float64Array): Float64Array =>
    interleave(Array.from(re, (_, n) => ({ re: re[n], im: im[n] })));
  return join([toComplex(re0, im0), toComplex(re1, im1)]);
}

/**
 * The shortest series that meet a relative `tolerance` for this k; at 0 they are good to 2e-14. The ascending one serves
 * up to |kr| = 2 for an imaginary k, and up to 4 for a real one.
 */
export const hankelSeries = memoize(8, (re: number, im: number, tolerance: number): HankelSeries => {
  const size = Math.hypot(re, im);
  // The ascending series cancels sooner for a wave that decays, and the descending one then converges sooner.
  const reach = (2 + (2 * Math.abs(re)) / size) / size;
  const w = { re: im * reach, im: -re * reach };
  const allowed = Math.max(tolerance, Number.EPSILON);
  return { re, im, reach, ascending: ascending(w, allowed), descending: descending(w, allowed) };
});
