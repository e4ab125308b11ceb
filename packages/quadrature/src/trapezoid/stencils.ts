import {
  checkChoice,
  checkInteger,
  checkOptions,
  checkPositive,
  invalidArgument,
} from "@farfield/core/internal";
import { chebyshevWeights, productWeights, singularWeights, smoothWeights } from "./moment-equations.js";

/**
 * The families of corrections, by the integrand that each is for. φ and ψ are smooth, and s is the singularity.
 * - `smooth`: φ, at an end (the paper's β).
 * - `end`, `interior`: φ s + ψ, of which only the sum is known (γ and μ).
 * - `product`: φ s inside the interval, with φ known (ρ). For |x|^λ it converges at its odd order plus λ.
 * - `chebyshev`: φ / √((x - a)(b - x)), at an end (ν).
 */
export type CorrectionKind = "smooth" | "end" | "interior" | "product" | "chebyshev";

/** log |x|, or the exponent λ of |x|^λ. */
export type Singularity = "log" | number;

export interface CorrectionOptions {
  /** For the kinds `end`, `interior` and `product`. Default: "log". */
  readonly singularity?: Singularity;
  /** The grid's step h, on which the kind `product` depends. Default: 1. */
  readonly spacing?: number;
  /** The grid's points, ends included. The kind `chebyshev` needs it. */
  readonly n?: number;
}

/**
 * To a trapezoidal sum that leaves out the point x, add h Σ weights[i] f(x + offsets[i] h). At a right end, negate
 * the offsets. The kind `product` takes φ in place of f.
 */
export interface Correction {
  /** Ascending. */
  readonly offsets: Int32Array;
  readonly weights: Float64Array;
}

/** The weights of the kinds that stop at 20 about double with each order. The others' stay small. */
export const HIGHEST_ORDER = { smooth: 43, end: 20, interior: 20, product: 43, chebyshev: 20 } as const;

export function checkKind(kind: unknown): CorrectionKind {
  return checkChoice("kind", kind, Object.keys(HIGHEST_ORDER) as CorrectionKind[]);
}

/** Refuses an option that the kind would ignore. */
export function checkUnused(kind: CorrectionKind, options: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined) throw invalidArgument(name, value, `none for the kind "${kind}"`);
  }
}

/** λ, or 0 for the logarithm. Near 0 and 2 the equations for a power become singular. */
function toExponent(singularity: unknown = "log"): number {
  if (singularity === "log") return 0;
  if (
    typeof singularity === "number" &&
    singularity > -1 &&
    singularity < 2 &&
    Math.abs(singularity) >= 1e-15
  ) {
    return singularity;
  }
  throw invalidArgument("singularity", singularity, '"log", or an exponent between -1 and 2 other than 0');
}

/** `before` and `after` lead away from the centre. */
function stencil(before: readonly number[], centre: readonly number[], after: readonly number[]): Correction {
  const offsets = [
    ...before.map((_, j) => j - before.length),
    ...centre.map(() => 0),
    ...after.map((_, j) => j + 1),
  ];
  return {
    offsets: Int32Array.from(offsets),
    weights: Float64Array.from([...before.toReversed(), ...centre, ...after]),
  };
}

function productStencil(reach: number, lambda: number, spacing: number): Correction {
  const [centre, ...side] = productWeights(reach, lambda).map((rho) => rho * spacing ** lambda);
  return stencil(side, [2 * centre + (lambda === 0 ? Math.log(spacing) : 0)], side);
}

/**
 * The correction of Kapur and Rokhlin (1994) that gives the trapezoidal rule this order. The kinds `smooth`
 * and `product` come in odd orders and the rest in even ones, and an order between is rounded up.
 */
export function kapurRokhlinWeights(
  kind: CorrectionKind,
  order: number,
  options: CorrectionOptions = {},
): Correction {
  checkOptions("options", options, ["singularity", "spacing", "n"]);
  checkInteger("order", order, 2, HIGHEST_ORDER[checkKind(kind)]);
  const { singularity, spacing = 1, n } = options;
  checkPositive("spacing", spacing);
  const evenOrder = order + (order % 2);
  if (kind === "smooth" || kind === "chebyshev") checkUnused(kind, { singularity });
  switch (kind) {
    case "smooth": {
      const beta = smoothWeights(order >> 1);
      const negated = beta.map((weight) => -weight);
      return stencil(negated, [0.5], beta);
    }
    case "end": {
      const { outside, inside } = singularWeights(evenOrder, toExponent(singularity));
      return stencil(outside, [], inside);
    }
    case "interior": {
      const { central } = singularWeights(evenOrder, toExponent(singularity));
      return stencil(central, [], central);
    }
    case "product":
      return productStencil((order >> 1) - 1, toExponent(singularity), spacing);
    case "chebyshev": {
      const nu = chebyshevWeights(evenOrder, checkInteger("n", n, evenOrder + 1, 1e6) - 1);
      return stencil(nu.slice(0, evenOrder / 2).reverse(), [], nu.slice(evenOrder / 2));
    }
  }
}
