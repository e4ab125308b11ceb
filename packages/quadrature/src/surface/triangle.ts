import { checkFlag, checkInteger, checkOptions } from "@farfield/core/internal";
import { gaussJacobi } from "../classical/families.js";
import { gaussLegendre } from "../classical/legendre.js";
import { emptyRule, type Rule } from "../rule.js";
import { symmetricRules, type Orbit } from "./triangle-table.js";

export interface TriangleOptions {
  /** The integrand is a smooth function over the distance from the corner (0, 0). Default: false. */
  readonly singular?: boolean;
}

function fromOrbits(orbits: readonly Orbit[]): Rule {
  const nodes: number[] = [];
  const weights: number[] = [];
  for (const [weight, a, b, c] of orbits) {
    // Equal coordinates come first, so the distinct permutations do too.
    const pairs = [a, b, b, c, c, a, b, a, c, b, a, c];
    const count = a !== b ? 6 : b !== c ? 3 : 1;
    nodes.push(...pairs.slice(0, 2 * count));
    weights.push(...Array<number>(count).fill(weight));
  }
  return { nodes: Float64Array.from(nodes), weights: Float64Array.from(weights) };
}

/** A product rule in (u, v) = r (1 - t, t), whose Jacobian r cancels a singularity 1/r (Duffy 1982). */
function collapsedSquare(degree: number, singular: boolean): Rule {
  const interval = [0, 1] as const;
  const n = ((singular ? degree + 1 : degree) >> 1) + 1;
  const across = gaussLegendre(n, { interval });
  const radial = singular ? across : gaussJacobi(n, 0, 1, { interval });
  const { nodes, weights } = emptyRule(n * n, 2);
  radial.nodes.forEach((r, i) => {
    for (let j = 0; j < n; j++) {
      nodes[2 * (i * n + j)] = r * across.nodes[n - 1 - j];
      nodes[2 * (i * n + j) + 1] = r * across.nodes[j];
      weights[i * n + j] = (singular ? r : 1) * radial.weights[i] * across.weights[j];
    }
  });
  return { nodes, weights };
}

/**
 * A rule on the triangle (0, 0), (1, 0), (0, 1), exact to `degree`. The nodes are rows u v, all inside, and the
 * weights are positive and add up to 1/2. Up to degree 14 it has the triangle's symmetry, unless it is `singular`.
 * Beyond that it is a product rule of (⌊degree / 2⌋ + 1)² nodes.
 */
export function triangleRule(degree: number, options: TriangleOptions = {}): Rule {
  checkOptions("options", options, ["singular"]);
  checkInteger("degree", degree, 0, 1000);
  const singular = checkFlag("singular", options.singular);
  const stored = singular ? undefined : symmetricRules.find((rule) => rule.degree >= degree);
  return stored ? fromOrbits(stored.orbits) : collapsedSquare(degree, singular);
}
