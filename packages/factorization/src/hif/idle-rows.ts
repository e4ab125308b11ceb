// A cell holds the points of its own edges, which no pivot inside it reaches. They are a quarter of a front in 3D.
import { fillWithIndices } from "@farfield/core/internal";
import { gather, placeOf, type Dense } from "@farfield/linalg/internal";
import type { Workshop } from "../compression/workshop.js";
import type { NewBlock } from "../factor/blocks.js";
import { pick } from "../indices.js";

function isZeroRow(a: Dense, i: number): boolean {
  for (let j = 0; j < a.columns; j++) {
    const place = placeOf(a, i, j);
    if (a.data[place] !== 0 || (a.complex && a.data[place + 1] !== 0)) return false;
  }
  return true;
}

/** An elimination without the unknowns that it does nothing to. */
export function withoutIdleRows(block: NewBlock, { workspace }: Workshop): NewBlock {
  const { rows, columns, lower, upper } = block;
  const count = lower.columns;
  const isIdle = (i: number): boolean => i >= count && isZeroRow(lower, i) && (!upper || isZeroRow(upper, i));
  let first = count;
  while (first < rows.length && !isIdle(first)) first++;
  if (first === rows.length) return block;

  const all = fillWithIndices(new Int32Array(rows.length));
  const kept = all.filter((i) => i < first || !isIdle(i));
  const shortened = (panel: Dense, name: string): Dense => {
    const short = workspace(name, kept.length, count);
    gather(short, panel, kept, all);
    return short;
  };
  return {
    ...block,
    rows: pick(rows, kept),
    columns: columns && pick(columns, kept),
    lower: shortened(lower, "hif.panel"),
    upper: upper && shortened(upper, "hif.half"),
  };
}
