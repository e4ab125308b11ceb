/** A kernel is only a function, so nothing can be assumed of it, and every plan is checked against direct sums. */
import { sampleIndices, seededRandom } from "@farfield/core/internal";
import { norm2, sumOf } from "@farfield/linalg/internal";
import type { SplineProblem } from "./options.js";

const CHECKED_TARGETS = 32;
/** A very close pair could hide a wrong far field, so this share of the targets, the largest, does not count. */
const LEFT_OUT = 1 / 16;

/** Measures the relative l2 error of the potentials of these charges. Where terms cancel, random signs set the scale. */
export function errorMeter(
  problem: SplineProblem,
  charges: Float64Array,
): (potentials: Float64Array) => number {
  const { kernel, targets, sources } = problem;
  const [xs, ys] = sources.coordinates;
  const terms = new Float64Array(charges.length);
  const rows = Array.from(sampleIndices(targets.ids.length, CHECKED_TARGETS, seededRandom(1)), (target) => {
    const [x, y] = targets.coordinates.map((along) => along[target]);
    for (let j = 0; j < terms.length; j++) terms[j] = kernel(x - xs[j], y - ys[j]) * charges[j];
    const exact = sumOf(terms);
    return { target, exact, size: Math.max(Math.abs(exact), norm2(terms)) };
  });
  const counted = rows.sort((a, b) => b.size - a.size).slice(Math.floor(LEFT_OUT * rows.length));
  const norm = Math.hypot(...counted.map(({ size }) => size));
  return (potentials) => {
    const error = Math.hypot(...counted.map(({ target, exact }) => potentials[target] - exact));
    return error === 0 ? 0 : error / norm;
  };
}
