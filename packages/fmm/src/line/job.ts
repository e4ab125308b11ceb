// A sum on the line as a job. The line is cut into intervals; each sums its own points, and condenses its sources into
// the O(log N) that the others need.
import { call, gather, join, listAt, positionsByKey, type Steps, type Task } from "@farfield/core/internal";
import { boundsOf } from "@farfield/tree/internal";
import { addUp, gatherRows, sampleRows, scatterRows } from "../rows.js";
import { lineMathematicsOf, type NamedLineKernel } from "./kernels.js";
import { compress, compressionFor, type PointCharges } from "./operator.js";
import type { Interval } from "./proxies.js";
import { distinctOf, placesIn } from "./sorted.js";

const SAMPLES_FOR_A_PART = 256;

export interface LineProblem {
  readonly kernel: NamedLineKernel;
  readonly eps: number;
  readonly sources: Float64Array;
  readonly charges: Float64Array;
  /** Null for the sources themselves. */
  readonly targets: Float64Array | null;
}

interface OwnInput extends LineProblem {
  readonly interval: Interval;
  readonly reach: Interval;
}

const own: Task<OwnInput, { potential: Float64Array; condensed: PointCharges }> = {
  name: "line.own",
  outputs: { potential: {}, condensed: {} },
  run({ kernel, eps, sources, charges, targets, interval, reach }) {
    const points = { sources, targets: targets ?? undefined, reach };
    const operator = compress(lineMathematicsOf(kernel), points, compressionFor(eps));
    return { potential: operator.apply(charges), condensed: operator.condense(charges, interval) };
  },
};

interface ForeignInput {
  readonly kernel: NamedLineKernel;
  readonly eps: number;
  readonly targets: Float64Array;
  readonly potential: Float64Array;
  readonly others: readonly PointCharges[];
}

const foreign: Task<ForeignInput, { potential: Float64Array }> = {
  name: "line.foreign",
  outputs: { potential: {} },
  run({ kernel, eps, targets, potential, others }) {
    const sources = join(others.map(({ points }) => points));
    const operator = compress(lineMathematicsOf(kernel), { sources, targets }, compressionFor(eps));
    return { potential: addUp([potential], operator.apply(join(others.map(({ charges }) => charges)))) };
  },
};

export const lineTasks: readonly Task[] = [own, foreign];

/** The upper ends of all intervals but the last, which share out the points about equally. */
function cutsFor(points: Float64Array, parts: number): Float64Array {
  const sample = sampleRows(points, 1, SAMPLES_FOR_A_PART * parts, 1).sort();
  const cuts = new Float64Array(Math.max(0, Math.min(parts, sample.length) - 1));
  return distinctOf(cuts.map((_, k) => sample[Math.floor(((k + 1) * sample.length) / (cuts.length + 1))]));
}

/** The indices of the points in each interval. */
function membersOf(points: Float64Array, cuts: Float64Array): Int32Array[] {
  const members = positionsByKey(placesIn(cuts, points), cuts.length + 1);
  return Array.from({ length: cuts.length + 1 }, (_, part) => listAt(members, part));
}

export function* lineSumSteps(problem: LineProblem, partitions: number): Steps<Float64Array> {
  const { kernel, eps, sources, charges, targets } = problem;
  const points = targets ? join([sources, targets]) : sources;
  const bounds = boundsOf(points, 1);
  const reach = { low: bounds.low[0], high: bounds.high[0] };
  const cuts = cutsFor(points, partitions);
  const ends = [-Number.MAX_VALUE, ...cuts, Number.MAX_VALUE];
  const sourcesOf = membersOf(sources, cuts);
  const targetsOf = targets ? membersOf(targets, cuts) : sourcesOf;

  const parts = sourcesOf.map((members, k) => ({
    sources: gatherRows(sources, members, 1),
    charges: gatherRows(charges, members, 1),
    targets: targets && gatherRows(targets, targetsOf[k], 1),
    interval: { low: ends[k], high: ends[k + 1] },
  }));
  const sums = parts.map((part) => call(own, { ...part, kernel, eps, reach }, 0.6 / parts.length));
  const totals = parts.map((part, k) => {
    const potential = sums[k].output("potential");
    if (parts.length === 1) return potential;
    const others = sums.toSpliced(k, 1).map((other) => other.output("condensed"));
    const input = { kernel, eps, targets: part.targets ?? part.sources, potential, others };
    return call(foreign, input, 0.4 / parts.length).output("potential");
  });

  const potentials = join(yield* gather(totals));
  return scatterRows(potentials, join(targetsOf), 1, new Float64Array(potentials.length));
}
