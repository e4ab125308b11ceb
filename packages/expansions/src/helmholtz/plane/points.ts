// Between points and the series of one level. The loops know only charges and potentials. Dipoles and gradients are
// done on the coefficients, box by box, since the derivative of a wave is a sum of its two neighbours:
//
//     ∂x Cₙ = k (Cₙ₋₁ − Cₙ₊₁)/2,    ∂y Cₙ = ik (Cₙ₋₁ + Cₙ₊₁)/2,    for Cₙ = Zₙ(kr) exp(inθ)
import type { TaskContext } from "@farfield/core/internal";
import { loops, type CylindricalSeries, type CylindricalWaves } from "@farfield/simd";
import { batchesOf } from "../../lists.js";
import type { PointGroups, Points } from "../../operators.js";
import type { SeriesTable } from "./translations.js";

/** Coefficients that the groups of one call may take, so that they stay in the cache. */
const NUMBERS_AT_ONCE = 2 ** 15;

export interface PointStep {
  readonly waves: Omit<CylindricalWaves, "order">;
  readonly series: SeriesTable;
  readonly vectors: number;
  /** Whether the points have dipoles, or want gradients. */
  readonly hasDerivatives: boolean;
}

/** One vector's series as the loops see it: for the point's value and, `stride` apart, for its parts along x and y. */
interface Sets {
  readonly coefficients: Float64Array;
  readonly middle: number;
  readonly stride: number;
}

/** What the scales put on the step from a wave to its neighbour, times ½: away from the wave 0, and towards it. */
function stepWeights({ scale, isOutgoing }: PointStep["waves"]): { outward: number; inward: number } {
  const outward = isOutgoing ? 0.5 / scale : 0.5 * scale;
  return { outward, inward: 0.25 / outward };
}

/** Adds the moments of the charges and dipoles to the series at `middle`. Their waves turn the other way. */
function addMoments({ waves, series, hasDerivatives }: PointStep, sets: Sets, middle: number): void {
  const { table, degree } = series;
  const { coefficients: from, stride } = sets;
  const { re: kRe, im: kIm } = waves;
  const { outward, inward } = stepWeights(waves);
  for (let n = -degree; n <= degree; n++) {
    const at = sets.middle + 2 * n;
    const to = middle + 2 * n;
    table[to] += from[at];
    table[to + 1] += from[at + 1];
    if (!hasDerivatives) continue;
    const x = at + stride;
    const y = x + stride;
    const below = n > 0 ? inward : outward;
    const above = n < 0 ? inward : outward;
    const re = below * (from[x - 2] + from[y - 1]) - above * (from[x + 2] - from[y + 3]);
    const im = below * (from[x - 1] - from[y - 2]) - above * (from[x + 3] + from[y + 2]);
    table[to] += kRe * re - kIm * im;
    table[to + 1] += kRe * im + kIm * re;
  }
}

/** Writes the series at `middle`, and its derivatives, to sets that hold zeros. */
function spreadSeries({ waves, series, hasDerivatives }: PointStep, sets: Sets, middle: number): void {
  const { table, degree } = series;
  const { coefficients: to, stride } = sets;
  const { re: kRe, im: kIm } = waves;
  const { outward, inward } = stepWeights(waves);
  for (let n = -degree; n <= degree; n++) {
    const at = sets.middle + 2 * n;
    const from = middle + 2 * n;
    to[at] = table[from];
    to[at + 1] = table[from + 1];
    for (let side = -1; hasDerivatives && side <= 1; side += 2) {
      const weight = n * side < 0 ? inward : outward;
      const re = weight * kRe * table[from] - weight * kIm * table[from + 1];
      const im = weight * kRe * table[from + 1] + weight * kIm * table[from];
      const x = at + stride + 2 * side;
      to[x] -= side * re;
      to[x + 1] -= side * im;
      to[x + stride] -= im;
      to[x + stride + 1] += re;
    }
  }
}

/** Some groups as the arguments of a loop, with zeros for their coefficients. */
interface Call {
  readonly args: CylindricalSeries;
  /** Runs one of the functions above for each group and vector. */
  readonly forEachSeries: (visit: typeof addMoments) => void;
}

function* callsOf(
  step: PointStep,
  all: PointGroups,
  points: Points,
  { scratch }: TaskContext,
): Generator<Call> {
  const { waves, series, vectors, hasDerivatives } = step;
  const order = series.degree + Number(hasDerivatives);
  const [parts, stride] = [hasDerivatives ? 3 : 1, 4 * order + 2];
  const common = { ...waves, order, sets: vectors * parts, points: points.positions, values: points.values };
  const atOnce = Math.ceil(NUMBERS_AT_ONCE / (common.sets * stride));
  for (const { groups, frames, boxes } of batchesOf(all, 2, atOnce)) {
    const coefficients = scratch("helmholtz.sets", boxes.length * common.sets * stride).fill(0);
    yield {
      args: { ...common, groups, frames, coefficients },
      forEachSeries(visit) {
        for (let s = 0; s < boxes.length * vectors; s++) {
          const middle = series.middleOf(boxes[Math.floor(s / vectors)], s % vectors);
          visit(step, { coefficients, middle: s * parts * stride + 2 * order, stride }, middle);
        }
      },
    };
  }
}

/** Adds the sources of each group to its series. */
export function formSeries(
  step: PointStep,
  groups: PointGroups,
  sources: Points,
  context: TaskContext,
): void {
  for (const { args, forEachSeries } of callsOf(step, groups, sources, context)) {
    loops().cylindricalMoments(args);
    forEachSeries(addMoments);
  }
}

/** Adds each group's series to the fields of its targets. */
export function evaluateSeries(
  step: PointStep,
  groups: PointGroups,
  targets: Points,
  context: TaskContext,
): void {
  for (const { args, forEachSeries } of callsOf(step, groups, targets, context)) {
    forEachSeries(spreadSeries);
    loops().cylindricalValues(args);
  }
}
