// Debye's expansions. They are uniform in g = |x - ν| / max(x, ν)^(1/3), and need no large order (Matviyenko,
// "On the evaluation of Bessel functions", section 3). Throughout, S is the root of |x² ± ν²|.
import { multiply, type Complex } from "../complex.js";
import * as dd from "../precision/double-double.js";
import type { DoubleDouble } from "../precision/double-double.js";
import { longAngle, longCis, longLog, QUARTER_PI, timesExp } from "../precision/elementary.js";

/** From this g on, the terms fall below rounding. The paper's 6.5, with 17 terms, leaves 1e-13. */
export const DEBYE_GAP = 8.5;

/** The same for the modified functions, as a bound on S. */
export const DEBYE_RADIUS = 25;

const MOST_TERMS = 22;

/** Above this x, S is x itself. Below its reciprocal, every expansion has left the range of doubles. */
const HUGE = 1e100;

/** The a_k^n of eq. 46, as triangular rows: u_n(p) = p^n Σ_k a_k^n p^(2k). */
const coefficients = ((): Float64Array => {
  const rows = [[1]];
  for (let n = 0; n < MOST_TERMS; n++) {
    const row = Array.from({ length: n + 2 }, (_, k) => {
      const m = n + 2 * k;
      const same = k <= n ? rows[n][k] * (m / 2 + 1 / (8 * (m + 1))) : 0;
      const lower = k > 0 ? rows[n][k - 1] * (m / 2 - 1 + 5 / (8 * (m + 1))) : 0;
      return same - lower;
    });
    rows.push(row);
  }
  return Float64Array.from(rows.flat());
})();

/** Σ u_n(p) / ν^n over even and over odd n, with p = ν/S. With `sign` -1, p is iν/S, and a factor i leaves the odd sum. */
function debyeSums(
  order: number,
  root: number,
  sign: 1 | -1,
  terms = MOST_TERMS,
): { even: number; odd: number } {
  const inverse = 1 / root;
  const square = sign * (order * inverse) ** 2;
  let even = 1;
  let odd = 0;
  let power = inverse;
  for (let n = 1; n <= terms; n += 2) {
    const oddRow = (n * (n + 1)) >> 1;
    const evenRow = oddRow + n + 1;
    let oddTerm = 0;
    let evenTerm = coefficients[evenRow + n + 1];
    for (let k = n; k >= 0; k--) {
      oddTerm = oddTerm * square + coefficients[oddRow + k];
      evenTerm = evenTerm * square + coefficients[evenRow + k];
    }
    odd += oddTerm * power;
    if (n < terms) even += sign * evenTerm * power * inverse;
    if ((Math.abs(oddTerm) + Math.abs(evenTerm) * inverse) * Math.abs(power) < 1e-16) break;
    power *= sign * inverse * inverse;
  }
  return { even, odd };
}

/** The root of |x² - ν²|. */
function rootOfDifference(order: number, x: number): DoubleDouble {
  if (x > HUGE) return dd.from(x);
  const gap = x > order ? dd.sum(x, -order) : dd.sum(order, -x);
  return dd.sqrt(dd.multiply(gap, dd.sum(x, order)));
}

/** S - ν arccos(ν/x), for ν <= x. In doubles it would be wrong by x times the rounding unit. */
function phase(order: number, root: DoubleDouble): DoubleDouble {
  return order === 0 ? root : dd.subtract(root, dd.times(longAngle(root, dd.from(order)), order));
}

/** ν log((ν + S) / x) - S: the exponent with which Y and K grow, and J and I decay. */
function growth(order: number, x: number, root: DoubleDouble): DoubleDouble {
  if (x > HUGE) return dd.negate(root);
  if (x < 1 / HUGE) return dd.from(HUGE);
  return dd.subtract(dd.times(longLog(dd.divide(dd.plus(root, order), dd.from(x))), order), root);
}

/** J + iY for ν < x (eq. 29). */
export function debyeOscillating(order: number, x: number, terms?: number): Complex {
  const root = rootOfDifference(order, x);
  const { even, odd } = debyeSums(order, root.hi, -1, terms);
  const amplitude = Math.sqrt(2 / Math.PI) / Math.sqrt(root.hi);
  const wave = longCis(dd.subtract(phase(order, root), QUARTER_PI));
  return multiply(wave, { re: amplitude * even, im: -amplitude * odd });
}

/** J + iY for ν > x (eqs. 32 and 33). */
export function debyeMonotonic(order: number, x: number, terms?: number): Complex {
  const root = rootOfDifference(order, x);
  const { even, odd } = debyeSums(order, root.hi, 1, terms);
  const amplitude = 1 / Math.sqrt(2 * Math.PI * root.hi);
  const exponent = growth(order, x, root);
  return {
    re: timesExp(amplitude * (even + odd), dd.negate(exponent)),
    im: timesExp(-2 * amplitude * (even - odd), exponent),
  };
}

/** I exp(-shift) and K exp(shift). */
export function debyeModified(order: number, x: number, shift: number): { i: number; k: number } {
  const root = x > HUGE ? dd.from(x) : dd.sqrt(dd.add(dd.product(x, x), dd.product(order, order)));
  const { even, odd } = debyeSums(order, root.hi, 1);
  const amplitude = 1 / Math.sqrt(2 * Math.PI) / Math.sqrt(root.hi);
  const exponent = dd.plus(growth(order, x, root), shift);
  return {
    i: timesExp(amplitude * (even + odd), dd.negate(exponent)),
    k: timesExp(Math.PI * amplitude * (even - odd), exponent),
  };
}
