// Sources that are alike add their errors in step, and seen from outside their fields may still cancel, as inside a
// charged shell. No estimate from pairs sees that. So a few separate targets are also summed directly, and a sum
// that misses there is done again at a higher order. A kernel with no estimate of its own has every sum checked so.
import { FarfieldError } from "@farfield/core";
import { mathematicsOf } from "@farfield/expansions/internal";
import { leafAt } from "@farfield/tree/internal";
import type { Subtree } from "../plan/subtree.js";
import type { Problem } from "../sum/problem.js";
import { errorAndNorm } from "../relative-error.js";
import { sampleRows } from "../rows.js";
import { MOST_CANCELLATION, ROUNDING, type Evidence } from "./order.js";
import { fieldAtDecayLength, fieldOfRandomSigns } from "./yardsticks.js";

const PROBES = 32;
/** So few targets are only trusted with this much of `eps`, and without their largest fields. */
const TRUSTED = 0.5;
const LEFT_OUT = 0.1;
/** Below this much of its field at the decay length, a decaying kernel is not worth a second try. */
const ALMOST_NOTHING = 1e-5;

/** Only the sum of 1/r at its own sources needs none: each one's nearest neighbours keep its field from cancelling. */
export function needsProbes({ kernel, targets }: Problem): boolean {
  return targets !== undefined || mathematicsOf(kernel).translationError === undefined;
}

export function pickProbes(problem: Problem, targetSample: Float64Array): Float64Array {
  return sampleRows(targetSample, problem.dim, needsProbes(problem) ? PROBES : 0, PROBES);
}

/** The rows of `fields` at those probes that are the partition's own targets, and zeros at the others. */
export function fieldsAtProbes(
  { tree, sources, targets }: Subtree,
  fields: Float64Array,
  width: number,
  probes: Float64Array,
): Float64Array {
  const { dim } = tree;
  const { positions, begin, end } = targets ?? sources;
  const found = new Float64Array((probes.length / dim) * width);
  for (let probe = 0; probe * dim < probes.length; probe++) {
    const point = probes.subarray(probe * dim, (probe + 1) * dim);
    const leaf = leafAt(tree, point);
    if (leaf < 0) continue;
    let i = begin[leaf];
    while (i < end[leaf] && point.some((x, axis) => x !== positions[i * dim + axis])) i++;
    if (i < end[leaf]) found.set(fields.subarray(i * width, (i + 1) * width), probe * width);
  }
  return found;
}

/** Of one derivative and vector, as l2 norms over the probes. */
interface Finding {
  /** Over 10 for a Hessian. */
  readonly error: number;
  readonly norm: number;
  /** The same measure of another table of fields at the probes. */
  readonly sizeIn: (fields: Float64Array) => number;
}

function compare({ widths }: Problem, { shape, exact }: Evidence, found: Float64Array): Finding[] {
  const { vectors, fieldWidth } = shape;
  return widths.fields.flatMap((width, derivatives) => {
    const column = widths.fields.slice(0, derivatives).reduce((sum, earlier) => sum + earlier, 0);
    return Array.from({ length: vectors }, (_, v) => {
      const isPicked = (_: number, k: number): boolean => {
        const place = (k % (vectors * fieldWidth)) - v * fieldWidth - column;
        return place >= 0 && place < width;
      };
      const measure = (one: Float64Array, other: Float64Array): ReturnType<typeof errorAndNorm> =>
        errorAndNorm(one.filter(isPicked), other.filter(isPicked), width, LEFT_OUT);
      const { error, norm } = measure(found, exact);
      return {
        error: error / (derivatives === 2 ? 10 : 1),
        norm,
        sizeIn: (fields: Float64Array) => measure(fields, fields).norm,
      };
    });
  });
}

export interface Trial {
  /** The order that was tried first, and the one that gave `found`. */
  readonly firstOrder: number;
  readonly order: number;
  readonly found: Float64Array;
}

/** The order that would remove a miss by this factor, or the highest that a field that cancels is owed. */
function raisedOrder(
  { kernel, eps }: Problem,
  { shape }: Evidence,
  { firstOrder, order }: Trial,
  missedBy: number,
): number {
  const mathematics = mathematicsOf(kernel);
  const gain = (factor: number): number =>
    mathematics.orderFor(eps / factor, shape) - mathematics.orderFor(eps, shape);
  const most = Math.min(
    firstOrder + gain(MOST_CANCELLATION),
    mathematics.orderFor(ROUNDING, shape),
    mathematics.largestOrder,
  );
  return Math.max(order, Math.min(order + gain(Math.min(3 * missedBy, MOST_CANCELLATION)), most));
}

/**
 * The order to try next, or the same if it passed. A field that cancels or decays to almost nothing passes by a
 * larger yardstick. A sum that misses even that, with no higher order left, is an error.
 */
export function nextOrder(problem: Problem, evidence: Evidence, trial: Trial): number {
  const { kernel, eps } = problem;
  const allowed = TRUSTED * eps;
  let misses = compare(problem, evidence, trial.found).filter(({ error, norm }) => error > allowed * norm);
  if (misses.length === 0) return trial.order;

  const decayed = fieldAtDecayLength(problem, evidence);
  misses = misses.filter(
    ({ error, norm, sizeIn }) => Math.max(norm / ALMOST_NOTHING, error / allowed) > sizeIn(decayed),
  );
  if (misses.length === 0) return trial.order;

  const missedBy = Math.max(...misses.map(({ error, norm }) => error / (allowed * norm)));
  const next = raisedOrder(problem, evidence, trial, missedBy);
  // The estimate for 1/r has already refused what no order reaches.
  if (next > trial.order || mathematicsOf(kernel).translationError) return next;

  const random = fieldOfRandomSigns(problem, evidence);
  const worst = Math.max(
    ...misses.map(({ error, norm, sizeIn }) => error / Math.max(norm, sizeIn(random), sizeIn(decayed))),
  );
  if (worst <= eps) return next;
  const cause = `eps is ${eps}, but the kernel ${kernel.name} reaches only ${worst.toPrecision(1)} on these points`;
  throw new FarfieldError(
    "UNREACHABLE_TOLERANCE",
    `${cause}; expected a larger one, the method "direct", or a decayLength if it decays`,
  );
}
