import { sampleIndices, seededRandom } from "@farfield/core/internal";
import { relativeError } from "../src/relative-error.js";
import { pickRows } from "./reference.js";

/** One of the families in space, with only its first coordinates. */
export function inDimension({ sources, targets, charges }, dim) {
  const project = (points) => points.filter((_, k) => k % 3 < dim);
  return { dim, charges, sources: project(sources), ...(targets && { targets: project(targets) }) };
}

/** The range of the middle 80% of the sources, along the first axis. */
export function spreadOf({ dim, sources }) {
  const sorted = sources.filter((_, k) => k % dim === 0).sort();
  return sorted[Math.floor(0.9 * sorted.length)] - sorted[Math.floor(0.1 * sorted.length)];
}

/** By plain loops that share nothing with the library. `scatter` is what charges of random sign would give. */
function reference({ dim, sources, charges, targets = sources }, delta, indices) {
  const table = () => [1, dim].map((width) => new Float64Array(width * indices.length));
  const [exact, scatter] = [table(), table()];
  indices.forEach((target, i) => {
    for (let j = 0; j < charges.length; j++) {
      let r2 = 0;
      for (let k = 0; k < dim; k++) r2 += (targets[dim * target + k] - sources[dim * j + k]) ** 2;
      if (r2 > 700 * delta) continue;
      const term = charges[j] * Math.exp(-r2 / delta);
      exact[0][i] += term;
      scatter[0][i] += term * term;
      for (let k = 0; k < dim; k++) {
        const slope = (-2 * term * (targets[dim * target + k] - sources[dim * j + k])) / delta;
        exact[1][dim * i + k] += slope;
        scatter[1][dim * i + k] += slope * slope;
      }
    }
  });
  return { exact, scatter: scatter.map((squares) => squares.map(Math.sqrt)) };
}

/**
 * The relative errors of potential and gradient at seeded targets. A field that cancels is measured against what
 * random signs would give. One that has decayed to under a thousandth of that of Σ|q| at √δ is measured against that
 * thousandth, or against the whole if nothing at all is left.
 */
export function gaussErrors(problem, delta, result, size = 100) {
  const { dim, sources, charges, targets = sources } = problem;
  const indices = sampleIndices(targets.length / dim, size, seededRandom(99));
  const { exact, scatter } = reference(problem, delta, indices);
  const total = charges.reduce((sum, charge) => sum + Math.abs(charge), 0);
  const extent =
    sources.reduce((most, x, k) => Math.max(most, Math.abs(x - sources[k % dim])), 0) || Infinity;
  const atDecayLength = [total / Math.E, (2 * total * Math.min(Math.sqrt(delta), extent)) / delta / Math.E];
  const outputs = [result.potential, result.gradient].filter((values) => values.length > 0);
  return outputs.map((values, k) => {
    const width = k === 0 ? 1 : dim;
    const found = pickRows(values, indices, width);
    const norm = Math.hypot(...exact[k]);
    const floor = Math.max(
      Math.hypot(...scatter[k]),
      (norm > 0 ? 1e-3 : 1) * atDecayLength[k] * Math.sqrt(indices.length),
    );
    if (norm >= floor) return relativeError(found, exact[k], width);
    return Math.hypot(...found.map((x, i) => x - exact[k][i])) / floor;
  });
}
