import { multiply, svd } from "@farfield/linalg";
import { sumOf } from "@farfield/linalg/internal";
import { dd } from "@farfield/special/internal";
import { emptyRule, type Rule } from "../rule.js";
import { lagrangeAt, PANEL_NODES } from "./panel-basis.js";
import type { SampledSystem } from "./sampling.js";

/**
 * An orthonormal basis u of a sampled system's span, by the SVD (Yarvin and Rokhlin 1998), as piecewise polynomials.
 *
 * A function such as x^(-2/3) has no finite square integral. So the inner product's weight is divided by the
 * envelope Σ |φ| / ‖φ‖₁ of the system, which leaves integrals no worse than the moments themselves.
 */
export class OrthonormalSystem {
  readonly rank: number;
  readonly moments: Float64Array;
  /** The size of each u's part in the original functions, relative to that of the first. */
  readonly strengths: Float64Array;
  readonly #sampled: SampledSystem;
  /** Row j has the coefficients of the original function j in each u. */
  readonly #coefficients: Float64Array;
  /** A row for each sample point. */
  readonly #values: Float64Array;
  readonly #weights: Float64Array;
  /** The share of each sample point in Σ ‖u‖², which is the rank. */
  readonly #leverage: Float64Array;

  /** Keeps the directions whose strength is above `cutoff`. */
  constructor(sampled: SampledSystem, cutoff: number) {
    const { panels, norms } = sampled;
    const weights = Float64Array.from(panels.flatMap((panel) => [...panel.weights]));
    const rows = panels.flatMap(({ nodes, samples }) =>
      Array.from(nodes, (_, i) => samples.map((values) => values[i])),
    );
    const scales = rows.map((row, i) => {
      const envelope = row.reduce((sum, value, j) => sum + Math.abs(value) / norms[j], 0);
      return envelope > 1e-280 ? Math.sqrt(weights[i]) / Math.sqrt(envelope) : 0;
    });
    const { values, v } = svd(rows.map((row, i) => row.map((value, j) => (scales[i] * value) / norms[j])));
    const rank = values.filter((value) => value > cutoff * values[0]).length;
    this.rank = rank;
    this.strengths = values.slice(0, rank).map((value) => value / values[0]);
    this.#sampled = sampled;
    this.#weights = weights;
    this.#coefficients = Float64Array.from({ length: norms.length * rank }, (_, at) => {
      const [j, k] = [Math.floor(at / rank), at % rank];
      return v.values[j * v.columns + k] / (norms[j] * values[k]);
    });
    // The left singular vectors would do, but for the points whose scale is tiny.
    this.#values = multiply(rows, { rows: norms.length, columns: rank, values: this.#coefficients }).values;
    this.#leverage = weights.map((_, i) => this.#row(i).reduce((sum, u) => sum + (scales[i] * u) ** 2, 0));
    this.moments = this.strengths.map(
      (_, k) => weights.reduce((sum, w, i) => dd.plus(sum, w * this.#values[i * rank + k]), dd.from(0)).hi,
    );
  }

  #row(point: number): Float64Array {
    return this.#values.subarray(point * this.rank, (point + 1) * this.rank);
  }

  /** Takes the values of a linear functional on the original functions to its values on each u. */
  fromOriginal(values: readonly number[]): Float64Array {
    return this.strengths.map((_, k) =>
      values.reduce((sum, value, j) => sum + value * this.#coefficients[j * this.rank + k], 0),
    );
  }

  /** Every u(x) and u'(x). */
  evaluate(x: number): { values: Float64Array; slopes: Float64Array } {
    const { panels } = this.#sampled;
    const index = panels.findIndex(({ right }) => x <= right);
    const half = (panels[index].right - panels[index].left) / 2;
    const lagrange = lagrangeAt((x - panels[index].left) / half - 1);
    const values = new Float64Array(this.rank);
    const slopes = new Float64Array(this.rank);
    for (let i = 0; i < PANEL_NODES; i++) {
      const row = this.#row(index * PANEL_NODES + i);
      for (let k = 0; k < this.rank; k++) {
        values[k] += lagrange.values[i] * row[k];
        slopes[k] += (lagrange.slopes[i] / half) * row[k];
      }
    }
    return { values, slopes };
  }

  /**
   * A first guess. Gaussian nodes are spread as Σ u² is, so this cuts that density into n equal parts, and puts
   * node i at the share `place(i)` of part i, with the part's measure for its weight.
   */
  guess(n: number, place: (i: number) => number): Rule {
    const points = this.#sampled.panels.flatMap(({ nodes }) => [...nodes]);
    const edges = [this.#sampled.panels[0].left, ...points.slice(1).map((x, i) => (x + points[i]) / 2)];
    edges.push(this.#sampled.panels[this.#sampled.panels.length - 1].right);
    const total = sumOf(this.#leverage);
    const rule = emptyRule(n);
    let from = 0;
    this.#leverage.forEach((share, point) => {
      const to = from + (n * share) / total;
      for (let i = Math.floor(from); i < Math.min(n, to) && to > from; i++) {
        rule.weights[i] += (this.#weights[point] * (Math.min(to, i + 1) - Math.max(from, i))) / (to - from);
        const along = (i + place(i) - from) / (to - from);
        if (along >= 0 && along < 1) rule.nodes[i] = edges[point] + along * (edges[point + 1] - edges[point]);
      }
      from = to;
    });
    return rule;
  }
}
