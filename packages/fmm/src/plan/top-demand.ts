import { rowsOfAsked } from "./halo.js";

/** The multipoles of the top tree that some partition needs, as the rows of one table. Most are needed by none. */
export interface TopDemand {
  /** For each box of the top tree, its row, or -1. */
  readonly rows: Int32Array;
  /** The level of each row. */
  readonly levels: Int32Array;
  /** For each partition, the rows that it needs, as pairs of begin and end. */
  readonly requests: readonly Int32Array[];
}

/** `levels` are those of the top tree's boxes. `asked` has each partition's boxes, as pairs of begin and end. */
export function topDemand(levels: Int32Array, asked: readonly Int32Array[]): TopDemand {
  const { isAsked, rowsBefore } = rowsOfAsked(levels.length, asked);
  return {
    rows: isAsked.map((flag, box) => (flag ? rowsBefore[box] : -1)),
    levels: levels.filter((_, box) => isAsked[box]),
    requests: asked.map((ranges) => ranges.map((box) => rowsBefore[box])),
  };
}
