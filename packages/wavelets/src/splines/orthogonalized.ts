/** The splines whose Fourier transforms are the B-spline's over a power of a(ξ) = Σ_l |β̂(ξ + 2πl)|². */
import { checkInteger } from "@farfield/core/internal";
import { evenSpline } from "./b-spline.js";

/** The dual's coefficients grow like (π/2)^(2 degree) and alternate, so at this degree its values lose four digits. */
const MAX_DEGREE = 15;

/**
 * a as a polynomial in cos(ξ/2), from the constant term up. Its coefficients are positive, so it keeps its relative
 * accuracy near ξ = π, where a is tiny. With S_n = sin^n x Σ_l (x + πl)^-n, a is S_{2 degree + 2} at x = ξ/2, and
 * differentiating gives S_{n+1} = S_n cos x + sin² x (dS_n / d cos x) / n.
 */
function gramPolynomial(degree: number): Float64Array {
  let polynomial = Float64Array.of(1);
  for (let n = 2; n < 2 * degree + 2; n++) {
    const next = new Float64Array(n);
    polynomial.forEach((coefficient, k) => {
      next[k + 1] += (coefficient * (n - k)) / n;
      if (k > 0) next[k - 1] += (coefficient * k) / n;
    });
    polynomial = next;
  }
  return polynomial;
}

/** The Fourier coefficients of a^-power, by the midpoint rule, as far as they are above rounding. */
function inversePowerSeries(degree: number, power: number): Float64Array {
  // They decay like exp(-π² k / (2 degree + 2)) or faster.
  const count = degree === 0 ? 1 : 8 * (degree + 1) + 16;
  const polynomial = gramPolynomial(degree);
  const series = new Float64Array(count);
  for (let node = 1; node < 2 * count; node += 2) {
    const cosine = Math.cos((Math.PI * node) / (4 * count));
    const value = polynomial.reduceRight((sum, coefficient) => sum * cosine + coefficient) ** -power / count;
    for (let k = 0; k < count; k++)
      series[k] += value * Math.cos((Math.PI * ((k * node) % (4 * count))) / (2 * count));
  }
  return series;
}

/** The spline whose integer shifts are orthonormal and span what the B-spline's do (Battle 1987, Lemarié 1988). */
export function battleLemarie(degree: number): (x: number) => number {
  checkInteger("degree", degree, 0, MAX_DEGREE);
  return evenSpline(degree, inversePowerSeries(degree, 1 / 2));
}

/** The spline γ with ∫ γ(x) β(x - k) dx = δ_k, which gives the coefficients of a projection on the B-splines. */
export function dualSpline(degree: number): (x: number) => number {
  checkInteger("degree", degree, 0, MAX_DEGREE);
  return evenSpline(degree, inversePowerSeries(degree, 1));
}
