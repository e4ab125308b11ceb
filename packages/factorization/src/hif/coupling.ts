// A group's columns of the active matrix, summed from the elements that hold it.
import { block, clear, scatterAdd, view, widthOf, type Dense } from "@farfield/linalg/internal";
import type { Workshop } from "../compression/workshop.js";
import { readColumns, type Element } from "./elements.js";

/** Unknowns that are skeletonized together. */
export interface Group {
  readonly unknowns: Int32Array;
  /** The cells that hold any of them, ascending. */
  readonly cells: readonly number[];
}

/** One element's columns for a group. For a general matrix the transposed rows follow them in `values`. */
export interface Panel {
  readonly cell: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

function layersOf({ rows, columns, values }: Panel, { general, complex }: Workshop): Dense[] {
  const first = view(values, 0, rows.length, columns.length, complex);
  return general ? [first, { ...first, offset: widthOf(first) * rows.length * columns.length }] : [first];
}

/** The most doubles that a panel can take. */
export function panelLength(
  { unknowns }: Element,
  group: Int32Array,
  { general, complex }: Workshop,
): number {
  return (general ? 2 : 1) * (complex ? 2 : 1) * unknowns.length * group.length;
}

/** The values go to the start of `room`. */
export function cutPanel(element: Element, group: Int32Array, room: Float64Array, shop: Workshop): Panel {
  const numbering = shop.numbering.reset(element.unknowns);
  const columns = group.filter((unknown) => numbering.has(unknown));
  const values = room.subarray(0, panelLength(element, columns, shop));
  const panel = { cell: element.cell, rows: element.unknowns, columns, values };
  const places = numbering.placesOf(columns);
  layersOf(panel, shop).forEach((side, k) =>
    readColumns(side, element, places, shop, k === 0 ? "columns" : "rows"),
  );
  return panel;
}

/** For a group c with neighbours N. */
export interface Coupling {
  /** c, and then N. */
  readonly unknowns: Int32Array;
  /** A[c, c]. */
  readonly inner: Dense;
  /** A[N, c], and for a general matrix A[c, N]ᵀ beneath it. */
  readonly outer: Dense;
}

export function sumPanels(group: Int32Array, panels: readonly Panel[], shop: Workshop): Coupling {
  const numbering = shop.numbering.reset(group);
  for (const { rows } of panels) numbering.add(rows);
  const [m, n] = [numbering.count, group.length];
  const sums = shop.workspace("hif.coupling", shop.general ? 2 * m : m, n);
  clear(sums);
  for (const panel of panels) {
    const columns = numbering.placesOf(panel.columns).slice(0, panel.columns.length);
    const rows = numbering.placesOf(panel.rows).subarray(0, panel.rows.length);
    const [own, transposed] = layersOf(panel, shop);
    scatterAdd(sums, own, rows, columns);
    if (!shop.general) continue;
    // The second copy of A[c, c] goes last, out of the way.
    scatterAdd(
      sums,
      transposed,
      rows.map((i) => (i < n ? 2 * m - n + i : m - n + i)),
      columns,
    );
  }
  return {
    unknowns: numbering.list(),
    inner: block(sums, 0, 0, n, n),
    outer: block(sums, n, 0, (shop.general ? 2 : 1) * (m - n), n),
  };
}
