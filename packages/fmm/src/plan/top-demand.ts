/** The multipoles of the top tree that some partition needs, as the rows of one table. Most are needed by none. */
export interface TopDemand {
  /** For each box of the top tree, its row, or -1. */
  readonly rows: Int32Array;
  readonly rowCount: number;
  /** For each partition, the rows that it needs, as pairs of begin and end. */
  readonly requests: readonly Int32Array[];
}

/** `asked` has each partition's boxes, as pairs of begin and end. */
export function topDemand(boxCount: number, asked: readonly Int32Array[]): TopDemand {
  const isWanted = new Int32Array(boxCount);
  for (const ranges of asked) {
    for (let r = 0; r < ranges.length; r += 2) isWanted.fill(1, ranges[r], ranges[r + 1]);
  }
  const before = new Int32Array(boxCount + 1);
  isWanted.forEach((wanted, box) => (before[box + 1] = before[box] + wanted));
  return {
    rows: isWanted.map((wanted, box) => (wanted ? before[box] : -1)),
    rowCount: before[boxCount],
    requests: asked.map((ranges) => ranges.map((box) => before[box])),
  };
}
