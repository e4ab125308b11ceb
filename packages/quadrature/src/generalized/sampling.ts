// Samples a user's functions on panels that are halved until polynomials resolve them all.
import { FarfieldError } from "@farfield/core";
import { invalidArgument } from "@farfield/core/internal";
import { dot, maxNorm } from "@farfield/linalg/internal";
import { dd } from "@farfield/special/internal";
import type { Integrand } from "../integrand.js";
import type { Interval } from "../rule.js";
import { PANEL_NODES, panelBasis } from "./panel-basis.js";

export interface System {
  readonly basis: readonly Integrand[];
  readonly weight: Integrand;
  readonly interval: Interval;
}

export interface Panel {
  readonly left: number;
  readonly right: number;
  readonly nodes: Float64Array;
  /** They include the weight function ω. */
  readonly weights: Float64Array;
  /** The values of each function at the nodes. */
  readonly samples: readonly Float64Array[];
  /** ∫ ω |φ| for each function. */
  readonly masses: readonly number[];
  /** For each function, an estimate of the part of that which the polynomials miss. */
  readonly defects: readonly number[];
  /** The polynomials' value of each ω φ at the left end, and at the right. */
  readonly edges: readonly (readonly number[])[];
}

export interface SampledSystem {
  readonly panels: readonly Panel[];
  /** ∫ ω φ for each function. */
  readonly moments: readonly number[];
  /** ∫ ω |φ| for each function, or 1 if that is 0. */
  readonly norms: readonly number[];
  /** An estimate of the largest error of a moment, relative to its norm. */
  readonly uncertainty: number;
}

const MOST_PANELS = 2000;

/** The size of the highest Legendre coefficients, less what the rounding of the values accounts for. */
function tail(values: Float64Array): number {
  const rounding = 8 * Number.EPSILON * maxNorm(values);
  return Math.max(0, ...panelBasis().highest.map((row) => Math.abs(dot(row, values)) - rounding));
}

function samplePanel({ basis, weight }: System, left: number, right: number): Panel {
  const half = (right - left) / 2;
  const nodes = panelBasis().nodes.map((t) => (t < 0 ? left + half * (1 + t) : right - half * (1 - t)));
  const density = nodes.map((x) => {
    const value = weight(x);
    if (value < 0) throw invalidArgument(`weight(${x})`, value, "a number of at least 0");
    return value;
  });
  const plain = panelBasis().weights.map((w) => half * w);
  const weights = plain.map((w, i) => w * density[i]);
  const [measure, densityTail] = [dot(plain, density), tail(density)];
  const samples = basis.map((f) => nodes.map((x) => f(x)));
  const sizes = samples.map((values) => values.map(Math.abs));
  const masses = sizes.map((size) => dot(weights, size));
  const defects = samples.map((values, j) => tail(values) * measure + densityTail * dot(plain, sizes[j]));
  const edges = panelBasis().edges.map((row) =>
    samples.map((values) => dot(row, values) * dot(row, density)),
  );
  return { left, right, nodes, weights, samples, masses, defects, edges };
}

/** At an end of the interval, the outer nodes of the halves must not round to the end itself. */
function canHalve({ left, right }: Panel, [a, b]: Interval): boolean {
  const steps = left === a || right === b ? 512 : 16;
  return right - left > Math.max(1e-280, steps * Number.EPSILON * Math.max(-left, right));
}

/** A jump between a panel's end and its outer node shows only as a step from one panel's polynomial to the next. */
function seamDefects(panels: readonly Panel[], i: number): number[] {
  const { left, nodes, edges } = panels[i];
  const before = i === 0 ? edges[0] : panels[i - 1].edges[1];
  const after = i === panels.length - 1 ? edges[1] : panels[i + 1].edges[0];
  return before.map(
    (_, j) => (nodes[0] - left) * (Math.abs(before[j] - edges[0][j]) + Math.abs(after[j] - edges[1][j])),
  );
}

function momentOf(panels: readonly Panel[], j: number): number {
  let sum = dd.from(0);
  for (const { weights, samples } of panels) {
    for (let i = 0; i < PANEL_NODES; i++) sum = dd.plus(sum, weights[i] * samples[j][i]);
  }
  return sum.hi;
}

function unresolved(worst: Panel, uncertainty: number, eps: number): FarfieldError {
  return new FarfieldError(
    "NOT_CONVERGED",
    `the integrals of the basis do not converge near x = ${worst.left}; expected an error of at most eps = ${eps}, ` +
      `not ${uncertainty.toExponential(1)}. The functions must be integrable and free of noise, with any strong singularity at 0`,
  );
}

/** Halves panels until each misses at most a hundredth of `eps` of any function's norm. */
export function sampleSystem(system: System, eps: number): SampledSystem {
  const { basis, interval } = system;
  const tolerance = eps / 100;
  let panels = [samplePanel(system, ...interval)];
  for (;;) {
    const norms = basis.map((_, j) => panels.reduce((sum, { masses }) => sum + masses[j], 0) || 1);
    const relative = (own: readonly number[]): number =>
      own.reduce((most, d, j) => Math.max(most, d / norms[j]), 0);
    let defects = panels.map((panel) => relative(panel.defects));
    const isDue = (panel: Panel, i: number): boolean => defects[i] > tolerance && canHalve(panel, interval);
    // The seams mean something only once the polynomials on both sides are right.
    if (!panels.some(isDue))
      defects = defects.map((own, i) => Math.max(own, relative(seamDefects(panels, i))));
    if (!panels.some(isDue) || panels.length > MOST_PANELS) {
      // A panel that passes is integrated far better than it is interpolated, so only the worst of those counts.
      const worst = Math.max(...defects);
      const uncertainty = Math.max(
        worst,
        defects.reduce((sum, own) => sum + (own > tolerance ? own : 0), 0),
      );
      if (!(uncertainty <= eps))
        throw unresolved(panels[defects.indexOf(worst)] ?? panels[0], uncertainty, eps);
      return { panels, norms, uncertainty, moments: basis.map((_, j) => momentOf(panels, j)) };
    }
    panels = panels.flatMap((panel, i) => {
      if (!isDue(panel, i)) return panel;
      const middle = (panel.left + panel.right) / 2;
      return [samplePanel(system, panel.left, middle), samplePanel(system, middle, panel.right)];
    });
  }
}
