// Sources that are alike add their errors in step, and seen from outside their fields may still cancel, as inside a
// charged shell. No estimate from pairs sees that. So a few separate targets are also summed directly, and a sum
// that misses there is done again at a higher order.
import { mathematicsOf, type Shape } from "@farfield/expansions/internal";
import { leafAt } from "@farfield/tree/internal";
import type { Subtree } from "../plan/subtree.js";
import type { Problem } from "../problem.js";
import { relativeError } from "../relative-error.js";
import { sampleRows } from "../rows.js";
import { MOST_CANCELLATION, ROUNDING } from "./order.js";

const PROBES = 32;
/** So few targets are only trusted with this much of `eps`, and without their largest fields. */
const TRUSTED = 0.5;
const LEFT_OUT = 0.1;

/** The targets to check. Among the sources of 1/r, each target's nearest ones keep its field from cancelling. */
export function pickProbes({ kernel, dim, targets }: Problem, targetSample: Float64Array): Float64Array {
  const isTrusted = targets === undefined && mathematicsOf(kernel).translationError !== undefined;
  return sampleRows(targetSample, dim, isTrusted ? 0 : PROBES, PROBES);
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

/** The largest error at the probes, of any derivative and vector, over what it may be. */
function excess(
  { eps, widths: kernelWidths }: Problem,
  { vectors, fieldWidth }: Shape,
  found: Float64Array,
  exact: Float64Array,
): number {
  const errors = kernelWidths.fields.flatMap((width, derivatives, widths) => {
    const column = widths.slice(0, derivatives).reduce((sum, earlier) => sum + earlier, 0);
    return Array.from({ length: vectors }, (_, v) => {
      const isPicked = (_: number, k: number): boolean => {
        const place = (k % (vectors * fieldWidth)) - v * fieldWidth - column;
        return place >= 0 && place < width;
      };
      return (
        relativeError(found.filter(isPicked), exact.filter(isPicked), width, LEFT_OUT) /
        (derivatives === 2 ? 10 : 1)
      );
    });
  });
  return Math.max(...errors) / (TRUSTED * eps);
}

export interface Trial {
  readonly shape: Shape;
  /** The order that was tried first, and the one that gave `found`. */
  readonly firstOrder: number;
  readonly order: number;
  readonly found: Float64Array;
  readonly exact: Float64Array;
}

/** The order to try next; or the same, if it passed or if the field cancels too far for a higher one to be owed. */
export function nextOrder(problem: Problem, { shape, firstOrder, order, found, exact }: Trial): number {
  const { kernel, eps } = problem;
  const missedBy = excess(problem, shape, found, exact);
  if (!(missedBy > 1)) return order;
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
