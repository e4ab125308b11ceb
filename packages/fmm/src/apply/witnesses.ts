// A partition's part in the choice of the order: a few of its sources, picked by their strength.
import type { Kernel, Shape } from "@farfield/expansions/internal";
import { norm2 } from "@farfield/linalg/internal";
import { boxSize, leafAt } from "@farfield/tree/internal";
import { addAllPairs } from "../sum/direct.js";
import type { Subtree } from "../plan/subtree.js";
import { columnOf } from "../rows.js";

export interface TestimonyRequest {
  readonly kernel: Kernel;
  readonly shape: Shape;
  readonly witnessCount: number;
  /** Targets at which to give the exact fields. */
  readonly probes: Float64Array;
}

export interface Witness {
  readonly position: readonly number[];
  /** Its own fraction of the partition's squared strength. */
  readonly fraction: number;
  /** The fraction that it stands for. */
  readonly weight: number;
  /** The side of its leaf, and the targets there. */
  readonly leafSide: number;
  readonly leafTargets: number;
}

export interface Testimony {
  /** The l2 norm of each column of the strengths. Its square may be beyond the range of doubles. */
  readonly norms: Float64Array;
  readonly witnesses: readonly Witness[];
  /** The level of the partition's smallest boxes. */
  readonly depth: number;
  /** At the probes, from the partition's sources. */
  readonly fields: Float64Array;
}

function witnessAt(
  { tree, sources, targets }: Subtree,
  source: number,
): Omit<Witness, "fraction" | "weight"> {
  const position = sources.positions.subarray(source * tree.dim, (source + 1) * tree.dim);
  const box = leafAt(tree, position);
  const { begin, end } = targets ?? sources;
  return { position: [...position], leafSide: boxSize(tree, box), leafTargets: end[box] - begin[box] };
}

/** Systematic sampling by squared strength, which misses no heavy source. Adds source, fraction and weight. */
function pickSources(strengths: Float64Array, scales: Float64Array, count: number, picks: number[]): void {
  const width = scales.length;
  for (let source = 0, reached = 0.5; source * width < strengths.length; source++) {
    let fraction = 0;
    for (let k = 0; k < width; k++) {
      const scaled = scales[k] * strengths[source * width + k];
      fraction += scaled * scaled;
    }
    reached += fraction * count;
    if (!(reached >= 1 && reached < Infinity)) continue;
    picks.push(source, fraction, Math.floor(reached) / count);
    reached %= 1;
  }
}

export function testify(subtree: Subtree, strengths: Float64Array, request: TestimonyRequest): Testimony {
  const { kernel, shape, witnessCount, probes } = request;
  const width = shape.vectors * shape.strengthWidth;
  const norms = new Float64Array(width).map((_, k) => norm2(columnOf(strengths, width, k)));
  // Every column of strengths counts alike, whatever its unit.
  const columns = norms.filter((norm) => norm > 0).length;
  const scales = norms.map((norm) => (norm > 0 ? 1 / (Math.sqrt(columns) * norm) : 0));
  const picks: number[] = [];
  pickSources(strengths, scales, witnessCount, picks);
  const witnesses = Array.from({ length: picks.length / 3 }, (_, k) => ({
    ...witnessAt(subtree, picks[3 * k]),
    fraction: picks[3 * k + 1],
    weight: picks[3 * k + 2],
  }));

  const fields = new Float64Array((probes.length / subtree.tree.dim) * shape.vectors * shape.fieldWidth);
  if (probes.length > 0) {
    const sources = { positions: subtree.sources.positions, values: strengths };
    addAllPairs(kernel, shape, sources, { positions: probes, values: fields });
  }
  return { norms, witnesses, depth: subtree.tree.level.at(-1) ?? 0, fields };
}
