// Gaussian rules for φ(x) + ψ(x) s(x), with polynomials φ and ψ, and s(x) = log x or x^α (Ma, Rokhlin and Wandzura
// 1993). Each is computed on first use, in over 100 + 6n bits and O(n³) time.
import { checkInteger, checkNumber, checkOptions, invalidArgument, memoize } from "@farfield/core/internal";
import { FixedPoint } from "@farfield/special/internal";
import { checkExponent, gaussJacobi } from "../classical/families.js";
import { checkInterval, type Interval, type Rule } from "../rule.js";
import { extendedGauss, type ExtendedSystem } from "./extended.js";

export interface SingularOptions {
  /** Default: [0, 1]. */
  readonly interval?: Interval;
  /** Where the singularity is. Inside the interval it gets n nodes on each side. Default: the left end. */
  readonly at?: number;
}

const MOST_NODES = 60;

/** x^k and x^k s(x) for k < n, on [0, 1]. An α of 0 stands for the logarithm, which is the limit of the powers. */
function singularSystem(n: number, alpha: number): ExtendedSystem {
  // The condition number grows by 34 a node, and as x^α nears a polynomial or stops being integrable.
  const nearness = alpha === 0 ? 0 : -Math.log2(Math.abs(alpha - Math.round(alpha)));
  const fixed = new FixedPoint(112 + 6 * n + 2 * nearness + 8 * Math.abs(alpha));
  const { one } = fixed;
  const exponent = fixed.from(alpha);
  const degrees = Array.from({ length: n }, (_, k) => BigInt(k));
  const moments = degrees.flatMap((k) => [
    one / (k + 1n),
    alpha === 0 ? -one / (k + 1n) ** 2n : fixed.divide(one, (k + 1n) * one + exponent),
  ]);
  function evaluate(x: bigint): { values: bigint[]; slopes: bigint[] } {
    const [values, slopes]: bigint[][] = [[], []];
    let power = one;
    let singular = alpha === 0 ? fixed.log(x) : fixed.exp(fixed.multiply(exponent, fixed.log(x)));
    for (const k of degrees) {
      values.push(power, singular);
      slopes.push(k * power, k * singular + (alpha === 0 ? power : fixed.multiply(exponent, singular)));
      power = fixed.multiply(power, x);
      singular = fixed.multiply(singular, x);
    }
    return { values, slopes };
  }
  return { fixed, interval: [0, 1], moments, evaluate };
}

/**
 * In t = √x the system's exponents are, on average, those of t^(α - 1/2) times the polynomials. The Gauss-Jacobi rule
 * for those is the answer at α = ±1/2, and near it elsewhere.
 */
function firstGuess(n: number, alpha: number): Rule {
  const beta = Math.min(alpha, n) + 0.5;
  const { nodes, weights } = gaussJacobi(n, 0, beta, { interval: [0, 1] });
  return { nodes: nodes.map((t) => t * t), weights: weights.map((w, i) => 2 * w * nodes[i] ** (1 - beta)) };
}

const unitRule = memoize(64, (n: number, alpha: number) =>
  extendedGauss(singularSystem(n, alpha), firstGuess(n, alpha)),
);

function singularRule(n: number, alpha: number, options: SingularOptions): Rule {
  checkOptions("options", options, ["interval", "at"]);
  const [a, b] = checkInterval(options.interval ?? [0, 1]);
  const at = checkNumber("at", options.at ?? a, a, b);
  const unit = unitRule(checkInteger("n", n, 1, MOST_NODES), alpha);
  const [nodes, weights]: number[][] = [[], []];
  for (let i = n - 1; at > a && i >= 0; i--) {
    nodes.push(at - (at - a) * unit.nodes[i]);
    weights.push((at - a) * unit.weights[i]);
  }
  for (let i = 0; at < b && i < n; i++) {
    nodes.push(at + (b - at) * unit.nodes[i]);
    weights.push((b - at) * unit.weights[i]);
  }
  if (nodes.includes(at)) {
    throw invalidArgument("at", at, "a point nearer to 0 or farther from the ends, as a node rounds to it");
  }
  return { nodes: Float64Array.from(nodes), weights: Float64Array.from(weights) };
}

/** The rule that is exact for x^k and x^k log x, k < n, on [0, 1]. Apply it to the whole integrand. */
export function gaussLog(n: number, options: SingularOptions = {}): Rule {
  return singularRule(n, 0, options);
}

/** The rule that is exact for x^k and x^(k + α), k < n, on [0, 1]. Apply it to the whole integrand. */
export function gaussPower(n: number, alpha: number, options: SingularOptions = {}): Rule {
  if (Number.isInteger(checkExponent("alpha", alpha, 10))) {
    throw invalidArgument(
      "alpha",
      alpha,
      "a number that is not whole; gaussLegendre integrates whole powers",
    );
  }
  return singularRule(n, alpha, options);
}
