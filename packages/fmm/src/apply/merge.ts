// The multipoles of the top tree. Each partition has already carried its own share up to the root, so what is left
// is to add the shares, in a fixed order. Neighbours in Morton order merge first, as they have most boxes in common.
import { call, type Excerpt, type Ref, type Task, type TaskContext } from "@farfield/core/internal";
import { appendExcerpts } from "../rows.js";
import type { TopDemand } from "../plan/top-demand.js";

/** The most shares that one task adds. */
const FAN_IN = 8;

/** What some partitions add to the table of the wanted multipoles. */
export interface TopShare {
  readonly rows: Int32Array;
  readonly multipoles: Excerpt;
}

/** The sum of the shares, in a table that has the given rows of theirs. */
function addShares(shares: readonly TopShare[], rows: readonly number[], context: TaskContext): Excerpt {
  const { width } = shares[0].multipoles;
  const places = new Map(rows.map((row, place) => [row, place]));
  const sums = context.allocate(Float64Array, rows.length * width);
  for (const share of shares) {
    const terms = context.scratch("fmm.multipoles", share.rows.length * width);
    appendExcerpts([share.multipoles], terms, 0);
    for (let r = 0; r < share.rows.length; r++) {
      const to = (places.get(share.rows[r]) as number) * width;
      for (let k = 0; k < width; k++) sums[to + k] += terms[r * width + k];
    }
  }
  return { excerptOf: sums, ranges: Int32Array.of(0, rows.length), width };
}

export const combine: Task<{ readonly shares: readonly TopShare[] }, { share: TopShare }> = {
  name: "fmm.combine",
  outputs: { share: {} },
  run({ shares }, context) {
    const rows = [...new Set(shares.flatMap((share) => [...share.rows]))];
    return { share: { rows: new Int32Array(rows), multipoles: addShares(shares, rows, context) } };
  },
};

interface MergeInput extends Omit<TopDemand, "rows"> {
  readonly shares: readonly TopShare[];
}

/** The last merge, which gives each partition the multipoles that it asked for. */
export const merge: Task<MergeInput, { answers: Excerpt[] }> = {
  name: "fmm.merge",
  outputs: { answers: { list: true } },
  run({ shares, rowCount, requests }, context) {
    const rows = Array.from({ length: rowCount }, (_, row) => row);
    const table = addShares(shares, rows, context);
    return { answers: requests.map((ranges) => ({ ...table, ranges })) };
  },
};

/** From each partition's share, to each partition's answer. */
export function mergeTop(shares: readonly Ref<TopShare>[], demand: TopDemand): Ref<Excerpt>[] {
  if (shares.length > FAN_IN) {
    const merged = Array.from({ length: Math.ceil(shares.length / FAN_IN) }, (_, k) =>
      call(combine, { shares: shares.slice(k * FAN_IN, (k + 1) * FAN_IN) }).output("share"),
    );
    return mergeTop(merged, demand);
  }
  const { rowCount, requests } = demand;
  const root = call(merge, { shares, rowCount, requests });
  return requests.map((_, p) => root.item("answers", p));
}
