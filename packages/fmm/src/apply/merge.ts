// The multipoles of the top tree. Each partition has already carried its own share up to the root, so what is left
// is to add the shares, in a fixed order. Neighbours in Morton order merge first, as they have most boxes in common.
import { call, type Excerpt, type Ref, type Task, type TaskContext } from "@farfield/core/internal";
import { joinExcerpts } from "../rows.js";
import { excerptOfRows } from "./layout.js";

/** The most shares that one task adds. */
const FAN_IN = 8;

/** What some partitions add to the table of the wanted multipoles. */
export interface TopShare {
  readonly rows: Int32Array;
  readonly multipoles: Excerpt;
}

interface Shares {
  readonly shares: readonly TopShare[];
  /** Of the rows in the table of all wanted multipoles. */
  readonly starts: Int32Array;
}

/** The sum of the shares, in a table that has the given rows of theirs. */
function addShares({ shares, starts }: Shares, rows: readonly number[], context: TaskContext): Excerpt {
  const { width } = shares[0].multipoles;
  const spanOf = (row: number): number => starts[row + 1] - starts[row];
  const places = new Map<number, number>();
  let total = 0;
  for (const row of rows) {
    places.set(row, total);
    total += spanOf(row);
  }
  const sums = context.allocate(Float64Array, total * width);
  for (const share of shares) {
    const terms = joinExcerpts(context, "fmm.multipoles", [share.multipoles]);
    let from = 0;
    for (const row of share.rows) {
      const [to, length] = [(places.get(row) as number) * width, spanOf(row) * width];
      for (let k = 0; k < length; k++) sums[to + k] += terms[from + k];
      from += length;
    }
  }
  return { excerptOf: sums, ranges: Int32Array.of(0, total), width };
}

export const combine: Task<Shares, { share: TopShare }> = {
  name: "fmm.combine",
  outputs: { share: {} },
  run(input, context) {
    const rows = [...new Set(input.shares.flatMap((share) => [...share.rows]))];
    return { share: { rows: new Int32Array(rows), multipoles: addShares(input, rows, context) } };
  },
};

/** The last merge, which gives each partition the multipoles that it asked for. */
export const merge: Task<Shares & { readonly requests: readonly Int32Array[] }, { answers: Excerpt[] }> = {
  name: "fmm.merge",
  outputs: { answers: { list: true } },
  run(input, context) {
    const { starts, requests } = input;
    const rows = Array.from({ length: starts.length - 1 }, (_, row) => row);
    const { excerptOf: table, width } = addShares(input, rows, context);
    return { answers: requests.map((ranges) => excerptOfRows(table, starts, ranges, width)) };
  },
};

/** From each partition's share, to the answer to each partition's request. */
export function mergeTop(
  shares: readonly Ref<TopShare>[],
  starts: Int32Array,
  requests: readonly Int32Array[],
): Ref<Excerpt>[] {
  if (shares.length > FAN_IN) {
    const merged = Array.from({ length: Math.ceil(shares.length / FAN_IN) }, (_, k) =>
      call(combine, { shares: shares.slice(k * FAN_IN, (k + 1) * FAN_IN), starts }).output("share"),
    );
    return mergeTop(merged, starts, requests);
  }
  const root = call(merge, { shares, starts, requests });
  return requests.map((_, p) => root.item("answers", p));
}
