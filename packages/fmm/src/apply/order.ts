// A kernel's table of orders holds for many sources of like strength, spread over their boxes. It does not
// hold for a heavy body or a tight cluster in the corner of a box, or for targets where the field cancels.
// So the truncation error is estimated on a sample of pairs, and the order is raised until that passes.
import { FarfieldError } from "@farfield/core";
import { mathematicsOf, type Shape } from "@farfield/expansions/internal";
import type { Cube } from "@farfield/tree/internal";
import { DIM, type Problem } from "../problem.js";
import type { Testimony, Witness } from "./witnesses.js";

/** The typical size of the first term that is left out, over its bound; and a margin for the sampling. */
const TYPICAL_TERM = 0.3;
const MARGIN = 2;
/** Past this, the field counts as cancelling to nothing, and `eps` is relative to that of random signs. */
const MOST_CANCELLATION = 1000;
/** The targets with the largest fields, which the measure of error leaves out. */
const LEFT_OUT = 0.01;

export interface Evidence {
  readonly root: Cube;
  readonly shape: Shape;
  readonly testimonies: readonly Testimony[];
  readonly targets: Float64Array;
  /** The targets at which the testimonies give potentials. */
  readonly probes: Float64Array;
}

/** A witness with the fraction of all the squared strength that it stands for, and that is its own. */
interface Weighted extends Witness {
  readonly weight: number;
}

function weigh(testimonies: readonly Testimony[], totals: Float64Array): Weighted[] {
  const columns = totals.filter((total) => total > 0).length;
  return testimonies.flatMap(({ norms, witnesses }) => {
    const share = norms.reduce((sum, norm, k) => sum + (norm > 0 ? norm / totals[k] : 0), 0) / columns;
    return witnesses.map((one) => ({
      ...one,
      fraction: one.fraction * share,
      weight: share / witnesses.length,
    }));
  });
}

function distance(position: readonly number[], points: Float64Array, i: number): number {
  let squared = 0;
  for (let axis = 0; axis < DIM; axis++) squared += (position[axis] - points[i * DIM + axis]) ** 2;
  return Math.sqrt(squared);
}

/** How many times smaller the potential is at the probes than charges of random sign would make it. */
function cancellation(
  { shape, testimonies, probes }: Evidence,
  witnesses: readonly Weighted[],
  totals: Float64Array,
): number {
  let worst = 1;
  for (let v = 0; v < shape.vectors; v++) {
    let [ofRandomSigns, actual] = [0, 0];
    for (let i = 0; i * DIM < probes.length; i++) {
      actual += testimonies.reduce((sum, { potentials }) => sum + potentials[i * shape.vectors + v], 0) ** 2;
      for (const { position, weight, leafSide } of witnesses) {
        ofRandomSigns +=
          (totals[v * shape.strengthWidth] * weight) / Math.max(distance(position, probes, i), leafSide) ** 2;
      }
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

interface SampledPair extends Meeting {
  readonly weight: number;
  readonly r: number;
}

/** The far pairs of the sample, and for each number of derivatives the mean square of the whole field. */
function samplePairs(
  problem: Problem,
  evidence: Evidence,
  witnesses: readonly Weighted[],
): { pairs: SampledPair[]; norms: number[] } {
  const { root, targets } = evidence;
  const targetCount = (problem.targets ?? problem.sources).count;
  const sampled = targets.length / DIM;
  const pairs: SampledPair[] = [];
  const norms = [0, 0, 0, 0];
  for (const { position, weight, fraction, leafSide, leafTargets } of witnesses) {
    // The sample misses the closest targets, which hold most of a derivative's norm. They fill a shell from
    // the nearest one that counts, at the density of the leaf.
    const density = leafTargets / leafSide ** DIM;
    const nearest =
      density > 0
        ? Math.cbrt(Math.max(1, LEFT_OUT * targetCount * fraction) / ((4 / 3) * Math.PI * density))
        : 0;
    for (let k = 1; k < norms.length && nearest > 0 && nearest < leafSide; k++) {
      norms[k] += (weight * 4 * Math.PI * density) / (targetCount * (2 * k - 1) * nearest ** (2 * k - 1));
    }
    for (let i = 0; i < sampled; i++) {
      const r = distance(position, targets, i);
      if (r === 0) continue;
      const inverse2 = 1 / Math.max(r, nearest) ** 2;
      for (let k = 0, term = weight / sampled; k < norms.length; k++) norms[k] += term *= inverse2;
      const meeting = r > nearest ? meetingOf(root, position, targets, i, r) : undefined;
      if (meeting && (problem.targets || meeting.side >= leafSide))
        pairs.push({ ...meeting, weight: weight / sampled, r });
    }
  }
  return { pairs, norms };
}

/** The relative error at this order of the field that has been differentiated k times. */
function truncationError(pairs: readonly SampledPair[], norm: number, order: number, k: number): number {
  let squared = 0;
  for (const { weight, r, ratio, steepness } of pairs) {
    if (ratio > 0)
      squared += weight * ((ratio ** (order + 1) * (((order + 1) * steepness) / r) ** k) / r) ** 2;
  }
  return TYPICAL_TERM * Math.sqrt(squared / norm);
}

export function chooseOrder(problem: Problem, evidence: Evidence): number {
  const { shape, testimonies } = evidence;
  const mathematics = mathematicsOf(problem.kernel);
  const totals = testimonies[0].norms.map((_, k) =>
    testimonies.reduce((sum, { norms }) => sum + norms[k], 0),
  );
  const witnesses = weigh(testimonies, totals);
  const { pairs, norms } = samplePairs(problem, evidence, witnesses);
  const allowed = problem.eps / (MARGIN * cancellation(evidence, witnesses, totals));
  const tolerances = [allowed, allowed, 10 * allowed].slice(0, [1, 4, 10].indexOf(shape.fieldWidth) + 1);
  const ofDipoles = shape.strengthWidth > 1 ? 1 : 0;

  let order = mathematics.orderFor(problem.eps, shape);
  for (const [derivatives, tolerance] of tolerances.entries()) {
    const k = derivatives + ofDipoles;
    while (truncationError(pairs, norms[k], order, k) > tolerance) {
      if (order++ < mathematics.largestOrder) continue;
      const message = `eps is ${problem.eps}, which expansions cannot reach on these points; expected a larger one, or the method "direct"`;
      throw new FarfieldError("UNREACHABLE_TOLERANCE", message);
    }
  }
  return order;
}
