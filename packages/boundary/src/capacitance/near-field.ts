// The entries of the matrix that the far rule gets wrong.
import { call, gather, join, supply, type Steps, type Task } from "@farfield/core/internal";
import type { SparseMatrix } from "@farfield/linalg";
import type { TriangleMesh } from "../mesh/mesh.js";
import { nearPairs, type Balls } from "../mesh/near-pairs.js";
import { PairIntegrals } from "./pair-integrals.js";

/** The points that stand for the triangles from afar. */
export interface FarRule {
  /** Those of each triangle in turn. */
  readonly nodes: Float64Array;
  /** Of one triangle's nodes. They add up to 1. */
  readonly weights: Float64Array;
}

/** Each near pair is stored once, in the column of its larger triangle. */
export interface NearField {
  /** The means of 1/R. */
  readonly entries: SparseMatrix;
  /** What the far rule lacks of them, with half of the diagonal, so that it and its transpose make the whole. */
  readonly corrections: SparseMatrix;
}

interface NearInput {
  readonly mesh: TriangleMesh & Balls;
  readonly far: FarRule;
  readonly tolerance: number;
  readonly pairs: { readonly sources: Int32Array; readonly targets: Int32Array };
}

interface NearValues {
  readonly entries: Float64Array;
  readonly corrections: Float64Array;
}

/** Enough work to be worth sending to a worker. */
const PAIRS_PER_TASK = 2 ** 15;

/** What a sum over the nodes gives for a pair. As there, a node adds nothing at its own position. */
function farMean({ nodes, weights }: FarRule, source: number, target: number): number {
  const size = weights.length;
  let sum = 0;
  for (let p = 0, i = 3 * size * target; p < size; p++, i += 3) {
    for (let q = 0, j = 3 * size * source; q < size; q++, j += 3) {
      const squared =
        (nodes[i] - nodes[j]) ** 2 + (nodes[i + 1] - nodes[j + 1]) ** 2 + (nodes[i + 2] - nodes[j + 2]) ** 2;
      if (squared > 0) sum += (weights[p] * weights[q]) / Math.sqrt(squared);
    }
  }
  return sum;
}

export const integrateNear: Task<NearInput, { values: NearValues }> = {
  name: "capacitance.near",
  outputs: { values: {} },
  run({ mesh, far, tolerance, pairs: { sources, targets } }) {
    const integrals = new PairIntegrals(mesh, tolerance);
    const [entries, corrections] = [new Float64Array(sources.length), new Float64Array(sources.length)];
    for (let k = 0; k < sources.length; k++) {
      entries[k] = integrals.mean(sources[k], targets[k]);
      corrections[k] =
        (entries[k] - farMean(far, sources[k], targets[k])) * (sources[k] === targets[k] ? 0.5 : 1);
    }
    return { values: { entries, corrections } };
  },
};

/** Integrates over the pairs within `reach` radii of each other, to a relative `tolerance`. */
export function* nearFieldSteps(
  { vertices, triangles, centroids, radii }: TriangleMesh & Balls,
  far: FarRule,
  { reach, tolerance }: { reach: number; tolerance: number },
): Steps<NearField> {
  const count = radii.length;
  const { starts, items } = nearPairs({ centroids, radii }, reach, { once: true });
  const sources = new Int32Array(items.length);
  for (let t = 0; t < count; t++) sources.fill(t, starts[t], starts[t + 1]);

  const shared = {
    mesh: supply(() => ({ vertices, triangles, centroids, radii })),
    far: supply(() => far),
    tolerance,
  };
  const taskCount = Math.ceil(items.length / PAIRS_PER_TASK);
  const calls = Array.from({ length: taskCount }, (_, k) => {
    const [begin, end] = [k * PAIRS_PER_TASK, (k + 1) * PAIRS_PER_TASK];
    const pairs = supply(() => ({ sources: sources.slice(begin, end), targets: items.slice(begin, end) }));
    return call(integrateNear, { ...shared, pairs }, 1 / taskCount);
  });
  const parts = yield* gather(calls.map((task) => task.output("values")));
  const pattern = { rows: count, columns: count, complex: false, columnStarts: starts, rowIndices: items };
  return {
    entries: { ...pattern, values: join(parts.map((part) => part.entries)) },
    corrections: { ...pattern, values: join(parts.map((part) => part.corrections)) },
  };
}
