/**
 * The weights of u_{n+1} = exp(lΔt L) u_{n+1-l} + Δt Σ_j w_j N_{n+1-j} (Beylkin, Keiser and Vozovoi 1998, 2.8). Their γ
 * is w₀, and their β_m is w_{m+1}.
 */
import { checkChoice, checkInteger, invalidArgument } from "@farfield/core/internal";
import { factorial } from "@farfield/special/internal";
import { lagrangePolynomials } from "../algebra/lagrange.js";
import { MOST_ORDER } from "./phi.js";

export interface SchemeOptions {
  /** The default is "explicit". "slave-frog" is explicit and "a-stable" implicit, and both are of order 2. */
  readonly scheme?: "explicit" | "implicit" | "slave-frog" | "a-stable";
  /** From 1 to 16. The default is 4. */
  readonly order?: number;
  /** The l steps that the exponential spans. The default is 1. With more, undamped modes are weakly unstable. */
  readonly lag?: number;
}

/** Row j holds the factors of φ₁, φ₂, … of lΔt L in w_j. Row 0 is empty in an explicit rule. */
export type Weights = readonly (readonly number[])[];

export interface Scheme {
  readonly order: number;
  readonly lag: number;
  readonly isImplicit: boolean;
  readonly weights: Weights;
  /** For the explicit part of a split nonlinear term. */
  readonly explicitWeights: Weights;
}

const NAMES = ["explicit", "implicit", "slave-frog", "a-stable"] as const;
export const SCHEME_OPTIONS = ["scheme", "order", "lag"];

/**
 * ∫ exp((l - s) X) ℓ(s) ds over [0, l] for the Lagrange polynomial ℓ of each node, since sᵏ gives k! lᵏ⁺¹ φ_{k+1}(lX).
 * This solves the paper's systems 2.20 and 2.21.
 */
export function interpolatoryWeights(nodes: readonly number[], lag = 1): number[][] {
  return lagrangePolynomials(nodes).map((row) => row.map((c, k) => c * factorial(k) * lag ** (k + 1)));
}

/** The rule on `count` levels of N, of which the newest is N_{n+1-first}. */
function ruleOn(first: 0 | 1, count: number, lag: number): Weights {
  const nodes = Array.from({ length: count }, (_, j) => lag - first - j);
  return [...(first === 0 ? [] : [[]]), ...interpolatoryWeights(nodes, lag)];
}

export function schemeOf(options: SchemeOptions, fallback: SchemeOptions["scheme"] = "explicit"): Scheme {
  const name = checkChoice("scheme", options.scheme ?? fallback, NAMES);
  if (name === "explicit" || name === "implicit") {
    const order = checkInteger("order", options.order ?? 4, 1, MOST_ORDER);
    const lag = checkInteger("lag", options.lag ?? 1, 1, MOST_ORDER);
    const isImplicit = name === "implicit";
    const explicitWeights = ruleOn(1, order, lag);
    return {
      order,
      lag,
      isImplicit,
      explicitWeights,
      weights: isImplicit ? ruleOn(0, order, lag) : explicitWeights,
    };
  }
  const fixed = { order: 2, lag: name === "slave-frog" ? 2 : 1 };
  for (const key of ["order", "lag"] as const) {
    if ((options[key] ?? fixed[key]) !== fixed[key])
      throw invalidArgument(key, options[key], `${fixed[key]} for ${name}`);
  }
  // The one level of slave-frog lies in the middle of its two steps, which gains an order.
  const explicitWeights = name === "slave-frog" ? ruleOn(1, 1, 2) : ruleOn(1, 2, 1);
  const isImplicit = name === "a-stable";
  return {
    ...fixed,
    isImplicit,
    explicitWeights,
    weights: isImplicit ? [[1 / 2], [1 / 2]] : explicitWeights,
  };
}

/** The last φ-function in any of these rules. */
export function lastPhiOf(...rules: Weights[]): number {
  return Math.max(0, ...rules.flatMap((rule) => rule.map((row) => row.length)));
}
