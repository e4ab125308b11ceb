import { checkInteger, checkNumber, invalidArgument } from "@farfield/core/internal";
import { gamma } from "@farfield/special";
import { dd, type DoubleDouble } from "@farfield/special/internal";
import { intervalOf, moveTo, type Rule, type RuleOptions } from "../rule.js";
import { gaussFromRecurrence, type Recurrence } from "./recurrence.js";

/** These rules take O(n²) time, which comes to minutes beyond this. */
const MOST_NODES = 20_000;

/** The exponent of an integrable singularity. */
export function checkExponent(name: string, value: unknown, most: number): number {
  const exponent = checkNumber(name, value);
  if (exponent > -1 && exponent <= most) return exponent;
  throw invalidArgument(name, value, `a number above -1 and at most ${most}`);
}

/** 2^(α + β + 1) B(α + 1, β + 1). The exponents are first brought below 1, since the Γ's would overflow. */
function jacobiMass(alpha: number, beta: number): number {
  let factor = dd.from(1);
  let [high, low] = [Math.max(alpha, beta), Math.min(alpha, beta)];
  while (high >= 1) {
    factor = dd.divide(dd.times(factor, 2 * high), dd.plus(dd.sum(high, low), 1));
    [high, low] = [Math.max(high - 1, low), Math.min(high - 1, low)];
  }
  const [p, q] = [high + 1, low + 1];
  return (factor.hi * 2 ** (p + q - 1) * gamma(p) * gamma(q)) / gamma(p + q);
}

function jacobi(alpha: number, beta: number): Recurrence {
  const sumPlus = (k: number): DoubleDouble => dd.plus(dd.sum(alpha, beta), k);
  // The first a and b each have a common factor that may vanish, so it is left out.
  return {
    mass: jacobiMass(alpha, beta),
    diagonal(k) {
      const ratio = dd.divide(dd.sum(beta, -alpha), sumPlus(2 * k + 2));
      return k === 0 ? ratio : dd.multiply(ratio, dd.divide(sumPlus(0), sumPlus(2 * k)));
    },
    squaredCoupling(k) {
      const above = dd.times(dd.multiply(dd.sum(k, alpha), dd.sum(k, beta)), 4 * k);
      const below = dd.multiply(dd.multiply(sumPlus(2 * k), sumPlus(2 * k)), sumPlus(2 * k + 1));
      const ratio = dd.divide(above, below);
      return k === 1 ? ratio : dd.multiply(ratio, dd.divide(sumPlus(k), sumPlus(2 * k - 1)));
    },
  };
}

/** The Gauss rule for ∫ (b - x)^α (x - a)^β f(x) dx, exact to degree 2n - 1 in f. */
export function gaussJacobi(n: number, alpha: number, beta: number, options: RuleOptions = {}): Rule {
  const interval = intervalOf(options);
  checkInteger("n", n, 1, MOST_NODES);
  const recurrence = jacobi(checkExponent("alpha", alpha, 500), checkExponent("beta", beta, 500));
  const half = (interval[1] - interval[0]) / 2;
  const mass = recurrence.mass * half * half ** alpha * half ** beta;
  if (mass === Infinity)
    throw invalidArgument("the integral of the weight function", mass, "a shorter interval");
  return gaussFromRecurrence(n, { ...recurrence, mass }, interval);
}

/** The Gauss rule for ∫ x^α exp(-x) f(x) dx over x > 0, exact to degree 2n - 1 in f. */
export function gaussLaguerre(n: number, alpha = 0): Rule {
  checkExponent("alpha", alpha, 150);
  return gaussFromRecurrence(checkInteger("n", n, 1, MOST_NODES), {
    mass: alpha > 1 ? alpha * gamma(alpha) : gamma(alpha + 1),
    diagonal: (k) => dd.sum(2 * k + 1, alpha),
    squaredCoupling: (k) => dd.times(dd.sum(k, alpha), k),
  });
}

/** The Gauss rule for ∫ exp(-x²) f(x) dx over the line, exact to degree 2n - 1 in f. */
export function gaussHermite(n: number): Rule {
  return gaussFromRecurrence(checkInteger("n", n, 1, MOST_NODES), {
    mass: Math.sqrt(Math.PI),
    diagonal: () => dd.from(0),
    squaredCoupling: (k) => dd.from(k / 2),
  });
}

/**
 * The rule with a node at each end that is exact to degree 2n - 3. It is Legendre's recurrence with the last
 * coupling changed so that ±1 are eigenvalues (Golub 1973).
 */
export function gaussLobatto(n: number, options: RuleOptions = {}): Rule {
  const interval = intervalOf(options);
  checkInteger("n", n, 2, MOST_NODES);
  const legendre = jacobi(0, 0);
  const last = dd.divide(dd.from(n - 1), dd.from(2 * n - 3));
  const squaredCoupling = (k: number): DoubleDouble => (k === n - 1 ? last : legendre.squaredCoupling(k));
  return moveTo(interval, gaussFromRecurrence(n, { ...legendre, squaredCoupling }));
}
