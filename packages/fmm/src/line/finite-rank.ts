import {
  checkFinite,
  checkFunction,
  checkInteger,
  checkOptions,
  toFloat64,
  toPoints,
  toValues,
  type Numbers,
} from "@farfield/core/internal";
import { refuseOverflow } from "./checks.js";

/** From a point's coordinates to the values of p functions there. It may return the same array each time. */
type Factors = (...point: number[]) => Numbers;

export interface FiniteRankOptions {
  /** φ_1(x) … φ_p(x) */
  readonly targetFactors: Factors;
  /** ψ_1(y) … ψ_p(y) */
  readonly sourceFactors: Factors;
  readonly sources: Numbers;
  readonly charges: Numbers;
  /** The default is the sources themselves. */
  readonly targets?: Numbers;
  /** The coordinates of each point. The default is 1. */
  readonly dim?: number;
}

const KEYS = ["targetFactors", "sourceFactors", "sources", "charges", "targets", "dim"];

/**
 * u(x_i) = Σ_j q_j K(x_i, y_j) for K(x, y) = Σ_k φ_k(x) ψ_k(y), through the moments Σ_j q_j ψ_k(y_j). It is exact, and
 * takes O(p) for each point (Beatson and Greengard 1997, section 1.2).
 */
export function finiteRankSum(options: FiniteRankOptions): Float64Array {
  checkOptions("options", options, KEYS);
  const dim = checkInteger("dim", options.dim ?? 1, 1);
  let rank: number | undefined;
  function factorsAt(
    name: "targetFactors" | "sourceFactors",
    points: Float64Array,
  ): (i: number) => Float64Array {
    const factors = checkFunction(name, options[name]);
    return (i) => {
      const label = `${name}(point ${i})`;
      const values = toFloat64(label, factors(...points.subarray(i * dim, (i + 1) * dim)));
      rank ??= values.length;
      return toValues(label, values, rank, "as before");
    };
  }
  const sources = toPoints("sources", options.sources, dim);
  const targets = options.targets === undefined ? sources : toPoints("targets", options.targets, dim);
  checkFinite("sources", sources);
  checkFinite("targets", targets);
  const charges = toValues("charges", options.charges, sources.length / dim, "one for each point");
  const [psi, phi] = [factorsAt("sourceFactors", sources), factorsAt("targetFactors", targets)];

  const moments: number[] = [];
  charges.forEach((q, j) => psi(j).forEach((value, k) => (moments[k] = (moments[k] ?? 0) + q * value)));
  const sumAt = (i: number): number =>
    phi(i).reduce((total, value, k) => total + value * (moments[k] ?? 0), 0);
  return refuseOverflow(new Float64Array(targets.length / dim).map((_, i) => sumAt(i)));
}
