// The sparse part of the operator: a small block for each pair of triangles that are near each other.
import { call, gather, supply, type Steps, type Task } from "@farfield/core/internal";
import { nearPairs } from "../../mesh/near-pairs.js";
import { formulationOf } from "./boundaries.js";
import type { Physics } from "./formulation.js";
import { Panel, type Sampling } from "./panel.js";

/** In radii of the larger triangle, between centroids. That is 25 neighbours on a regular mesh, and 85 change no third digit. */
const REACH = 3.2;
const FEWEST_PAIRS_IN_A_TASK = 20_000;
const MOST_TASKS = 32;

/** The neighbours of a run of triangles. Those of triangle `first + row` begin at `items[starts[row] − starts[0]]`. */
interface Run {
  readonly first: number;
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

interface Corrected {
  /** In the order of the pairs. */
  readonly blocks: Float64Array;
  /** The largest term between two triangles that the blocks take out again. It is large across a narrow gap. */
  readonly largestTerm: number;
}

export type Corrections = readonly (Run & Corrected)[];

export const correctScattering: Task<
  { sampling: Sampling; physics: Physics; run: Run },
  { corrected: Corrected }
> = {
  name: "scattering.correct",
  outputs: { corrected: {} },
  run({ sampling, physics, run: { first, starts, items } }, { allocate }) {
    const equation = formulationOf(physics);
    const block = new Float64Array(2 * equation.shapes ** 2);
    const blocks = allocate(Float64Array, block.length * items.length);
    const [tested, source] = [new Panel(sampling), new Panel(sampling)];
    let largestTerm = 0;
    for (let row = 0, pair = 0; row + 1 < starts.length; row++) {
      tested.load(first + row);
      for (; pair < starts[row + 1] - starts[0]; pair++) {
        equation.correct(tested, source.load(items[pair]), block);
        for (let at = 0; at < block.length; at++) {
          blocks[block.length * pair + at] = block[at];
          block[at] = 0;
        }
        for (let q = 0; source.triangle < tested.triangle && q < tested.nodes; q++) {
          largestTerm = Math.max(largestTerm, source.largestTerm(sampling.points, 3 * tested.node(q)));
        }
      }
    }
    return { corrected: { blocks, largestTerm } };
  },
};

/** Runs with about as many pairs each. */
function runsOf({ starts, items }: Omit<Run, "first">): Run[] {
  const size = Math.max(FEWEST_PAIRS_IN_A_TASK, items.length / MOST_TASKS);
  const runs: Run[] = [];
  for (let first = 0, end = 1; end < starts.length; end++) {
    if (starts[end] - starts[first] < size && end + 1 < starts.length) continue;
    runs.push({
      first,
      starts: starts.slice(first, end + 1),
      items: items.slice(starts[first], starts[end]),
    });
    first = end;
  }
  return runs;
}

/** Its tasks make up the whole of the job's progress, since iterations report their own. */
export function* correctionsOf(sampling: Sampling, physics: Physics): Steps<Corrections> {
  const runs = runsOf(nearPairs(sampling.surface, REACH));
  const shared = supply(() => sampling);
  const calls = runs.map((run) =>
    call(correctScattering, { sampling: shared, physics, run: supply(() => run) }, 1 / runs.length),
  );
  const corrected = yield* gather(calls.map((made) => made.output("corrected")));
  return runs.map((run, r) => ({ ...run, ...corrected[r] }));
}

function addRun(
  run: Corrections[number],
  shapes: number,
  coefficients: Float64Array,
  moments: Float64Array,
): void {
  const { first, starts, items, blocks } = run;
  for (let row = 0, pair = 0, at = 0; row + 1 < starts.length; row++) {
    const tested = 2 * shapes * (first + row);
    for (; pair < starts[row + 1] - starts[0]; pair++) {
      const source = 2 * shapes * items[pair];
      for (let i = tested; i < tested + 2 * shapes; i += 2) {
        for (let j = source; j < source + 2 * shapes; j += 2, at += 2) {
          moments[i] += blocks[at] * coefficients[j] - blocks[at + 1] * coefficients[j + 1];
          moments[i + 1] += blocks[at] * coefficients[j + 1] + blocks[at + 1] * coefficients[j];
        }
      }
    }
  }
}

/** Adds their product with the coefficients to the moments. */
export function addCorrections(
  corrections: Corrections,
  shapes: number,
  coefficients: Float64Array,
  moments: Float64Array,
): void {
  for (const run of corrections) addRun(run, shapes, coefficients, moments);
}
