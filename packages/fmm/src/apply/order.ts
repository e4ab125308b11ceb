// A kernel's table of orders holds for many sources of like strength, spread over their boxes. It does not
// hold for a heavy body or a tight cluster in the corner of a box, or for targets where the field cancels.
// So the truncation error is estimated on a sample of pairs, and the order is raised until that passes.
import { FarfieldError } from "@farfield/core";
import { sampleIndices, seededRandom } from "@farfield/core/internal";
import { mathematicsOf, type Shape } from "@farfield/expansions/internal";
import type { Cube } from "@farfield/tree/internal";
import type { Problem } from "../sum/problem.js";
import type { Testimony, Witness } from "./witnesses.js";

/** The estimate is for 1/r in space. */
const DIM = 3;
/** The typical size of the first term that is left out, over its bound. */
const TYPICAL_TERM = 0.3;
/** How far measured errors exceed their estimates. Truncation has the heavier tail, which a sample can miss. */
const TRUNCATION_MARGIN = 3.5;
const TRANSLATION_MARGIN = 2.8;
/** The estimate knows nothing of the images of a periodic root, which add errors and cancel fields. */
const IMAGE_MARGIN = 4;
/** Among scattered points, the nearest target that counts lies at the radius expected to hold this many. */
const NEAREST_COUNT = 0.05;
/** Shared among the witnesses by their weight, so that a lone heavy body is tried on many targets. */
const PAIRS_TO_TRY = 3000;
/** Past this, the field counts as cancelling to nothing, and `eps` is relative to that of random signs. */
export const MOST_CANCELLATION = 1000;
/** Nothing is gained by asking for less than this of the field of random signs. */
export const ROUNDING = 5e-14;
/** The table holds for sums over the sources themselves while none has this many times the mean squared strength. */
const MOST_ORDINARY = 16;
/** The targets with the largest fields, which the measure of error leaves out. */
const LEFT_OUT = 0.01;

export interface Evidence {
  readonly root: Cube;
  readonly shape: Shape;
  readonly testimonies: readonly Testimony[];
  readonly targets: Float64Array;
  /** Some of the targets, and the exact fields there. */
  readonly probes: Float64Array;
  readonly exact: Float64Array;
}

/** The l2 norm of each column of strengths, and the witnesses, with their fractions and weights now of those. */
export function weigh(testimonies: readonly Testimony[]): { totals: Float64Array; witnesses: Witness[] } {
  const totals = testimonies[0].norms.map((_, k) => Math.hypot(...testimonies.map(({ norms }) => norms[k])));
  const columns = totals.filter((total) => total > 0).length;
  const witnesses = testimonies.flatMap(({ norms, witnesses: own }) => {
    const share = norms.reduce((sum, norm, k) => sum + (norm > 0 ? (norm / totals[k]) ** 2 : 0), 0) / columns;
    return own.map((one) => ({ ...one, fraction: one.fraction * share, weight: one.weight * share }));
  });
  return { totals, witnesses };
}

function distance(position: readonly number[], points: Float64Array, i: number): number {
  let squared = 0;
  for (let axis = 0; axis < DIM; axis++) squared += (position[axis] - points[i * DIM + axis]) ** 2;
  return Math.sqrt(squared);
}

/** How many times smaller the potential is at the probes than charges of random sign would make it. */
function cancellation(
  { shape, probes, exact }: Evidence,
  witnesses: readonly Witness[],
  totals: Float64Array,
): number {
  let worst = 1;
  for (let v = 0; v < shape.vectors; v++) {
    // Both fields are in units of the charges' norm.
    const unit = totals[v * shape.strengthWidth];
    let [ofRandomSigns, actual] = [0, 0];
    for (let i = 0; i * DIM < probes.length && unit > 0; i++) {
      actual += (exact[(i * shape.vectors + v) * shape.fieldWidth] / unit) ** 2;
      for (const { position, weight, leafSide } of witnesses)
        ofRandomSigns += weight / Math.max(distance(position, probes, i), leafSide) ** 2;
    }
    if (ofRandomSigns > 0) worst = Math.max(worst, Math.sqrt(ofRandomSigns / actual));
  }
  return Math.min(worst, MOST_CANCELLATION);
}

/** Two points in the largest boxes that do not touch, which is where their expansions meet. */
interface Meeting {
  /** The side of those boxes. */
  readonly side: number;
  /** The error shrinks by this with each order. */
  readonly ratio: number;
  /** A derivative multiplies the relative error by about the order times this. */
  readonly steepness: number;
}

function meetingOf(
  root: Cube,
  source: readonly number[],
  targets: Float64Array,
  i: number,
  r: number,
): Meeting | undefined {
  const coarsest = Math.max(2, Math.ceil(Math.log2(root.size / r)));
  for (let level = coarsest; level < coarsest + 3; level++) {
    const side = root.size * 0.5 ** level;
    // Squared distances, in sides: of each point from its own box's centre, and from the other's.
    let [gap, ownSource, ownTarget, otherSource, otherTarget] = [0, 0, 0, 0, 0];
    for (let axis = 0; axis < DIM; axis++) {
      const s = (source[axis] - root.center[axis]) / side;
      const t = s + (targets[i * DIM + axis] - source[axis]) / side;
      const sourceCenter = Math.floor(s) + 0.5;
      const targetCenter = Math.floor(t) + 0.5;
      gap = Math.max(gap, Math.abs(targetCenter - sourceCenter));
      ownSource += (s - sourceCenter) ** 2;
      ownTarget += (t - targetCenter) ** 2;
      otherSource += (s - targetCenter) ** 2;
      otherTarget += (t - sourceCenter) ** 2;
    }
    if (gap < 2) continue;
    const ratio = Math.sqrt(Math.max(ownSource / otherTarget, ownTarget / otherSource));
    const isLocalWorse = ownTarget / otherSource > ownSource / otherTarget;
    return { side, ratio, steepness: r / side / Math.sqrt(isLocalWorse ? ownTarget : otherTarget) };
  }
  return undefined;
}

interface SampledPair {
  readonly meeting: Meeting;
  readonly share: number;
  readonly r: number;
}

interface Sample {
  /** The pairs that meet through expansions. */
  readonly pairs: readonly SampledPair[];
  /** For each number of derivatives, the mean square of the whole field. */
  readonly norms: readonly number[];
}

function samplePairs(problem: Problem, evidence: Evidence, witnesses: readonly Witness[]): Sample {
  const { root, targets } = evidence;
  const targetCount = (problem.targets ?? problem.sources).count;
  const random = seededRandom(0);
  const pairs: SampledPair[] = [];
  const norms = [0, 0, 0, 0];
  for (const { position, weight, fraction, leafSide, leafTargets } of witnesses) {
    // The sample misses the closest targets, which hold most of a derivative's norm. They fill a shell from
    // the nearest one that counts, at the density of the leaf.
    const density = leafTargets / leafSide ** DIM;
    const nearest =
      density > 0
        ? Math.cbrt(
            Math.max(NEAREST_COUNT, LEFT_OUT * targetCount * fraction) / ((4 / 3) * Math.PI * density),
          )
        : 0;
    const shell = nearest > 0 ? Math.max(nearest, leafSide) : 0;
    for (let k = 1; k < norms.length && nearest < shell; k++) {
      const integral = (nearest ** (1 - 2 * k) - shell ** (1 - 2 * k)) / (2 * k - 1);
      norms[k] += (weight * 4 * Math.PI * density * integral) / targetCount;
    }

    const tried = sampleIndices(targets.length / DIM, Math.ceil(weight * PAIRS_TO_TRY), random);
    const share = weight / tried.length;
    for (const i of tried) {
      const r = distance(position, targets, i);
      if (r <= shell) continue;
      for (let k = 0, term = share; k < norms.length; k++) norms[k] += term /= r * r;
      const meeting = meetingOf(root, position, targets, i, r);
      if (meeting && (problem.targets || meeting.side >= leafSide)) pairs.push({ meeting, share, r });
    }
  }
  return { pairs, norms };
}

/** The relative error at this order, with its margins, of the field that has been differentiated k times. */
function estimateError({ pairs, norms }: Sample, order: number, k: number, ofTranslations: number): number {
  let squared = 0;
  for (const { meeting, share, r } of pairs) {
    const { ratio, steepness } = meeting;
    const truncation = ratio > 0 ? TYPICAL_TERM * ratio ** (order + 1) * ((order + 1) * steepness) ** k : 0;
    squared +=
      (share * ((TRUNCATION_MARGIN * truncation) ** 2 + (TRANSLATION_MARGIN * ofTranslations) ** 2)) /
      r ** (2 * k + 2);
  }
  return Math.sqrt(squared / norms[k]);
}

/** The least order, from that of the kernel's table up, whose estimated error is within `eps`. */
export function chooseOrder(problem: Problem, evidence: Evidence): number {
  const { shape, testimonies } = evidence;
  const mathematics = mathematicsOf(problem.kernel);
  const { largestOrder, translationError } = mathematics;
  const { totals, witnesses } = weigh(testimonies);
  let order = mathematics.orderFor(problem.eps, shape);
  const isOrdinary = ({ fraction }: Witness): boolean => fraction * problem.sources.count < MOST_ORDINARY;
  if (!translationError || (!problem.targets && witnesses.every(isOrdinary))) return order;

  const sample = samplePairs(problem, evidence, witnesses);
  const unseen = problem.hasImages ? IMAGE_MARGIN : cancellation(evidence, witnesses, totals);
  const allowed = Math.max(problem.eps / unseen, ROUNDING);
  const tolerances = [allowed, allowed, 10 * allowed].slice(0, problem.widths.fields.length);

  for (const [derivatives, tolerance] of tolerances.entries()) {
    const k = derivatives + (shape.strengthWidth > 1 ? 1 : 0);
    // What translations add at the largest order is rounding, which no order removes.
    const rounding = translationError(largestOrder, k);
    while (estimateError(sample, order, k, translationError(order, k) - rounding) > tolerance) {
      if (order++ < largestOrder) continue;
      const cause = `eps is ${problem.eps}, which expansions cannot reach on these points`;
      throw new FarfieldError(
        "UNREACHABLE_TOLERANCE",
        `${cause}; expected a larger one, or the method "direct"`,
      );
    }
  }
  return order;
}
