// Polynomials on a panel, known by their values at its Gauss-Legendre nodes.
import { memoize } from "@farfield/core/internal";
import { gaussLegendre, legendreValues } from "../classical/legendre.js";
import type { Rule } from "../rule.js";

export const PANEL_NODES = 24;

export interface PanelBasis extends Rule {
  readonly barycentric: Float64Array;
  /** Rows that take the values to the two highest Legendre coefficients. */
  readonly highest: readonly Float64Array[];
  /** Rows that take the values to those at -1 and 1. */
  readonly edges: readonly Float64Array[];
}

/** On [-1, 1]. */
export const panelBasis = memoize(1, (): PanelBasis => {
  const { nodes, weights } = gaussLegendre(PANEL_NODES);
  const barycentric = nodes.map(
    (x, i) => 1 / nodes.reduce((all, y, j) => (i === j ? all : all * (x - y)), 1),
  );
  const highest = [PANEL_NODES - 2, PANEL_NODES - 1].map((k) =>
    nodes.map((x, i) => (k + 0.5) * weights[i] * legendreValues(k + 1, x)[k]),
  );
  const edges = [-1, 1].map((end) => {
    const product = nodes.reduce((all, x) => all * (end - x), 1);
    return nodes.map((x, i) => (product * barycentric[i]) / (end - x));
  });
  return { nodes, weights, barycentric, highest, edges };
});

/** The Lagrange polynomials at t, and their derivatives. They are built as products, so t may be at or near a node. */
export function lagrangeAt(t: number): { values: Float64Array; slopes: Float64Array } {
  const { nodes, barycentric } = panelBasis();
  const values = barycentric.slice();
  const slopes = new Float64Array(PANEL_NODES);
  for (let i = 0; i < PANEL_NODES; i++) {
    for (let j = 0; j < PANEL_NODES; j++) {
      if (j === i) continue;
      slopes[i] = slopes[i] * (t - nodes[j]) + values[i];
      values[i] *= t - nodes[j];
    }
  }
  return { values, slopes };
}
