// Polynomials on [−1, 1], known by their values at the Gauss-Legendre nodes of a panel.
import { memoize } from "@farfield/core/internal";
import { gaussLegendre } from "@farfield/quadrature";
import { legendreValues } from "@farfield/quadrature/internal";

/** The nodes of a panel. */
export const ORDER = 16;

export const gaussRule = memoize(16, (order: number) => gaussLegendre(order));

const barycentricRule = memoize(1, () => {
  const { nodes, weights } = gaussRule(ORDER);
  return { nodes, weights: nodes.map((t, j) => (-1) ** j * Math.sqrt((1 - t * t) * weights[j])) };
});

/** Returns the function that writes L_j(t) to `out`, for the Lagrange polynomials of a panel. */
export function lagrangeBasis(): (t: number, out: Float64Array) => Float64Array {
  const { nodes, weights } = barycentricRule();
  return (t, out) => {
    let total = 0;
    for (let j = 0; j < ORDER; j++) {
      // At a node, any tiny distance makes its term the whole of the sum.
      out[j] = weights[j] / (t - nodes[j] || 1e-100);
      total += out[j];
    }
    const scale = 1 / total;
    for (let j = 0; j < ORDER; j++) out[j] *= scale;
    return out;
  };
}

/** A linear map that acts on each panel alike, as its rows. */
export type PanelMap = readonly Float64Array[];

/** From a panel's values to those at the nodes of another Gauss rule. */
export const resampling = memoize(16, (order: number): PanelMap => {
  const basis = lagrangeBasis();
  return Array.from(gaussRule(order).nodes, (t) => basis(t, new Float64Array(ORDER)));
});

/** From a panel's values to those at its two ends. */
export const extrapolation = memoize(1, (): PanelMap => {
  const basis = lagrangeBasis();
  return [-1, 1].map((t) => basis(t, new Float64Array(ORDER)));
});

/** From the values at `order` Gauss nodes to the first `terms` Legendre coefficients. */
export const analysis = memoize(16, (order: number, terms: number): PanelMap => {
  const { nodes, weights } = gaussRule(order);
  const values = Array.from(nodes, (t) => legendreValues(terms, t));
  return Array.from({ length: terms }, (_, k) => weights.map((w, j) => (k + 0.5) * w * values[j][k]));
});

/** From Legendre coefficients to a panel's values. */
export const synthesis = memoize(16, (terms: number): PanelMap =>
  Array.from(gaussRule(ORDER).nodes, (t) => legendreValues(terms, t)),
);

/** From a panel's values to those of d/dt. */
export const differentiation = memoize(1, (): PanelMap => {
  const { nodes, weights } = barycentricRule();
  return Array.from(nodes, (t, i) => {
    const row = nodes.map((s, j) => (i === j ? 0 : weights[j] / weights[i] / (t - s)));
    row[i] = -row.reduce((total, entry) => total + entry);
    return row;
  });
});

/** Applies a map to the values of each panel, of which every node has `width`. */
export function mapPanels(rows: PanelMap, values: Float64Array, width = 1): Float64Array {
  const columns = rows[0].length;
  const mapped = new Float64Array((values.length / columns) * rows.length);
  for (let first = 0, at = 0; first < values.length; first += columns * width) {
    for (const row of rows) {
      for (let part = 0; part < width; part++) {
        let total = 0;
        for (let j = 0; j < columns; j++) total += row[j] * values[first + j * width + part];
        mapped[at++] = total;
      }
    }
  }
  return mapped;
}

/** For each panel, its largest Legendre coefficient from the degree `from` on. By default, its error. */
export function tailsOf(values: Float64Array, width = 1, from = ORDER - 2): Float64Array {
  const coefficients = mapPanels(analysis(ORDER, ORDER).slice(from), values, width);
  const tails = new Float64Array(values.length / (ORDER * width));
  const each = (ORDER - from) * width;
  for (let at = 0; at < coefficients.length; at++) {
    const panel = Math.floor(at / each);
    tails[panel] = Math.max(tails[panel], Math.abs(coefficients[at]));
  }
  return tails;
}
